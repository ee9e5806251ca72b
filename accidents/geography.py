"""District outlines, and whether a position could be in Bangladesh."""

import json
from functools import cache
from itertools import pairwise

from noupath.paths import FIXTURES

Ring = list[tuple[float, float]]  # longitude, latitude

# The outlines are simplified and leave out the estuary, so allow about 3 km, and the bay.
_MARGIN_DEG = 0.03
_BAY_WEST, _BAY_SOUTH, _BAY_EAST, _BAY_NORTH = 89.1, 18.0, 92.35, 22.9


@cache
def district_outlines() -> dict[str, list[Ring]]:
    """The outer rings of each district, by place code."""
    outlines = {}
    for feature in json.loads((FIXTURES / "districts.geojson").read_bytes())["features"]:
        geometry = feature["geometry"]
        shapes = geometry["coordinates"]
        polygons = [shapes] if geometry["type"] == "Polygon" else shapes
        outlines[feature["properties"]["pcode"]] = [
            [(x, y) for x, y in polygon[0]] for polygon in polygons
        ]
    return outlines


def is_in_bangladesh(latitude: float, longitude: float) -> bool:
    if _BAY_WEST <= longitude <= _BAY_EAST and _BAY_SOUTH <= latitude <= _BAY_NORTH:
        return True
    nudges = [(0.0, 0.0), (_MARGIN_DEG, 0), (-_MARGIN_DEG, 0), (0, _MARGIN_DEG), (0, -_MARGIN_DEG)]
    return any(_on_land(longitude + east, latitude + north) for east, north in nudges)


def _on_land(x: float, y: float) -> bool:
    return any(
        west <= x <= east and south <= y <= north and _encloses(ring, x, y)
        for ring, west, south, east, north in _boxed_rings()
    )


@cache
def _boxed_rings() -> list[tuple[Ring, float, float, float, float]]:
    boxed = []
    for rings in district_outlines().values():
        for ring in rings:
            xs, ys = zip(*ring, strict=True)
            boxed.append((ring, min(xs), min(ys), max(xs), max(ys)))
    return boxed


def _encloses(ring: Ring, x: float, y: float) -> bool:
    crossings = sum(
        (y1 > y) != (y2 > y) and x < x1 + (y - y1) * (x2 - x1) / (y2 - y1)
        for (x1, y1), (x2, y2) in pairwise(ring)
    )
    return crossings % 2 == 1
