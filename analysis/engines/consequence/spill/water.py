"""The water on a flat map, in metres from the spill: its edges and which way it flows."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray

from analysis.engines.consequence.spill import outlines
from analysis.engines.consequence.spill.inputs import Channel, Outline

Floats = NDArray[np.float64]
Indices = NDArray[np.intp]

METRES_A_DEGREE = 111_195
_FLOW_CELLS = 40_000
#: Lets neighbouring edges overlap a little, so that no path slips between them by rounding.
_SLACK = 1e-9


class Landfalls(NamedTuple):
    """The paths that meet an edge, the first edge that each meets, and how far along that edge."""

    paths: Indices
    edges: Indices
    along: Floats


class Water:
    """`up_deg` is the bearing of the y axis. A channel is turned so that it flows along x."""

    def __init__(
        self,
        shape: Any,
        edges: Floats,
        is_open: NDArray[np.bool_],
        downstream_deg: float,
        up_deg: float = 0,
        flow_lines: Sequence[Floats] = (),
    ) -> None:
        self.shape, self.edges, self.is_open, self.up_deg = shape, edges, is_open, up_deg
        self.spans = edges[:, 1] - edges[:, 0]
        self.shore_m = np.where(is_open, 0, np.hypot(*self.spans.T))
        self._shore_before_m = np.cumsum(self.shore_m) - self.shore_m
        self._tree = shapely.STRtree(shapely.linestrings(edges))
        self._downstream = self.towards(downstream_deg)
        self._flow = _Flow(flow_lines, shape.bounds) if flow_lines else None

    def towards(self, bearing_deg: float) -> Floats:
        angle = math.radians(bearing_deg - self.up_deg)
        return np.array([math.sin(angle), math.cos(angle)])

    def downstream(self, places: Floats) -> Floats:
        return self._flow.at(places) if self._flow else self._downstream

    def landfalls(self, starts: Floats, ends: Floats) -> Landfalls:
        """Whole paths are tested, not only their ends, so that no step leaps a narrow island."""
        paths, edges = self._tree.query(shapely.linestrings(np.stack([starts, ends], axis=1)))
        step, span = (ends - starts)[paths], self.spans[edges]
        gap = self.edges[edges, 0] - starts[paths]
        with np.errstate(divide="ignore", invalid="ignore"):  # parallel lines never meet
            when, along = _cross(gap, span), _cross(gap, step)
            when, along = np.array([when, along]) / _cross(step, span)
        met = np.flatnonzero((abs(when - 0.5) <= 0.5 + _SLACK) & (abs(along - 0.5) <= 0.5 + _SLACK))
        met = met[np.argsort(when[met], kind="stable")]
        first = met[np.unique(paths[met], return_index=True)[1]]
        return Landfalls(paths[first], edges[first], along[first].clip(0, 1))

    def place_of(self, met: Landfalls) -> Floats:
        places: Floats = self.edges[met.edges, 0] + self.spans[met.edges] * met.along[:, None]
        return places

    def distance_along_shore_m(self, met: Landfalls) -> Floats:
        distance: Floats = self._shore_before_m[met.edges] + self.shore_m[met.edges] * met.along
        return distance


class _Flow:
    """The direction of the nearest flow line, worked out once for each cell of a grid."""

    def __init__(self, lines: Sequence[Floats], bounds: Sequence[float]) -> None:
        segments = outlines.segments_of(lines)
        spans = segments[:, 1] - segments[:, 0]
        self.corner, size = np.array(bounds[:2]), np.subtract(bounds[2:], bounds[:2])
        self.cell_m = max(math.sqrt(size.prod() / _FLOW_CELLS), size.max() / _FLOW_CELLS)
        self.counts = [int(side // self.cell_m) + 1 for side in size]
        middles = self.corner + (np.indices(self.counts).reshape(2, -1).T + 0.5) * self.cell_m
        nearest = shapely.STRtree(shapely.linestrings(segments)).nearest(shapely.points(middles))
        self.directions: Floats = (spans / np.hypot(*spans.T)[:, None])[nearest]

    def at(self, places: Floats) -> Floats:
        cells = ((places - self.corner) / self.cell_m).astype(np.intp)
        numbers: Indices = np.ravel_multi_index(tuple(cells.T), self.counts, mode="clip")
        return self.directions[numbers]


def lay_out(water: Channel | Outline) -> Water:
    return _channel(water) if isinstance(water, Channel) else _outline(water)


def _channel(channel: Channel) -> Water:
    upstream, left = -1000 * channel.spill_along_km, channel.spill_across_m
    shape = shapely.box(upstream, left - channel.width_m, upstream + 1000 * channel.length_km, left)
    edges = outlines.edges_of(shape)
    is_end = edges[:, 0, 0] == edges[:, 1, 0]
    return Water(shape, edges, is_end, channel.downstream_deg, channel.downstream_deg - 90)


def _outline(outline: Outline) -> Water:
    origin = np.array([outline.spill_longitude, outline.spill_latitude])
    scale = METRES_A_DEGREE * np.array([math.cos(math.radians(outline.spill_latitude)), 1])

    def project(positions: Any) -> Floats:
        metres: Floats = (np.asarray(positions) - origin) * scale
        return metres

    shape = outlines.water_of(outline.polygons)
    edges = outlines.edges_of(shape)
    is_open = np.zeros(len(edges), dtype=bool)
    for side in outline.open_sides:
        is_open |= outlines.on_side(edges, shape.bounds, side)
    return Water(
        shapely.transform(shape, project),
        project(edges),
        is_open,
        outline.downstream_deg,
        flow_lines=[project(line) for line in outline.flow_lines],
    )


def _cross(a: Floats, b: Floats) -> Floats:
    return a[:, 0] * b[:, 1] - a[:, 1] * b[:, 0]
