"""What a water outline must be, however it arrived."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray

from analysis.engines.errors import InputError, LimitError, ModelError

Position = tuple[float, float]
MOST_POSITIONS = 50_000
#: Beyond these a flat map is too far from true.
MOST_DEGREES, HIGHEST_LATITUDE = 10, 85
#: For each side, the axis that it is at an end of, and its place among a shape's bounds.
_SIDES = {"west": (0, 0), "south": (1, 1), "east": (0, 2), "north": (1, 3)}
_SIDE_TOLERANCE_DEG = 1e-5


def check_outline(
    polygons: Sequence[Sequence[Sequence[Position]]],
    flow_lines: Sequence[Sequence[Position]],
    spill: Position,
    open_sides: Sequence[str],
) -> None:
    if not polygons:
        raise InputError("There is no outline yet. Save this model, then import a GeoJSON file.")
    water = water_of(polygons, flow_lines)
    if not shapely.contains_xy(water, *spill):
        raise InputError("The spill must be on the water, inside the outline.", "spill_longitude")
    edges = edges_of(water)
    for side in open_sides:
        if not on_side(edges, water.bounds, side).any():
            raise InputError(f"The outline has no straight cut on its {side} side.", "open_sides")


def water_of(
    polygons: Sequence[Sequence[Sequence[Position]]], lines: Sequence[Sequence[Position]] = ()
) -> Any:
    """The polygons as one Shapely shape, so that a border between two is no shore."""
    _check_positions([*(ring for rings in polygons for ring in rings), *lines])
    if any(len(set(line)) < 2 for line in lines):
        raise ModelError("A line for the current needs at least two different positions.")
    shapes = []
    for number, rings in enumerate(polygons, start=1):
        if not rings or any(len(set(ring)) < 3 for ring in rings):
            raise ModelError(f"Polygon {number} needs three different corners in every ring.")
        shapes.append(shapely.Polygon(rings[0], rings[1:]))
        if not shapes[-1].is_valid:
            reason = shapely.is_valid_reason(shapes[-1])
            raise ModelError(f"Polygon {number} is not a sound outline: {reason}.")
    return shapely.union_all(shapes)


def _check_positions(lines: Sequence[Sequence[Position]]) -> None:
    positions = [position for line in lines for position in line]
    if len(positions) > MOST_POSITIONS:
        raise LimitError(
            f"The outline has {len(positions):,} positions, and the limit is {MOST_POSITIONS:,}. "
            "Simplify it, or cut it down."
        )
    for longitude, latitude in positions:
        if not (abs(longitude) <= 180 and abs(latitude) <= HIGHEST_LATITUDE):
            raise ModelError(
                f"({longitude:g}, {latitude:g}) is not a position on navigable water. "
                "Give longitude and then latitude, in degrees (WGS 84)."
            )
    if positions and np.ptp(positions, axis=0).max() > MOST_DEGREES:
        raise LimitError(f"The outline may span at most {MOST_DEGREES} degrees. Cut it down.")


def rings_of(shape: Any) -> list[NDArray[np.float64]]:
    return [shapely.get_coordinates(ring) for ring in shapely.get_rings(shapely.get_parts(shape))]


def segments_of(lines: Sequence[NDArray[np.float64]]) -> NDArray[np.float64]:
    """Indexed by segment, end and axis. Those of no length are left out."""
    segments = np.concatenate([np.stack([line[:-1], line[1:]], axis=1) for line in lines])
    kept: NDArray[np.float64] = segments[(segments[:, 0] != segments[:, 1]).any(axis=1)]
    return kept


def edges_of(shape: Any) -> NDArray[np.float64]:
    return segments_of(rings_of(shape))


def on_side(edges: NDArray[np.float64], bounds: Sequence[float], side: str) -> NDArray[np.bool_]:
    axis, bound = _SIDES[side]
    return np.asarray((abs(edges[:, :, axis] - bounds[bound]) < _SIDE_TOLERANCE_DEG).all(axis=1))
