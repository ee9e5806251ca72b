import numpy as np
import pytest
from pydantic import ValidationError

from analysis.engines.errors import InputError
from analysis.engines.traffic.sinking import predict_sinkings
from analysis.engines.traffic.structure import Structure, rank_of
from tests.analysis.engines.traffic.simulation import KNOT, contacts, on_leg, sail

CARGO = {"name": "Cargo", "length_m": 100, "breadth_m": 17, "speed_kn": 6}
TUG = {"name": "Tug", "length_m": 35, "breadth_m": 9, "speed_kn": 10}
SHARES = {"forward_share": 1, "back_share": 1}


def structure(zone, **changes):
    data = {
        "classes": [CARGO, TUG],
        "zones": [{"name": "Z", "encounter_width_m": 600} | zone],
        "traffic": [
            {"place": "Z", "direction": way, "ship_class": name, "ships_a_year": 100_000}
            for way, name in (("forward", "Cargo"), ("back", "Tug"))
        ],
        "fairway_length_m": 10_000,
        "causation_probability": 0.5,
        "foundering_probability": 0.2,
    }
    return Structure.model_validate(data | changes)


def test_the_critical_length_takes_its_domain_from_the_meeting_ship():
    zone = predict_sinkings(structure(SHARES)).zones["Z"]
    assert zone.critical_length_m == pytest.approx(100 + 35 + 16 * KNOT * 180 + 3 * 35)
    assert list(zone.classes) == ["Cargo"]


def test_simulated_ships_give_the_papers_candidates_without_its_share_of_the_fairway():
    found = predict_sinkings(structure(SHARES | {"layout": "parallel", "exposed_length_m": 2500}))
    random = np.random.default_rng(3)
    lanes = [{"mean_m": 0, "sd_m": 600 / 12**0.5, "shape": "uniform"}]
    fleets = [sail(random, ship, 100_000, lanes, way, 1) for ship, way in ((CARGO, 0), (TUG, 180))]
    simulated = on_leg(contacts(*fleets), 2500)
    assert found.unscaled_sinking_frequency / 0.1 == pytest.approx(simulated, rel=0.04)
    assert found.candidates == pytest.approx(simulated * 2500 / 10_000, rel=0.04)


def test_shares_left_blank_are_integrated_from_the_lanes():
    zone = {"encounter_width_m": 100, "encounter_middle_m": 50}
    found = predict_sinkings(structure(zone, lanes=[{"place": "Z", "mean_m": 100, "sd_m": 100}]))
    # From a table of the normal distribution: -1 to 0 deviations forward, and -2 to -1 back.
    assert found.zones["Z"].forward_share == pytest.approx(0.3413, abs=1e-4)
    assert found.zones["Z"].back_share == pytest.approx(0.1359, abs=1e-4)


def test_ranks_go_by_decade():
    frequencies = [0, 9e-6, 1.1e-5, 1e-4, 1.1e-4, 5e-3, 0.011, 40]
    assert [rank_of(frequency) for frequency in frequencies] == [1, 1, 2, 2, 3, 4, 5, 5]


@pytest.mark.parametrize(
    ("zone", "field"),
    [
        (SHARES | {"layout": "parallel"}, "exposed_length_m"),
        (SHARES | {"exposed_length_m": 500}, "exposed_length_m"),
        ({"forward_share": 1}, "back_share"),
    ],
)
def test_a_zone_that_lacks_what_its_layout_needs_is_refused_at_the_cell(zone, field):
    with pytest.raises(ValidationError) as refusal:
        structure(zone)
    assert refusal.value.errors()[0]["ctx"]["error"].path[-1] == field


def test_a_fairway_shorter_than_the_critical_length_is_refused():
    with pytest.raises(InputError, match="cannot be shorter"):
        predict_sinkings(structure(SHARES, fairway_length_m=10))
