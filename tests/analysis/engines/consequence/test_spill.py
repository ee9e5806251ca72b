import math

import numpy as np
import pytest
import shapely
from pydantic import ValidationError

from analysis.engines.consequence.spill.inputs import OilSpill
from analysis.engines.consequence.spill.slick import Slick
from analysis.engines.consequence.spill.solving import solve
from analysis.engines.consequence.spill.water import lay_out
from tests.analysis.engines.consequence.cases import box, channel, example, still_spill

SECONDS = 6 * 3600
#: A kilometre, in degrees, at the equator.
KM = 1 / 111.195


def places_at_the_end(spill):
    slick = Slick(spill, lay_out(spill.water), 1)
    for step in range(spill.hours * spill.steps_an_hour):
        slick.advance((step + 1) / spill.steps_an_hour)
    return slick.afloat_at


def outline(*rings_km, **changes):
    rings = [(np.array(ring) * KM).tolist() for ring in rings_km]
    place = {"spill_longitude": 0, "spill_latitude": 0, "downstream_deg": 90}
    return {"shape": "outline", "polygons": [rings], **place, **changes}


def wind(speed_m_s, from_deg, least=0.03, greatest=0.03):
    windage = {"least_windage": least, "greatest_windage": greatest}
    return {"speed_m_s": speed_m_s, "from_deg": from_deg, **windage}


@pytest.mark.parametrize("water", [channel(), outline(box(-50, -50, 50, 50))])
def test_oil_drifts_with_the_current_and_a_share_of_the_wind(water):
    spill = still_spill(water=water, current={"steady_m_s": 0.5}, wind=wind(10, 225))
    leeway = 0.3 / math.sqrt(2)
    expected = [(0.5 + leeway) * SECONDS, leeway * SECONDS]
    assert places_at_the_end(spill) == pytest.approx(np.tile(expected, (100, 1)))


def test_a_west_wind_blows_oil_to_the_left_bank_of_a_river_that_flows_south():
    spill = still_spill(water=channel(downstream_deg=180), wind=wind(10, 270))
    assert places_at_the_end(spill)[0] == pytest.approx([0, 0.3 * SECONDS], abs=1e-6)


@pytest.mark.parametrize(
    ("hours", "ebb_began", "excursions"), [(6, 0, 1), (12, 0, 0), (3, 6, -0.5)]
)
def test_the_tide_carries_oil_out_and_back(hours, ebb_began, excursions):
    tide = {"steady_m_s": 0, "tide_m_s": 1, "tide_period_hours": 12, "ebb_began_hours": ebb_began}
    along = places_at_the_end(still_spill(current=tide, hours=hours))[0, 0]
    assert along == pytest.approx(excursions * 12 * 3600 / math.pi, abs=1e-6)


@pytest.mark.parametrize("steps_an_hour", [1, 4])
def test_the_slick_spreads_by_diffusion_and_by_the_range_of_windage(steps_an_hour):
    spill = still_spill(
        diffusion_m2_s=10,
        wind=wind(5, 270, 0.01, 0.04),
        particles=5000,
        steps_an_hour=steps_an_hour,
    )
    diffused, sheared = 2 * 10 * SECONDS, (0.03 * 5 * SECONDS) ** 2 / 12
    variances = places_at_the_end(spill).var(axis=0)
    assert variances == pytest.approx([diffused + sheared, diffused], rel=0.06)


def test_a_fraction_halves_in_its_half_life():
    fractions = [{"share": 0.6, "half_life_hours": 3}, {"share": 0.4}]
    oil = {"source": "own", "density_kg_m3": 850, "fractions": fractions}
    fate = solve(still_spill(oil=oil), 1)
    assert [fate.budgets[h].evaporated_m3 for h in (0, 3, 6)] == pytest.approx([0, 300, 450])
    assert fate.tonnes == 850


def test_a_steady_leak_ages_from_when_each_part_is_spilt():
    oil = {"source": "own", "density_kg_m3": 850, "fractions": [{"share": 1, "half_life_hours": 6}]}
    spill = still_spill(oil=oil, release_hours=6, current={"steady_m_s": 1})
    budgets = solve(spill, 1).budgets
    assert [budgets[hour].released_m3 for hour in (0, 3, 6)] == [0, 500, 1000]
    assert budgets[6].floating_m3 == pytest.approx(1000 * 0.5 / math.log(2), rel=1e-4)
    assert places_at_the_end(spill)[:, 0].mean() == pytest.approx(SECONDS / 2)


def test_oil_strands_where_and_when_the_wind_takes_it_to_the_bank():
    water = channel(width_m=5000, spill_across_m=2000)
    fate = solve(still_spill(water=water, wind=wind(10, 180), current={"steady_m_s": 0.3}), 1)
    assert fate.first_stranding_hours == 2  # 2,000 m at 0.3 m/s is 1.85 hours
    assert [budget.stranded_m3 for budget in fate.budgets[1:3]] == [0, 1000]
    assert set(fate.snapshots[-1].stranded) == {(2000, 2000)}
    assert fate.shore_oiled_km == 0.1


def test_diffusion_strands_oil_as_the_reflection_principle_says():
    water = channel(spill_across_m=600)
    spill = still_spill(water=water, diffusion_m2_s=10, particles=4000, steps_an_hour=6)
    # A walk in steps acts as if the shore were 0.5826 steps further off (Siegmund 1979).
    distance = 600 + 0.5826 * math.sqrt(2 * 10 * 600)
    expected = 1000 * math.erfc(distance / math.sqrt(4 * 10 * SECONDS))
    assert solve(spill, 1).budgets[-1].stranded_m3 == pytest.approx(expected, rel=0.06)


def test_half_of_the_stranded_oil_refloats_in_the_half_life():
    # The ebb drives it ashore in the first hour, and the flood takes away whatever refloats.
    tide = {"steady_m_s": 0, "tide_m_s": 1, "tide_period_hours": 20, "ebb_began_hours": 9}
    water = outline(box(-50, -5, 0.1, 5))
    spill = still_spill(
        water=water, current=tide, refloat_half_life_hours=2, particles=5000, steps_an_hour=1
    )
    budgets = solve(spill, 1).budgets
    assert [budgets[h].stranded_m3 for h in (1, 3, 5)] == pytest.approx([1000, 500, 250], rel=0.07)


def test_no_step_leaps_a_narrow_island():
    water = outline(box(-50, -50, 50, 50), box(1, -5, 1.01, 5))
    fate = solve(still_spill(water=water, current={"steady_m_s": 2}, steps_an_hour=1), 1)
    assert set(fate.snapshots[-1].stranded) == {(1000, 0)}


def test_oil_that_meets_a_corner_exactly_does_not_slip_through():
    water = outline([[-1, 0], [0, -1], [1, 0], [0, 1]])
    assert (
        solve(still_spill(water=water, current={"steady_m_s": 1}), 1).budgets[-1].floating_m3 == 0
    )


@pytest.mark.parametrize(
    ("water", "left_m3"),
    [
        (channel(spill_along_km=99), 1000),
        (outline(box(-1, -1, 1, 1), open_sides=["east"]), 1000),
        (outline(box(-1, -1, 1, 1), open_sides=["north", "south", "west"]), 0),
    ],
)
def test_oil_leaves_by_an_open_end_and_strands_on_a_closed_one(water, left_m3):
    fate = solve(still_spill(water=water, current={"steady_m_s": 1}), 1)
    assert (fate.budgets[-1].left_m3, fate.budgets[-1].stranded_m3) == (left_m3, 1000 - left_m3)
    assert (fate.first_stranding_hours is None) == bool(left_m3)


def test_the_current_follows_its_line_round_a_bend():
    line = (np.array([[-1, 0], [5, 0], [5, 20]]) * KM).tolist()
    water = outline(box(-1, -1, 6, 20), flow_lines=[line], downstream_deg=270)
    spill = still_spill(water=water, current={"steady_m_s": 0.5}, steps_an_hour=20)
    assert places_at_the_end(spill)[0] == pytest.approx([5000, 5800], abs=150)


@pytest.mark.parametrize("oil", ["petrol", "kerosene", "diesel", "crude", "furnace-oil"])
def test_the_budget_always_sums_and_no_oil_floats_on_land(oil):
    spill = still_spill(
        oil={"source": "known", "type": oil},
        water=outline(box(-1, -0.5, 3, 0.5), box(0.5, -0.2, 0.6, 0.2), open_sides=["east"]),
        current={"steady_m_s": 0.2, "tide_m_s": 0.3},
        diffusion_m2_s=10,
        release_hours=2.5,
        refloat_half_life_hours=1,
    )
    fate = solve(spill, 3)
    for b in fate.budgets:
        parts = [b.floating_m3, b.stranded_m3, b.evaporated_m3, b.left_m3]
        assert sum(parts) == pytest.approx(b.released_m3, rel=1e-12)
    assert min(parts) > 0
    assert b.released_m3 == 1000
    assert shapely.contains_xy(lay_out(spill.water).shape, places_at_the_end(spill)).all()


def test_the_same_seed_gives_the_same_result_and_another_does_not():
    spill = OilSpill(**example("river-spill", particles=100, hours=6))
    assert solve(spill, 7) == solve(spill, 7) != solve(spill, 8)


def test_the_bali_spill_costs_what_purnomo_found():
    fate = solve(OilSpill(**example("bali-spill", particles=100, hours=1)), 1)
    assert fate.cargo_loss == pytest.approx(28_176_064_000, rel=1e-5)
    assert fate.clean_up_cost == pytest.approx(83_750_778, rel=1e-5)
    assert fate.total_cost == pytest.approx(28_259_826_000, rel=1e-5)


def test_a_price_that_is_not_given_is_not_zero():
    fate = solve(still_spill(costs={"oil_a_litre": 2}), 1)
    assert (fate.cargo_loss, fate.clean_up_cost, fate.total_cost) == (2_000_000, None, None)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"water": channel(spill_along_km=100)}, "less than the channel's length"),
        ({"water": channel(width_m=100)}, "less than the channel's width"),
        ({"water": outline(box(1, 1, 2, 2))}, "must be on the water"),
        ({"water": outline(box(-1, -1, 1, 1), polygons=[])}, "import a GeoJSON file"),
        ({"water": outline([[-1, -1], [1, -1], [0, 1]], open_sides=["north"])}, "no straight cut"),
        ({"release_hours": 7}, "as long as it leaks"),
        ({"particles": 200_000, "hours": 240}, "the limit is 30,000,000"),
    ],
)
def test_inputs_that_cannot_be_are_refused(changes, message):
    with pytest.raises(ValidationError, match=message):
        still_spill(**changes)
