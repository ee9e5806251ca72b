"""The shapes of the rivers, the water and the land, cut to what a map shows.

Each result is kept, since the shapes never change and cutting them is most of a map's work.
"""

import json
import math
from collections import defaultdict
from collections.abc import Iterable
from functools import cache, lru_cache
from typing import Any

import shapely
from django.utils.text import slugify

from analysis.blocks import Point
from noupath.paths import FIXTURES

Frame = tuple[float, float, float, float]  # west, south, east, north
Lines = list[list[Point]]

_POINTS_ACROSS = 600  # a finer line would not show on a page
_LEAST_SPAN_DEG = 0.35
#: A river is often an upazila's border, and in the estuary its middle is far from any bank.
_REACHES_DEG = (0.012, 0.04, 0.1)
_SHORTEST_DEG = 0.02


@cache
def _shapes(file: str, key: str) -> dict[str, Any]:
    text = (FIXTURES / file).read_text(encoding="utf-8")
    # GEOS reads the coordinates many times faster than Python does, but drops the properties.
    shapes = shapely.get_parts(shapely.from_geojson(text))
    invalid = ~shapely.is_valid(shapes)
    shapes[invalid] = shapely.make_valid(shapes[invalid])
    features = json.loads(text, object_hook=lambda part: None if "coordinates" in part else part)
    pieces = defaultdict(list)
    for feature, shape in zip(features["features"], shapes, strict=True):
        pieces[feature["properties"].get(key, "")].append(shape)
    return {name: s[0] if len(s) == 1 else shapely.union_all(s) for name, s in pieces.items()}


def _districts() -> dict[str, Any]:
    return _shapes("districts.geojson", "pcode")


def _upazilas() -> dict[str, Any]:
    return _shapes("gazetteer/upazilas.geojson", "pcode")


@cache
def _rivers() -> dict[str, Any]:
    return {
        slugify(name): line for name, line in _shapes("gazetteer/rivers.geojson", "name").items()
    }


def frame_of(district_pcodes: Iterable[str]) -> Frame:
    """Around these districts, or around the whole country if none has an outline."""
    districts = _districts()
    shapes = [districts[pcode] for pcode in district_pcodes if pcode in districts]
    west, south, east, north = map(float, shapely.total_bounds(shapes or list(districts.values())))
    span = max(east - west, north - south, _LEAST_SPAN_DEG)
    # A long, thin district would otherwise fill a phone's screen twice.
    x, y = (max(span * 0.03, (span * 0.8 - side) / 2) for side in (east - west, north - south))
    return (
        (west - x, south - y, east + x, north + y)
        if shapes
        else (west - 0.05, south - 0.05, east + 0.05, north + 0.05)
    )


@lru_cache(maxsize=4096)
def outline(pcode: str, frame: Frame) -> Lines:
    """The rings of a district or an upazila, as far as it lies in the frame."""
    shape = _districts().get(pcode) or _upazilas().get(pcode)
    return [ring for rings in _polygons(shape, frame) for ring in rings] if shape else []


@lru_cache(maxsize=80)
def water(frame: Frame) -> list[Lines]:
    return _polygons(_shapes("gazetteer/water.geojson", "")[""], frame)


@lru_cache(maxsize=80)
def rivers(frame: Frame) -> dict[str, Lines]:
    """By key, the longest in the frame first."""
    cut = {key: _lines(_cut(line, frame)) for key, line in _rivers().items()}
    lengths = {key: sum(map(_length, lines)) for key, lines in cut.items() if lines}
    return {key: cut[key] for key in sorted(lengths, key=lambda key: -lengths[key])}


def middle(lines: Lines) -> Point:
    point = shapely.LineString(max(lines, key=_length)).interpolate(0.5, normalized=True)
    return point.x, point.y


@lru_cache(maxsize=8192)
def stretch(river_key: str, upazila_pcode: str, frame: Frame) -> Lines:
    """The river in or beside the upazila. Empty if the bundled shapes do not meet."""
    river, upazila = _rivers().get(river_key), _upazilas().get(upazila_pcode)
    for distance in _REACHES_DEG if river and upazila else ():
        part = shapely.intersection(river, shapely.buffer(upazila, distance, quad_segs=2))
        if part.length >= _SHORTEST_DEG:
            return _lines(_cut(part, frame))
    return []


def _cut(shape: Any, frame: Frame) -> Any:
    return shapely.simplify(
        shapely.clip_by_rect(shape, *frame), _finest(frame), preserve_topology=False
    )


def _finest(frame: Frame) -> float:
    west, south, east, north = frame
    return max(east - west, north - south) / _POINTS_ACROSS


def _polygons(shape: Any, frame: Frame) -> list[Lines]:
    smallest = (2 * _finest(frame)) ** 2
    return [
        [
            list(ring.coords)
            for ring in shapely.get_rings(part)
            if shapely.Polygon(ring).area > smallest
        ]
        for part in shapely.get_parts(shapely.get_parts(_cut(shape, frame)))
        if part.area > smallest
    ]


def _lines(shape: Any) -> Lines:
    parts = shapely.get_parts(shapely.line_merge(shape))
    return [list(part.coords) for part in parts if part.length]


def _length(line: list[Point]) -> float:
    return sum(map(math.dist, line, line[1:]))
