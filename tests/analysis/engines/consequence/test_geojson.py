import copy
import json
import random

import pytest

from analysis.engines.consequence.spill.geojson import read_outline
from analysis.engines.consequence.spill.solving import solve
from analysis.engines.errors import ModelError
from tests.analysis.engines.consequence.cases import RIVER, box, collection, feature, still_spill
from tests.fuzzing.damage import places_in

LAKE = feature("Polygon", [box(90, 23, 90.1, 23.1)])


def read(data, earlier=None):
    return read_outline(json.dumps(data).encode(), earlier)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_water_island_current_and_spill_are_read_however_the_file_was_saved(encoding):
    text = json.dumps(RIVER | {"name": "Rivière"}, ensure_ascii=False, indent=1)
    found = read_outline(text.replace("\n", "\r\n").encode(encoding, "replace"))
    assert [[ring[0] for ring in rings] for rings in found.polygons] == [
        [(89.6, 22.3), (89.66, 22.305)]
    ]
    assert found.flow_lines == [[(89.6, 22.31), (89.7, 22.31)]]
    assert (found.spill_longitude, found.spill_latitude) == (89.62, 22.31)


def test_a_bare_geometry_with_heights_and_a_named_wgs84_is_read():
    crs = {"type": "name", "properties": {"name": "urn:ogc:def:crs:OGC:1.3:CRS84"}}
    ring = [[*position, 0] for position in box(90, 23, 91, 24)]
    found = read({"type": "MultiPolygon", "coordinates": [[ring]], "crs": crs})
    assert (found.spill_longitude, found.spill_latitude) == (90.5, 23.5)


def test_without_a_point_the_spill_stays_where_it_was_if_that_is_water():
    earlier = read(RIVER)
    assert read(RIVER["features"][0], earlier).spill_longitude == 89.62
    assert read(LAKE, earlier).spill_longitude == pytest.approx(90.05)


def test_a_new_outline_keeps_the_flow_and_those_open_sides_that_it_still_has():
    earlier = read(LAKE).model_copy(update={"downstream_deg": 45, "open_sides": ["north", "south"]})
    found = read(feature("Polygon", [[[90, 23], [91, 23], [90.5, 24], [90, 23]]]), earlier)
    assert (found.downstream_deg, found.open_sides) == (45, ["south"])


def test_the_border_between_two_polygons_is_no_shore():
    east, spill = feature("Polygon", [box(90.1, 23, 90.3, 23.1)]), feature("Point", [90.09, 23.05])
    water = read(collection(LAKE, east, spill)).model_dump() | {"downstream_deg": 90}
    fate = solve(still_spill(water=water, current={"steady_m_s": 0.5}), 1)
    assert fate.budgets[-1].floating_m3 == 1000


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ([], "not GeoJSON"),
        ({"type": "Topology"}, "'Topology' is not a type"),
        (feature("LineString", box(90, 23, 91, 24)), "no polygon"),
        (feature("Polygon", box(90, 23, 91, 24)), "where a longitude and a latitude belong"),
        (feature("Polygon", [box("90", "23", "91", "24")]), "where a longitude"),
        (feature("Polygon", [box(23, 89.5, 23.1, 89.6)]), "longitude and then latitude"),
        (feature("Polygon", [box(5e5, 25e5, 6e5, 26e5)]), "in degrees"),
        (feature("Polygon", [box(80, 10, 95, 24)]), "at most 10 degrees"),
        (feature("Polygon", [[[0, 0], [1, 1], [1, 0], [0, 1], [0, 0]]]), "Self-intersection"),
        (feature("Polygon", [[[0, 0], [1, 1], [0, 0]]]), "three different corners"),
        (feature("Polygon", [[[0, 0]] * 50_001]), "the limit is 50,000"),
        (LAKE | {"crs": {"properties": {"name": "EPSG:32646"}}}, "WGS 84"),
        (collection(LAKE, feature("Point", [91, 23])), "not on the water"),
        (collection(LAKE, feature("MultiPoint", [[90.05, 23.05]] * 2)), "2 points"),
        (collection(LAKE, feature("LineString", [[90, 23]] * 2)), "two different positions"),
    ],
)
def test_a_file_that_is_no_water_outline_is_refused_by_name(data, message):
    with pytest.raises(ModelError, match=message):
        read(data)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "not valid JSON"),
        (b'{\n"type": }', "line 2, column 9"),
        (b'{"type": "Point", "type": "Polygon"}', "'type' twice"),
        (b"[" * 100_000, "nested too deeply"),
    ],
    ids=["empty", "broken", "repeated", "deep"],
)
def test_broken_json_is_refused_by_name(content, message):
    with pytest.raises(ModelError, match=message):
        read_outline(content)


ODD = [None, True, "", "Polygon", "MultiPoint", [], {}, [[]], 0, 22.31, 89.65, 1e308, 10**400]
ODD += [float("nan"), float("inf"), "\ud800"]


def damaged(dice):
    data = copy.deepcopy(RIVER)
    node, key = dice.choice(list(places_in(data)))
    if dice.random() < 0.25:
        del node[key]
    else:
        node[key] = dice.choice([*ODD, [node[key]]])
    content = bytearray(json.dumps(data).encode())
    for _ in range(dice.choice([0, 0, 1, 3])):
        content[dice.randrange(len(content))] = dice.choice(b'0123456789-e.,[]{}"\0\xff')
    return bytes(content)


def test_a_damaged_file_is_refused_with_a_sentence_or_gives_water_that_holds_its_oil():
    dice, outlines, refusals = random.Random(9), {}, []
    for _ in range(1500):
        try:
            found = read_outline(damaged(dice))
            outlines[repr(found)] = found
        except ModelError as error:
            refusals.append(str(error).encode())
    assert len(refusals) > 500
    assert all(sentence.endswith(b".") for sentence in refusals)
    assert len(outlines) > 10
    for found in list(outlines.values())[:10]:
        end = solve(still_spill(water=found, current={"steady_m_s": 3}, hours=2), 1).budgets[-1]
        assert end.floating_m3 + end.stranded_m3 == 1000
