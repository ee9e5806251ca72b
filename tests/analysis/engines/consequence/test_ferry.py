import math
import random
import statistics

import numpy as np
import pytest
from pydantic import ValidationError

from analysis.engines.consequence.ferry import chain
from analysis.engines.consequence.ferry.inputs import CapsizeBand, HullCurve
from analysis.engines.consequence.ferry.solving import solve
from tests.analysis.engines.consequence.cases import ropax

HALF_AN_HOUR = {"least_minutes": 30, "likeliest_minutes": 30, "most_minutes": 30}
#: A moored ferry with 1,000 people, struck abeam by its equal at up to 10 kn. It ruptures from
#: 5 kn and floods from 6, and then always capsizes. Evacuation takes half an hour.
SIMPLE = {
    "collisions_a_year": 2,
    "collisions_uncertainty": 0,
    "ferry": {"slowest_kn": 0, "fastest_kn": 0, "fewest_people": 1000, "most_people": 1000},
    "striking": {
        "slowest_kn": 10,
        "fastest_kn": 10,
        "median_mass_ratio": 1,
        "mass_ratio_sigma": 0,
        "least_angle_deg": 90,
        "greatest_angle_deg": 90,
    },
    "hull": [{"angle_deg": 90, "speeds_kn": [5]}],
    "stability": [{"share": 1, "safe_m": 0, "critical_m": 0, "lost_m": 0}],
    "flooding": {"longest_minutes": 100_000},
    "evacuation": dict.fromkeys(
        ["calm_day", "calm_night", "rough_day", "rough_night"], HALF_AN_HOUR
    ),
    "dead_ship": {"capsize": 0},
}
# Lützen's density is 8/7 up to three quarters of the speed under way.
RUPTURE, FLOODING = 1 - 0.5 * 8 / 7, 1 - 0.6 * 8 / 7
TOO_LATE = 1 - math.exp(-30 / 20)
# The mean of 1 - t/30 over t < 30, for an exponential t of mean 20.
SHARE_LOST = 1 - TOO_LATE * 20 / 30


def simple(**changes):
    return ropax(**SIMPLE | changes)


def assert_near(estimate, expected):
    assert estimate.error < 0.02 * expected
    assert estimate.value == pytest.approx(expected, abs=4 * estimate.error)


def test_the_simple_ferry_gives_its_closed_forms():
    found = solve(simple(), 1).estimates
    assert_near(found["rupture"], RUPTURE)
    assert_near(found["flooding"], FLOODING)
    assert_near(found["machinery_damage"], 0.2 * (RUPTURE + 0.5 * (1 - RUPTURE)))
    assert_near(found["dead_ship"], 0.2 * (RUPTURE - FLOODING + 0.5 * (1 - RUPTURE)))
    assert_near(found["loss_of_life_given_flooding"], TOO_LATE)
    assert_near(found["deaths_a_year"], 2 * FLOODING * 1000 * SHARE_LOST)
    assert found["loss_of_life_given_dead_ship"] is None


def test_its_fn_curve_is_the_distribution_of_the_time_to_capsize():
    curve = solve(simple(), 1).fn_curve
    minutes = [30 * (1 - (point.deaths - 1) / 1000) for point in curve]
    expected = [2 * FLOODING * (1 - math.exp(-t / 20)) for t in minutes]
    assert [point.frequency for point in curve] == pytest.approx(expected, rel=0.025, abs=3e-4)
    assert (curve[0].deaths, curve[-1].deaths) == (1, 1000)


def test_the_printed_equation_9_kills_the_others():
    found = solve(simple(deaths={"formula": "printed"}), 1).estimates
    assert_near(found["deaths_a_collision"], FLOODING * 1000 * (TOO_LATE - SHARE_LOST))


def test_survivors_are_taken_off_the_toll():
    found = solve(simple(deaths={"survival_share": 0.75}), 1).estimates
    assert_near(found["deaths_a_collision"], FLOODING * 250 * SHARE_LOST)


@pytest.mark.parametrize(
    ("separation", "ratio", "floods"),
    [
        ("unless-lighter", 0.9, False),
        ("unless-lighter", 1.1, True),
        ("if-lighter", 0.9, True),
        ("if-lighter", 1.1, False),
        ("always", 0.9, True),
    ],
)
def test_each_reading_of_equation_4_floods_the_ferry_when_it_says(separation, ratio, floods):
    striking = SIMPLE["striking"] | {"median_mass_ratio": ratio}
    model = simple(striking=striking, damage={"separation": separation}, samples=1000)
    found = solve(model, 1).estimates
    assert found["significant_damage"].value > 0.2
    assert found["flooding"].value == found["significant_damage"].value * floods


def test_the_limiting_speed_is_read_between_angles_and_places_and_scaled_by_mass():
    hull = [HullCurve(angle_deg=45, speeds_kn=[10, 20]), HullCurve(angle_deg=90, speeds_kn=[4, 8])]
    angle, place = np.array([10, 67.5, 170, 90]), np.array([0, 0.5, 1, 0])
    found = chain.limiting_speed(hull, angle, place, np.array([1, 1, 1, 1 / 7]))
    assert found == pytest.approx([10, 10.5, 8, 8])


def test_the_capsize_band_rises_through_a_half_at_the_critical_wave():
    band = CapsizeBand(share=1, safe_m=1.3, critical_m=2, lost_m=2.8)
    chances = chain.capsize_chance(band, np.array([0, 1.3, 1.65, 2, 2.8, 9]))
    assert chances == pytest.approx([0, 0, 5 / 32, 0.5, 1, 1])


def one_collision(dice):
    """The chain as the paper tells it, branch by branch, for one collision. Returns its deaths."""
    while (share := dice.random()) > 0.75 and dice.random() > (1 - share) * 4:
        pass
    a, b = dice.uniform(10, 18) * share, dice.triangular(0, dice.uniform(15, 25), 0)
    angle, ratio, place = dice.uniform(10, 170), dice.lognormvariate(0.25, 0.7), dice.random()
    speed = math.dist(
        (b, 0), (a * math.cos(math.radians(angle)), a * math.sin(math.radians(angle)))
    )
    limit = 8 * math.sqrt((1 + ratio) / 2 / ratio)
    wave, people = dice.uniform(0, 6), dice.randint(200, 3000)
    if speed > 1.2 * limit and 45 <= angle <= 135 and ratio >= 1:
        if wave < dice.choice([2, 4]):
            return 0
        while (hazard := dice.expovariate(0.05)) > 180:
            pass
        times = (
            [(20, 40, 40), (25, 60, 40)] if dice.random() < 0.2 else [(20, 40, 20), (20, 60, 40)]
        )
        response = dice.triangular(*times[wave > 3])
    elif place < 0.2 and (speed >= limit or dice.random() < 0.5) and dice.random() < 0.3:
        hazard, response = 60, dice.uniform(60, 180) * (1.5 if wave > 3 else 1)
    else:
        return 0
    return max(math.ceil(people * (1 - hazard / response)), 0)


def test_the_whole_chain_agrees_with_collisions_simulated_one_at_a_time():
    model = ropax(
        hull=[{"angle_deg": 90, "speeds_kn": [8]}],
        waves=[{"up_to_m": 6, "share": 1}],
        stability=[{"share": 0.5, "safe_m": h, "critical_m": h, "lost_m": h} for h in (2, 4)],
        evacuation={"night_share": 0.2},
        dead_ship={"capsize": 0.3, "mean_minutes": 60, "deviation_minutes": 0.01},
    )
    dice = random.Random(4)
    tolls = np.array([one_collision(dice) for _ in range(100_000)])
    risk = solve(model, 1)
    assert risk.estimates["deaths_a_collision"].value == pytest.approx(tolls.mean(), rel=0.04)
    for point in [point for point in risk.fn_curve if point.deaths < 2000]:
        assert point.frequency == pytest.approx(0.04 * np.mean(tolls >= point.deaths), rel=0.06)


def test_the_stated_error_is_the_scatter_between_seeds():
    runs = [solve(ropax(samples=1000), seed).estimates for seed in range(30)]
    for key in ("deaths_a_year", "loss_of_life_given_flooding"):
        stated = statistics.mean(run[key].error for run in runs)
        assert statistics.stdev(run[key].value for run in runs) == pytest.approx(stated, rel=0.3)


def test_the_same_seed_gives_the_same_result_and_another_does_not():
    model = ropax(samples=2000, alternatives={"speed_factors": [1.4]})
    assert solve(model, 7) == solve(model, 7) != solve(model, 8)


def test_the_band_spans_the_combinations_of_the_alternatives():
    alternatives = {"speed_factors": [1, 1.2, 1.4], "evacuation_factors": [2]}
    risk = solve(simple(alternatives=alternatives), 1)
    lost_in_an_hour = 1 - (1 - math.exp(-3)) / 3
    least, most = 2000 * (1 - 0.7 * 8 / 7) * SHARE_LOST, 2000 * RUPTURE * lost_in_an_hour
    assert risk.combinations == 6
    assert risk.deaths_band == pytest.approx((least, most), rel=0.03)
    assert all(point.low <= point.frequency <= point.high for point in risk.fn_curve)
    widest = risk.influence[0]
    assert widest.key == "significant_speed"
    assert (widest.low, widest.high) == pytest.approx(
        (least, 2000 * RUPTURE * SHARE_LOST), rel=0.03
    )


def test_an_uncertain_frequency_alone_gives_the_middle_of_its_own_range():
    risk = solve(simple(collisions_uncertainty=0.5, samples=60_000), 1)
    deaths = risk.estimates["deaths_a_year"].value
    assert risk.deaths_band == pytest.approx((0.525 * deaths, 1.475 * deaths), rel=0.003)


def test_sensitivity_follows_the_closed_form():
    risk = solve(simple(), 1)
    deaths = risk.estimates["deaths_a_year"].value
    swings = {s.key: (s.low / deaths, s.high / deaths) for s in risk.sensitivity}
    by_hull = [(1 - 0.6 * factor * 8 / 7) / FLOODING for factor in (0.9, 1.1)]
    assert swings["hull"] == pytest.approx(by_hull, rel=0.01)
    assert swings["people"] == pytest.approx((0.9, 1.1), rel=0.002)
    assert swings["tug_time"] == pytest.approx((1, 1))


def test_the_value_of_knowing_whether_it_floods_follows_from_the_entropies():
    def entropy(*chances):
        return -sum(p * math.log2(p) for p in (*chances, 1 - sum(chances)))

    # With nine people on board there is one fatal class.
    ferry = SIMPLE["ferry"] | {"fewest_people": 9, "most_people": 9}
    shares = dict(solve(simple(ferry=ferry), 1).information)
    whole = entropy(FLOODING * TOO_LATE)
    assert shares["flooding"] == pytest.approx(1 - FLOODING * entropy(TOO_LATE) / whole, rel=0.02)
    assert max(shares["waves"], shares["tug_time"]) < 0.001


def test_a_ferry_that_nothing_can_sink_kills_nobody():
    risk = solve(simple(hull=[{"angle_deg": 90, "speeds_kn": [99]}], samples=1000), 1)
    assert (risk.estimates["deaths_a_year"].value, risk.deaths_band) == (0, (0, 0))
    assert risk.information == []


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"waves": [{"up_to_m": 1, "share": 0.9}]}, "they sum to 0.9"),
        ({"waves": [{"up_to_m": 1, "share": 0.5}] * 2}, "more than the row above"),
        ({"ferry": {"most_people": 100}}, "at least “Fewest people on board”, which is 200"),
        ({"striking": {"greatest_angle_deg": 190}}, "less than or equal to 180"),
        ({"hull": [{"angle_deg": a, "speeds_kn": [5] * a} for a in (1, 2)]}, "as many speeds"),
    ],
)
def test_inputs_that_cannot_be_are_refused(changes, message):
    with pytest.raises(ValidationError, match=message):
        ropax(**changes)
