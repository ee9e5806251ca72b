import datetime

import numpy as np
import pytest
from scipy import stats

from analysis.engines.errors import ModelError
from analysis.engines.traffic.ais.fitting import fit_lanes
from analysis.engines.traffic.ais.modelling import structure_from, waterway_from
from analysis.engines.traffic.ais.survey import Survey
from tests.analysis.engines.traffic.records import GATE, count, marine_cadastre, passage, river

SHIP = 405000001


def counted(reports, **settings):
    found = count(marine_cadastre(reports), **settings)
    return found, found.gates["Mohona"]["forward"]


def later(reports, **delay):
    return [r | {"time": r["time"] + datetime.timedelta(**delay)} for r in reports]


def test_a_ship_that_passes_outside_the_gate_is_not_counted():
    assert counted(passage(SHIP, 500) + passage(SHIP + 1, 525))[1].total == 1


def test_a_passage_within_a_gap_is_reported_and_not_counted():
    track = passage(SHIP, 0)
    reports = track[:3] + later(track[3:], minutes=20)
    found, forward = counted(reports)
    assert (forward.total, found.tracks, found.doubts["gaps"], found.doubts["unjoined"]) == (
        0,
        2,
        1,
        1,
    )
    assert counted(reports, longest_gap_min=30)[1].total == 1


def test_a_track_that_jumps_across_the_gate_is_reported_and_not_counted():
    track = passage(SHIP, 0)
    found, forward = counted(track[:3] + [r | {"lat": r["lat"] + 0.2} for r in track[3:]])
    assert (forward.total, found.doubts["jumps"], found.doubts["unjoined"]) == (0, 1, 1)


def test_a_ship_that_drifts_over_the_line_is_not_counted():
    found, forward = counted(passage(SHIP, 0, speed_kn=0.3))
    assert (forward.total, found.doubts["too_slow"]) == (0, 1)


def test_a_speed_that_is_not_available_is_taken_from_the_positions():
    found, forward = counted([r | {"speed": 102.3} for r in passage(SHIP, 0, speed_kn=9)])
    assert forward.counts[0].speed_kn == pytest.approx(9, rel=0.01)
    assert found.doubts["no_speed"] == 6


def test_the_speed_of_a_class_is_the_harmonic_mean():
    forward = counted(passage(SHIP, 0, speed_kn=4) + passage(SHIP + 1, 0, speed_kn=12))[1]
    assert forward.counts[0].speed_kn == pytest.approx(6)


def test_a_current_does_not_count_as_a_spread_of_speeds():
    upstream = passage(SHIP, 0, speed_kn=6, north=False)
    assert counted(upstream + passage(SHIP + 1, 0))[0].classes[0].speed_sd_kn == 0
    assert (
        counted(passage(SHIP, 0, speed_kn=6) + passage(SHIP + 1, 0))[0].classes[0].speed_sd_kn > 1
    )


def test_hours_in_which_the_receiver_was_off_do_not_dilute_the_traffic():
    found, forward = counted(river() + later(river(), days=30))
    assert (found.record_h, found.silent_h, found.is_short) == (2, 30 * 24 - 1, True)
    assert found.a_year(forward.total) == 6 * 8760
    assert not counted(river() + later(river(), days=30), longest_silence_h=1000)[0].is_short


def test_without_gates_the_busiest_place_is_named():
    assert count(marine_cadastre(river()), gates=[]).busiest == [(90.6, 23.0, 11)]


def test_the_simplest_distribution_that_fits_is_chosen():
    random = np.random.default_rng(1)
    samples = {
        "normal": random.normal(80, 30, 900),
        "uniform": random.uniform(-100, 200, 900),
        "two-normals": np.r_[random.normal(-90, 20, 300), random.normal(120, 40, 600)],
    }
    fits = {shape: fit_lanes(sample, "G", "back")[0] for shape, sample in samples.items()}
    assert [(fit.shape, fit.passes) for fit in fits.values()] == [(s, True) for s in samples]
    lanes = [(n.share, n.mean_m, n.sd_m) for fit in fits.values() for n in fit.lanes]
    truth = [(1, 80, 30), (1, 50, 86.6), (1 / 3, -90, 20), (2 / 3, 120, 40)]
    assert np.array(lanes) == pytest.approx(np.array(truth), rel=0.08)


def test_the_test_of_fit_agrees_with_scipys_for_estimated_parameters():
    sample = np.random.default_rng(4).gamma(9, 20, 120)
    fit = next(fit for fit in fit_lanes(sample, "G", "back") if fit.shape == "normal")
    peer = stats.goodness_of_fit(stats.norm, sample, statistic="ks", n_mc_samples=1999, rng=1)
    assert fit.distance == pytest.approx(peer.statistic)
    assert fit.p_value == pytest.approx(peer.pvalue, abs=0.05)


def test_passages_that_no_shape_fits_are_said_not_to():
    sample = np.random.default_rng(2).normal([-300, 0, 300], 10, (100, 3)).ravel()
    assert [fit.passes for fit in fit_lanes(sample, "G", "back")] == [False] * 3


def test_a_model_marks_what_the_record_does_not_bear_out():
    unmeasured = passage(SHIP, -50, ship=(0, 0, 0), north=False)
    reports = [r for r in river() if r["ship"][0] == 60] + unmeasured
    derived = waterway_from(Survey(gates=[GATE]), counted(reports)[0])
    assert [ship.name for ship in derived.inputs.classes] == [
        "Unknown type, length unknown", "Passenger, 50-100 m",
    ]  # fmt: skip
    assert derived.assumed == [
        "traffic", "classes.0.length_m", "classes.0.breadth_m", "lanes.1", "causation",
    ]  # fmt: skip
    assert [flow.ships_a_year for flow in derived.inputs.traffic] == [6 * 8760, 8760]


def test_gates_whose_legs_cross_make_a_crossing():
    across = {"name": "Ferry", "port_latitude": 23.004, "starboard_latitude": 22.996}
    gates = [GATE, across | {"port_longitude": 90.603, "starboard_longitude": 90.603}]
    found = count(marine_cadastre(river()), gates)
    waterway = waterway_from(Survey(gates=gates), found).inputs
    assert [leg.bearing_deg for leg in waterway.legs] == [0, 90]
    assert [crossing.angle_deg for crossing in waterway.crossings] == [90]


def test_the_encounter_width_is_where_the_two_directions_overlap():
    north = passage(SHIP, -20) + passage(SHIP + 1, 300)
    south = passage(SHIP + 2, -200, north=False) + passage(SHIP + 3, 120, north=False)
    zone = structure_from(Survey(gates=[GATE]), counted(north + south)[0]).inputs.zones[0]
    assert (zone.encounter_width_m, zone.encounter_middle_m) == pytest.approx((140, 50), abs=1)


def test_a_record_with_no_passage_makes_no_model():
    with pytest.raises(ModelError, match="No ship crossed"):
        waterway_from(Survey(gates=[GATE]), counted(passage(SHIP, 900))[0])
