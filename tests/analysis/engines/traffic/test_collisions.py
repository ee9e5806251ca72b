import numpy as np
import pytest
from pydantic import ValidationError

from analysis.engines.traffic.collisions import predict_collisions
from analysis.engines.traffic.geometry import lay_out, meeting_point
from analysis.engines.traffic.waterway import Waterway
from tests.analysis.engines.traffic.simulation import contacts, on_leg, sail

LAUNCH = {"name": "Launch", "length_m": 80, "breadth_m": 8, "speed_kn": 14}
BARGE = {"name": "Barge", "length_m": 45, "breadth_m": 30, "speed_kn": 6}
SHIPS, YEARS, LENGTH_M = 60_000, 1.5, 3000
LANES = {
    "normal": [{"mean_m": 25, "sd_m": 40}],
    "uniform": [{"mean_m": -10, "sd_m": 30, "shape": "uniform"}],
    "mixed": [
        {"mean_m": 60, "sd_m": 15, "share": 0.7},
        {"mean_m": -20, "sd_m": 25, "share": 0.3, "shape": "uniform"},
    ],
}


def waterway(flows, forward="normal", back="normal", angle_deg=None, **changes):
    """Flows are a place, a direction and a class."""
    crossing = {"name": "X", "first_leg": "A", "second_leg": "B", "angle_deg": angle_deg}
    data = {
        "classes": [LAUNCH, BARGE],
        "legs": [{"name": name, "length_m": LENGTH_M} for name in "AB"],
        "crossings": [crossing] if angle_deg else [],
        "traffic": [
            {"place": place, "direction": way, "ship_class": name, "ships_a_year": SHIPS}
            for place, way, name in flows
        ],
        "lanes": [
            {"place": place, "direction": way, **lane}
            for place in "AB"
            for way, shape in (("forward", forward), ("back", back))
            for lane in LANES[shape]
        ],
        "causation": {"head_on": 1e-4, "overtaking": 2e-4, "crossing": 3e-4},
    }
    return Waterway.model_validate(data | changes)


def assert_agrees(a_year, simulated):
    assert simulated > 2000
    assert a_year * YEARS == pytest.approx(simulated, abs=4 * simulated**0.5)


@pytest.fixture
def fleet():
    random = np.random.default_rng(8)
    return lambda ship, lanes, bearing: sail(random, ship, SHIPS, LANES[lanes], bearing, YEARS)


@pytest.mark.parametrize(
    ("forward", "back"), [("normal", "normal"), ("uniform", "uniform"), ("normal", "mixed")]
)
def test_head_on_candidates_are_the_contacts_of_simulated_ships(forward, back, fleet):
    flows = [("A", "forward", "Launch"), ("A", "back", "Barge")]
    found = predict_collisions(waterway(flows, forward, back))
    places = contacts(fleet(LAUNCH, forward, 0), fleet(BARGE, back, 180))
    assert_agrees(found.candidates.head_on, on_leg(places, LENGTH_M))
    assert found.candidates.total == found.candidates.head_on


@pytest.mark.parametrize("lanes", LANES)
def test_overtaking_candidates_are_the_contacts_of_simulated_ships(lanes, fleet):
    found = predict_collisions(
        waterway([("A", "back", "Launch"), ("A", "back", "Barge")], back=lanes)
    )
    places = contacts(fleet(LAUNCH, lanes, 180), fleet(BARGE, lanes, 180))
    assert_agrees(found.candidates.overtaking, on_leg(places, LENGTH_M))


def test_ships_of_one_class_overtake_each_other_when_their_speeds_spread(fleet):
    barge = BARGE | {"speed_sd_kn": 0.6}
    found = predict_collisions(waterway([("A", "forward", "Barge")], classes=[barge]))
    ships = fleet(barge, "normal", 0)
    assert_agrees(found.candidates.overtaking, on_leg(contacts(ships, ships), LENGTH_M))


@pytest.mark.parametrize("angle_deg", [10, 42, 90, 150])
def test_crossing_candidates_are_the_contacts_of_simulated_ships(angle_deg, fleet):
    flows = [("A", "forward", "Launch"), ("B", "both", "Barge")]
    found = predict_collisions(waterway(flows, angle_deg=angle_deg))
    launches = fleet(LAUNCH, "normal", 0)
    for_each_way = [fleet(BARGE, "normal", angle_deg + turn) for turn in (0, 180)]
    simulated = sum(len(contacts(launches, barges)) for barges in for_each_way)
    assert_agrees(found.places["X"].candidates.crossing, simulated)


def test_ships_that_sail_back_cross_at_the_supplement_of_the_angle():
    def candidates(way, angle_deg):
        flows = [("A", "forward", "Launch"), ("B", way, "Barge")]
        return predict_collisions(waterway(flows, angle_deg=angle_deg)).candidates.crossing

    assert candidates("back", 30) == pytest.approx(candidates("forward", 150))
    assert candidates("back", 30) > 1.1 * candidates("forward", 30)


def test_places_and_pairs_each_sum_to_the_whole():
    flows = [(place, "both", name) for place in "AB" for name in ("Launch", "Barge")]
    found = predict_collisions(waterway(flows, angle_deg=60))
    whole = np.dot(found.candidates.parts, [1e-4, 2e-4, 3e-4])
    assert found.frequency.total == pytest.approx(whole)
    assert sum(place.frequency.total for place in found.places.values()) == pytest.approx(whole)
    assert sum(pair.frequency.total for pair in found.pairs) == pytest.approx(whole)
    assert [(pair.first, pair.second) for pair in found.pairs] == [
        ("Launch", "Barge"), ("Barge", "Barge"), ("Launch", "Launch"),
    ]  # fmt: skip
    assert found.places["A"].worst_pair == ("Launch", "Barge")


def test_a_waterway_without_ships_has_no_collisions():
    found = predict_collisions(waterway([], angle_deg=60))
    assert (found.frequency.total, found.pairs, found.places["X"].worst_pair) == (0, [], None)


@pytest.mark.parametrize(
    ("flows", "changes", "path"),
    [
        ([("C", "both", "Barge")], {}, ("traffic", 0, "place")),
        ([("A", "both", "Raft")], {}, ("traffic", 0, "ship_class")),
        ([("A", "both", "Barge"), ("A", "back", "Barge")], {}, ("traffic", 1, "ship_class")),
        ([("A", "both", "Barge")], {"lanes": []}, ("traffic", 0, "direction")),
        ([], {"lanes": [{"place": "A", "sd_m": 9, "share": 0.6}]}, ("lanes", 0, "share")),
        ([], {"classes": [BARGE, BARGE]}, ("classes", 1, "name")),
        ([], {"classes": [BARGE | {"length_m": 20}]}, ("classes", 0, "breadth_m")),
    ],
)
def test_tables_that_disagree_are_refused_at_the_cell(flows, changes, path):
    with pytest.raises(ValidationError) as refusal:
        waterway(flows, **changes)
    assert refusal.value.errors()[0]["ctx"]["error"].path == path


def test_legs_without_positions_are_drawn_crossing_at_their_angle():
    legs = lay_out(waterway([], angle_deg=42))
    assert legs["B"].bearing_deg - legs["A"].bearing_deg == 42
    assert meeting_point(legs["A"], legs["B"]) == pytest.approx(legs["A"].at(0.5))
    assert meeting_point(*lay_out(waterway([])).values()) is None
