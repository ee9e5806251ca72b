"""Inputs simple enough to have closed forms."""

import json

from analysis.engines.consequence.ferry.inputs import FerryCollision
from analysis.engines.consequence.spill.inputs import OilSpill
from noupath.paths import FIXTURES


def example(slug, **changes):
    """A built-in's inputs. A dict among the changes is merged into the group of that name."""
    inputs = json.loads((FIXTURES / "models" / f"{slug}.json").read_bytes())["inputs"]
    for name, value in changes.items():
        is_merged = isinstance(value, dict) and name not in ("water", "oil", "alternatives")
        inputs[name] = inputs.get(name, {}) | value if is_merged else value
    return inputs


def ropax(**changes):
    return FerryCollision(**example("ropax", **{"samples": 50_000, "alternatives": {}} | changes))


def channel(**changes):
    """100 km square, flowing east, with the spill in the middle."""
    return {
        "shape": "channel",
        "length_km": 100,
        "width_m": 100_000,
        "downstream_deg": 90,
        "spill_along_km": 50,
        "spill_across_m": 50_000,
    } | changes


def still_spill(**changes):
    """1,000 m³ of an oil that never evaporates, on water where nothing moves."""
    return OilSpill(
        **{
            "volume_m3": 1000,
            "oil": {"source": "own", "density_kg_m3": 900, "fractions": [{"share": 1}]},
            "water": channel(),
            "current": {"steady_m_s": 0},
            "wind": {"speed_m_s": 0, "from_deg": 0},
            "diffusion_m2_s": 0,
            "hours": 6,
            "steps_an_hour": 2,
            "particles": 100,
        }
        | changes
    )


def box(west, south, east, north):
    return [[west, south], [east, south], [east, north], [west, north], [west, south]]


def feature(kind, coordinates):
    geometry = {"type": kind, "coordinates": coordinates}
    return {"type": "Feature", "properties": {"name": "শ্যালা"}, "geometry": geometry}


def collection(*features):
    return {"type": "FeatureCollection", "features": list(features)}


#: A reach with an island, a line for the current and a point for the spill.
RIVER = collection(
    feature("Polygon", [box(89.6, 22.3, 89.7, 22.32), box(89.66, 22.305, 89.67, 22.315)]),
    feature("LineString", [[89.6, 22.31], [89.7, 22.31]]),
    feature("Point", [89.62, 22.31]),
)
