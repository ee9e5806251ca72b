import csv
import datetime
import io
import json
from collections import Counter

import pytest
from django.core.management import CommandError, call_command

from accidents.dimensions import DIMENSIONS
from accidents.models import InvolvedVessel, Source
from accidents.selection import Selection
from analysis.sample import generate_sample
from analysis.statistics import Counts, breakdown, provenance, survey, totals
from noupath.paths import FIXTURES
from tests.factories import file_draft, make_accepted

pytestmark = pytest.mark.django_db
OURS = Selection(sources=["department"])


def statistics(*arguments):
    out = io.StringIO()
    call_command("statistics", *arguments, stdout=out)
    return json.loads(out.getvalue()) if "--json" in arguments else out.getvalue()


def accidents_by(by, selection=OURS):
    rows = breakdown(selection, by).rows
    return {row.key: row.counts.accidents for row in rows if row.counts.accidents}


@pytest.mark.parametrize("by", DIMENSIONS)
def test_every_table_adds_up_and_each_row_selects_its_own_accidents(by):
    make_accepted(date="1999", parts=[InvolvedVessel(length_m=20, gross_tonnage=150)], deaths=0)
    table = breakdown(Selection(), by)
    assert table.rows[-1].key == "unknown"
    assert sum(row.counts.accidents for row in table.rows) == table.total.accidents == 69
    assert sum(row.counts.deaths or 0 for row in table.rows) == table.total.deaths == 3044
    for row in table.rows:
        assert totals(Selection().narrowed(by, row.key)) == row.counts


@pytest.mark.parametrize(
    "selection",
    [Selection(), Selection(["sample"], filters={"length": ["10-20"]}), Selection([], 1900, 1900)],
    ids=["bundled", "filtered", "empty"],
)
def test_one_pass_gives_what_the_database_gives_table_by_table(selection):
    list(generate_sample(60, seed=1))
    result = survey(selection, DIMENSIONS)
    assert result.by == {by: breakdown(selection, by) for by in DIMENSIONS}
    assert result.total == totals(selection)
    assert result.provenance.sources == provenance(selection).sources


def test_one_pass_over_no_source_at_all_counts_nothing():
    Source.objects.update(counted_by_default=False)
    assert survey(Selection(), ["type"]).total == Counts()


def test_deaths_by_year_agree_with_the_press_list_itself():
    expected = Counter()
    with (FIXTURES / "press-accidents.csv").open(encoding="utf-8") as file:
        for row in csv.DictReader(file):
            expected[row["date"][:4]] += int(row["deaths"] or 0)
    rows = statistics("--by", "year", "--source", "press", "--json")["rows"]
    assert Counter({row["key"]: row["deaths"] or 0 for row in rows}) == expected


def test_a_toll_that_no_accident_records_is_unknown_not_zero():
    make_accepted(type="fire", injured=0)
    assert totals(OURS) == Counts(1, None, None, 0, 1, 1, 0)


def test_a_collision_of_two_vessels_is_one_accident_under_its_first_vessel(clerk):
    make_accepted(deaths=7, parts=[InvolvedVessel(length_m=10), InvolvedVessel(length_m=60)])
    file_draft(clerk, deaths=100)
    assert accidents_by("length") == {"10-20": 1}
    assert breakdown(OURS, "length").total.deaths == 7


def test_half_past_eleven_on_new_years_eve_stays_in_its_year_and_season():
    make_accepted(date="2020-12-31", time=datetime.time(23, 30))
    assert accidents_by("year") == {"2020": 1}
    assert accidents_by("season") == {"winter": 1}


def test_fiscal_years_run_from_july_and_place_a_bare_year_only_when_sure():
    for date in ["2020-06-30", "2020-07", "2021-06-30", "2021-07-01", "2021"]:
        make_accepted(date=date)
    assert accidents_by("fiscal-year") == {"2019-20": 1, "2020-21": 2, "2021-22": 1, "unknown": 1}
    assert totals(Selection(["department"], 2020, 2020, fiscal=True)).accidents == 2
    assert totals(Selection(["department"], 2020, 2021, fiscal=True)).accidents == 4


def test_published_types_and_districts_sum_to_604():
    for by, leader, count in [("type", "collision", 366), ("district", "chandpur", 94)]:
        result = statistics("--by", by, "--published", "--json")
        assert sum(row["accidents"] for row in result["rows"]) == 604
        assert (result["rows"][0]["key"], result["rows"][0]["accidents"]) == (leader, count)
    assert result["total"] == {"accidents": 604, "deaths": 5407, "missing": None, "injured": None}


def test_a_published_share_is_not_turned_into_a_count():
    first = statistics("--by", "route", "--published", "--json")["rows"][0]
    assert (first["key"], first["percent"], first["accidents"]) == ("i", 68, None)


def test_the_printed_table_names_its_sources():
    assert "press: 59 unverified" in statistics("--by", "season")


@pytest.mark.parametrize(
    ("arguments", "named"),
    [
        (["--source", "rumour"], "rumour"),
        (["--from", "21"], "not a year"),
        (["--from", "2021", "--to", "2020"], "first year"),
        (["--where", "season=spring"], "spring"),
        (["--where", "colour=red"], "colour"),
        (["--cause", "XYZ"], "XYZ"),
        (["--published", "--from", "2000"], "as a whole"),
    ],
)
def test_a_bad_selection_is_named(arguments, named):
    with pytest.raises(CommandError, match=named):
        statistics(*arguments)
