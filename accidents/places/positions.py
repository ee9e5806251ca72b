"""Which upazila a position lies in."""

import json
from collections import defaultdict
from functools import cache
from itertools import pairwise

from noupath.paths import FIXTURES

Edge = tuple[float, float, float, float]
#: The outlines are cut into bands of latitude, so that a position meets only a few edges.
_BAND_DEG = 0.05
#: About 3 km. The outlines leave out much of the estuary.
_OFFSHORE_DEG = 0.03


def upazila_at(latitude: float, longitude: float) -> str:
    """Its place code, or "" outside every outline."""
    found = [
        pcode
        for pcode, west, east, edges in _bands().get(int(latitude // _BAND_DEG), ())
        if west <= longitude <= east and _encloses(edges, longitude, latitude)
    ]
    return found[0] if len(found) == 1 else ""


def upazilas_around(latitude: float, longitude: float) -> list[str]:
    steps = [(north, east) for north in (-1, 0, 1) for east in (-1, 0, 1)]
    found = (
        upazila_at(latitude + north * reach, longitude + east * reach)
        for reach in (_OFFSHORE_DEG / 4, _OFFSHORE_DEG)
        for north, east in steps
    )
    return list(dict.fromkeys(filter(None, found)))


def _encloses(edges: list[Edge], x: float, y: float) -> bool:
    is_inside = False
    for x1, y1, x2, y2 in edges:
        if (y1 > y) != (y2 > y) and x < x1 + (y - y1) * (x2 - x1) / (y2 - y1):
            is_inside = not is_inside
    return is_inside


@cache
def _bands() -> dict[int, list[tuple[str, float, float, list[Edge]]]]:
    bands = defaultdict(list)
    for feature in json.loads((FIXTURES / "gazetteer/upazilas.geojson").read_bytes())["features"]:
        geometry = feature["geometry"]
        shapes = geometry["coordinates"]
        edges: dict[int, list[Edge]] = defaultdict(list)
        for polygon in [shapes] if geometry["type"] == "Polygon" else shapes:
            for (x1, y1), (x2, y2) in (edge for ring in polygon for edge in pairwise(ring)):
                south, north = sorted((int(y1 // _BAND_DEG), int(y2 // _BAND_DEG)))
                for band in range(south, north + 1):
                    edges[band].append((x1, y1, x2, y2))
        for band, some in edges.items():
            xs = [x for edge in some for x in edge[::2]]
            bands[band].append((feature["properties"]["pcode"], min(xs), max(xs), some))
    return bands
