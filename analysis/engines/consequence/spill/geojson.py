"""A water outline from GeoJSON: polygons are water, lines the current and a point the spill."""

import json
import re
from collections.abc import Iterator
from typing import Any

import shapely

from analysis.engines.consequence.spill.inputs import Outline, Position
from analysis.engines.consequence.spill.outlines import edges_of, on_side, water_of
from analysis.engines.errors import ModelError

#: How many lists deep each geometry holds its positions.
_DEPTHS = {"Point": 0, "LineString": 1, "Polygon": 2}
_MEMBERS = {"FeatureCollection": "features", "GeometryCollection": "geometries"}
_WGS84 = re.compile(r"(CRS:?84|\b4326)$", re.IGNORECASE)


def read_outline(content: bytes, earlier: Outline | None = None) -> Outline:
    """Raises `ModelError`, which says why.

    Without a point in the file the spill stays where it was in `earlier`, or failing that is
    put somewhere on the water.
    """
    found: dict[str, list[Any]] = {kind: [] for kind in _DEPTHS}
    try:
        for kind, coordinates in _geometries(_parse(content)):
            found[kind].append(_positions(coordinates, _DEPTHS[kind], kind))
    except RecursionError:
        raise ModelError("The file is nested too deeply to be GeoJSON.") from None
    points, lines, polygons = found["Point"], found["LineString"], found["Polygon"]
    if not polygons:
        raise ModelError("The file has no polygon. The water must be a Polygon or a MultiPolygon.")
    if len(points) > 1:
        raise ModelError(f"The file has {len(points)} points. It may have one, for the spill.")
    water = water_of(polygons, lines)
    if points and not shapely.contains_xy(water, *points[0]):
        raise ModelError("The file's point, which marks the spill, is not on the water.")
    if earlier:
        points.append((earlier.spill_longitude, earlier.spill_latitude))
    points.append(water.representative_point().coords[0])
    if not (spill := next((p for p in points if shapely.contains_xy(water, *p)), None)):
        raise ModelError("The outline is too thin to hold any water.")
    outline = Outline(
        polygons=polygons, flow_lines=lines, spill_longitude=spill[0], spill_latitude=spill[1]
    )
    if not earlier:
        return outline
    edges = edges_of(water)
    sides = [side for side in earlier.open_sides if on_side(edges, water.bounds, side).any()]
    return outline.model_copy(
        update={"downstream_deg": earlier.downstream_deg, "open_sides": sides}
    )


def _parse(content: bytes) -> Any:
    # Only names and notes can be in a code page, and none of them is read.
    text = content.decode(json.detect_encoding(content), "replace").strip("\ufeff\x1a\0 \t\r\n")
    try:
        return json.loads(text, parse_int=float, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        place = f"line {error.lineno}, column {error.colno}"
        raise ModelError(f"This is not valid JSON, at {place}: {error.msg}.") from None


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    members: dict[str, Any] = {}
    for name, value in pairs:
        if members.setdefault(name, value) != value:
            raise ModelError(f"The file gives {name!r:.40} twice in one object.")
    return members


def _geometries(node: Any) -> Iterator[tuple[str, Any]]:
    if not isinstance(node, dict) or not isinstance(kind := node.get("type"), str):
        raise ModelError("This is not GeoJSON, in which every object has a “type”.")
    _check_reference_system(node.get("crs"))
    if kind in _MEMBERS:
        for member in _list(
            node.get(_MEMBERS[kind]), f"A {kind} needs a list of {_MEMBERS[kind]}."
        ):
            yield from _geometries(member)
    elif kind == "Feature":
        if "geometry" not in node:
            raise ModelError("A Feature needs a “geometry”.")
        if node["geometry"] is not None:
            yield from _geometries(node["geometry"])
    elif (single := kind.removeprefix("Multi")) in _DEPTHS:
        coordinates = _list(node.get("coordinates"), f"A {kind} needs a list of coordinates.")
        for part in [coordinates] if single == kind else coordinates:
            yield single, part
    else:
        raise ModelError(f"{kind!r:.40} is not a type of GeoJSON object.")


def _check_reference_system(crs: Any) -> None:
    match crs:
        case None:
            return
        case {"properties": {"name": str(name)}} if _WGS84.search(name):
            return
    raise ModelError("The file is not in longitude and latitude. Save it in WGS 84 (EPSG:4326).")


def _list(value: Any, message: str) -> list[Any]:
    if not isinstance(value, list):
        raise ModelError(message)
    return value


def _positions(value: Any, depth: int, kind: str) -> Position | list[Any]:
    if depth:
        items = _list(value, f"A {kind}'s coordinates must be lists {depth + 1} deep.")
        return [_positions(item, depth - 1, kind) for item in items]
    match value:
        case [float(longitude), float(latitude)] | [float(longitude), float(latitude), float()]:
            return longitude, latitude
    raise ModelError(f"A {kind} has {value!r:.60} where a longitude and a latitude belong.")
