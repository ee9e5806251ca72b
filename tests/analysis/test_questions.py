"""Everyday questions, each against a count made from the files or by hand."""

import datetime
import io
import json
from collections import Counter

import pytest
from django.core.exceptions import ValidationError
from django.core.management import call_command
from scipy import stats

from accidents import services
from accidents.dimensions.daylight import sunrise_and_sunset
from accidents.festivals.models import Eid
from accidents.install.press import add_press_details
from accidents.models import Accident, InvolvedVessel, River, Source, Upazila, VesselType
from accidents.selection import Selection
from analysis import inference
from analysis.statistics import breakdown, totals
from analysis.vessels import involvement
from noupath.bundled import read_table
from noupath.models import Installed
from tests.factories import build_report, make_accepted

pytestmark = pytest.mark.django_db
OURS = Selection(["department"])
PRESS = read_table("press-accidents.csv")


def statistics(*arguments):
    call_command("statistics", "--json", *arguments, stdout=(out := io.StringIO()))
    return json.loads(out.getvalue())


def counted(*arguments):
    return {r["key"]: r["accidents"] for r in statistics(*arguments)["rows"] if r["accidents"]}


def by(dimension):
    rows = breakdown(OURS, dimension).rows
    return {row.key: row.counts.accidents for row in rows if row.counts.accidents}


def test_sand_bulkheads_are_found_wherever_the_press_list_names_one():
    words = [f"{row['vessel_type']} {row['other_vessel']} {row['stated_cause']}" for row in PRESS]
    named = sum("sand" in text or "bulkhead" in text for text in words)
    assert statistics("--where", "involving=sand-carrier")["total"]["accidents"] == named == 9
    [row] = [r for r in statistics("--by", "involving")["rows"] if r["key"] == "sand-carrier"]
    assert (row["accidents"], row["as_first"], row["vessels"]) == (9, 1, 9)


def test_an_upgraded_register_gains_the_types_and_keeps_its_edits():
    others = InvolvedVessel.objects.filter(accident__source__slug="press", position=2)
    others.update(vessel_type=None)
    others.filter(name="sand barge").update(vessel_type=VesselType.objects.get(slug="barge"))
    Installed.objects.filter(key__startswith="details:").delete()
    add_press_details()
    assert totals(Selection(involving=["sand-carrier"])).accidents == 8
    assert others.get(name="sand barge").vessel_type.slug == "barge"


def test_two_vessels_of_one_type_are_one_accident_and_two_vessels():
    launch, tug = (VesselType.objects.get(slug=slug) for slug in ("launch", "tug"))
    for deaths, types in [(5, [launch, launch]), (1, [tug, launch, None, None]), (None, [])]:
        make_accepted(deaths=deaths, parts=[InvolvedVessel(name="A", vessel_type=t) for t in types])
    table = involvement(OURS)
    assert {
        r.key: (r.counts.accidents, r.counts.deaths, r.as_first, r.vessels) for r in table.rows
    } == {
        "launch": (2, 6, 1, 3),
        "tug": (1, 1, 1, 1),
        "unknown": (2, 1, 1, 2),
    }
    assert (table.total.accidents, table.vessels) == (3, 6)
    for row in table.rows:
        assert totals(Selection(["department"], involving=[row.key])) == row.counts


def test_hours_and_two_dates_agree_with_the_press_file():
    hours = Counter(str(int(row["time"][:2])) if row["time"] else "unknown" for row in PRESS)
    assert counted("--by", "hour", "--source", "press") == hours
    inside = [row for row in PRESS if "2021-04-04" <= row["date"] <= "2021-12-24"]
    total = statistics("--since", "2021-04-04", "--until", "2021-12-24")["total"]
    assert total["accidents"] == len(inside) == 8


def test_the_days_around_eid_agree_with_the_two_files():
    eids = {
        datetime.date.fromisoformat(r["date"]): r["festival"] for r in read_table("eid-dates.csv")
    }

    def festival(text):
        if len(text) < 10:
            return "unknown"
        day = datetime.date.fromisoformat(text)
        return next((name for eid, name in eids.items() if abs((day - eid).days) <= 7), "other")

    expected = Counter(festival(row["date"]) for row in PRESS)
    assert counted("--by", "festival", "--source", "press") == expected
    assert len(expected) == 4


def test_a_corrected_eid_moves_its_days_and_a_year_without_dates_is_unknown():
    for date in ["2021-05-06", "2021-05-07", "2021-05-21", "2021-05-22", "1960-05-01"]:
        make_accepted(date=date)
    assert by("festival") == {"eid-al-fitr": 2, "other": 2, "unknown": 1}
    with pytest.raises(ValidationError, match="Correct that entry"):
        Eid(date=datetime.date(2021, 5, 15), festival="eid-al-fitr").full_clean()
    Eid.objects.filter(date="2021-05-14").update(date="2021-05-16")
    make_accepted(date="2021-05-23")
    assert by("festival") == {"eid-al-fitr": 3, "other": 2, "unknown": 1}


def test_eid_is_compared_with_other_days_by_their_number():
    Source.objects.filter(slug="department").update(first_year=2021, last_year=2021)
    dates = ["2021-05-14"] * 4 + ["2021-07-22"] * 2 + ["2021-02-01"] * 10 + ["2021-05"]
    services.create_many([build_report(date) for date in dates], by=None)
    rates = inference.festival_rates(inference.Timeline(OURS))
    assert [row.days for row in rates.rows] == [15, 15, 335]
    assert (rates.around.value, rates.other.value) == pytest.approx((20, 1000 / 335))
    assert rates.p_value == pytest.approx(2 * stats.binom.sf(5, 16, 30 / 365))
    assert not inference.festival_rates(inference.Timeline(Selection(["press"])))


@pytest.mark.parametrize(
    ("date", "time", "light", "expected"),
    [
        ("2021-12-15", "18:10", "", "night"),
        ("2021-06-15", "18:10", "", "day"),
        ("2021-03-15", "18:10", "", "twilight"),
        ("2009-12-15", "18:10", "", "twilight"),  # the clocks were an hour ahead
        ("2021-06-15", "12:00", "night", "night"),
        ("2021", "02:00", "", "night"),
        ("2021", "18:10", "", "unknown"),
        ("2021-06-15", None, "", "unknown"),
    ],
)
def test_day_or_night_follows_the_light_and_then_the_sun(date, time, light, expected):
    make_accepted(date=date, time=time and datetime.time.fromisoformat(time), light=light)
    assert by("day-or-night") == {expected: 1}


def test_the_length_of_the_day_is_that_of_the_tropic():
    # On the Tropic of Cancer the longest day has about 13 h 35 min, and the shortest 10 h 41 min.
    lengths = [sets - rises for rises, sets in map(sunrise_and_sunset, (6, 12))]
    assert lengths == pytest.approx([815, 641], abs=5)


def test_black_spots_are_stretches_ranked_with_their_intervals():
    meghna, tetulia = (River.objects.get(slug=slug) for slug in ("meghna", "tetulia"))
    first, second = Upazila.objects.filter(district__slug="bhola")[:2]
    places = [(meghna, first)] * 3 + [(meghna, second), (tetulia, first), (meghna, None)]
    for river, upazila in places:
        make_accepted(
            district="bhola",
            named_river=river,
            upazila=upazila,
            deaths=(river == tetulia and 9) or 0,
        )
    ranking = inference.black_spots(inference.Timeline(OURS))
    keys = [f"meghna-{first.slug}", f"tetulia-{first.slug}", f"meghna-{second.slug}"]
    assert [spot.key for spot in ranking.spots] == keys
    assert ranking.spots[0].interval == pytest.approx(stats.chi2.ppf([0.025, 0.975], [6, 8]) / 2)
    assert "does not allow for traffic" in ranking.note
    assert "1 of 6" in ranking.note
    assert counted("--by", "river", "--source", "department") == {"meghna": 5, "tetulia": 1}
    assert counted(
        "--by", "upazila", "--where", f"stretch={keys[0]}", "--source", "department"
    ) == {first.slug: 3}
    with pytest.raises(ValidationError, match="The stretch"):
        Selection(filters={"stretch": ["meghna"]}).accidents()


def test_a_toll_that_the_press_gives_as_more_than_is_a_lower_bound():
    atlas = Accident.objects.get(source__slug="press", source_ref="1")
    assert (atlas.deaths, atlas.deaths_at_least) == (200, True)
    assert statistics("--from", "1986", "--to", "1986")["total"]["deaths_at_least"] == 1
