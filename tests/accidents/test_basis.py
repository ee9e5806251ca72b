"""One set of accidents, whatever the sources overlap in."""

import datetime
import random

import pytest
from django.core.exceptions import ValidationError
from django.db.models import F
from django.http import QueryDict

from accidents import dimensions, services
from accidents.filters import SelectionForm
from accidents.models import Accident, InvolvedVessel, Source, VesselType
from accidents.selection import Selection
from analysis.causes import cause_evidence
from analysis.inference import Timeline
from analysis.statistics import provenance, survey, totals
from tests.factories import build_report, make_accepted

pytestmark = pytest.mark.django_db


@pytest.fixture
def old():
    return Source.objects.create(slug="old", name="Old register", first_year=1981, last_year=2018)


def merge(duplicate, kept):
    Accident.objects.filter(pk=duplicate.pk).update(merged_into=kept)


def by_source(selection):
    found = survey(selection, []).provenance
    assert found.sources == provenance(selection).sources
    counted = {source.slug: records for source, records in found.sources if records}
    assert sum(counted.values()) == totals(selection).accidents
    return counted, {source.slug: records for source, records in found.left_out}


def press(**lookups):
    return Accident.objects.filter(source__slug="press", **lookups)


def test_a_complete_source_replaces_selections_and_one_type_sources_in_its_years(old):
    make_accepted(date="2018", source="old")
    early, late = press(year__lte=2018).count(), press(year__gt=2018).count()
    assert by_source(Selection()) == (
        {"old": 1, "press": late},
        {"press": early, "quraishi-2019": 9},
    )
    assert f"known only from Press reports ({early})" in provenance(Selection()).sentence
    assert by_source(Selection(["old", "press"])) == ({"old": 1, "press": 59}, {})


def test_a_source_with_no_stated_years_replaces_nothing():
    make_accepted(date="2021")
    assert by_source(Selection()) == ({"department": 1, "press": 59, "quraishi-2019": 9}, {})


@pytest.mark.parametrize("keep_the_press", [True, False])
def test_a_merged_accident_counts_once_under_any_of_its_sources(old, keep_the_press):
    theirs = press(year=2014).first()
    ours = make_accepted(date="2014", source="old")
    merge(*((ours, theirs) if keep_the_press else (theirs, ours)))
    others = press(year=2014).count() - 1
    assert by_source(Selection(["old"], 2014, 2014)) == ({"old": 1}, {})
    assert by_source(Selection(["press"], 2014, 2014)) == ({"press": others + 1}, {})
    assert by_source(Selection(["old", "press"], 2014, 2014))[0] == {"old": 1, "press": others}
    counted, left_out = by_source(Selection([], 2014, 2014))
    assert (counted, left_out["press"]) == ({"old": 1}, others)
    assert Timeline(Selection([], 2014, 2014)).years[0].complete.accidents == 1


def test_the_thesis_groundings_stay_in_the_tree_and_none_weighs_twice(old):
    thesis = cause_evidence("grounding").weights
    first = Accident.objects.filter(source__slug="quraishi-2019").first()
    ours = make_accepted(date=str(first.year), source="old", type="grounding", causes=["OVL"])
    assert cause_evidence("grounding").weights == thesis
    assert cause_evidence("grounding", use_published=False).weights == {"OVL": 1}
    merge(first, ours)
    assert cause_evidence("grounding").weights == thesis
    assert cause_evidence("grounding", use_published=False).weights == {"OVL": 1}


def test_a_fiscal_period_with_an_open_start_keeps_the_published_collisions():
    make_accepted(date="2021-03-10", causes=["FMM"])
    evidence = cause_evidence("collision", Selection(fiscal=True), until=2020)
    assert (evidence.total_weight, evidence.years) == (pytest.approx(346.95), 40)
    assert "40 here, and 38 in the thesis" in evidence.period_note


@pytest.mark.parametrize(
    ("since", "until", "inside"),
    [
        ("2021-01-01", "2021-12-31", ["2021", "2021-01", "2021-03", "2021-03-01", "2021-03-31"]),
        ("2021-01-01", "2021-03-30", ["2021-01", "2021-03-01"]),
        ("2021-03-01", "2021-03-31", ["2021-03", "2021-03-01", "2021-03-31"]),
        ("02/03/2021", "২০২২-০১-০১", ["2021-03-31", "2022-01-01"]),
    ],
)
def test_two_dates_take_in_a_record_only_if_all_its_possible_days_are_inside(since, until, inside):
    for date in ["2021", "2021-01", "2021-03", "2021-03-01", "2021-03-31", "2022", "2022-01-01"]:
        make_accepted(date=date)
    selection = Selection.from_query(QueryDict(f"source=department&since={since}&until={until}"))
    assert sorted(accident.date.isoformat() for accident in selection.accidents()) == inside
    assert Selection.from_query(selection.to_query()) == selection
    assert isinstance(selection.since, datetime.date)


def test_involving_finds_any_vessel_and_counts_the_accident_once():
    launch = VesselType.objects.get(slug="launch")
    types = [None, launch, launch]
    make_accepted(deaths=2, parts=[InvolvedVessel(name="A", vessel_type=kind) for kind in types])
    assert totals(Selection(["department"], involving=["launch"])).deaths == 2
    assert not Selection(["department"], filters={"vessel-type": ["launch"]}).accidents()


def test_no_means_no_and_a_fiscal_year_needs_no_record():
    assert not Selection.from_query(QueryDict("fiscal=no")).fiscal
    assert not Selection(filters={"fiscal-year": ["1950-51"]}).accidents()
    for query in ["fiscal=maybe", "fiscal-year=1950-52", "since=2021-02-30", "involving=raft"]:
        with pytest.raises(ValidationError):
            Selection.from_query(QueryDict(query)).accidents()


def test_untouched_ticks_name_no_source_and_no_tick_is_refused():
    assert 'name="ticked" value="department press quraishi-2019"' in str(
        SelectionForm(QueryDict())["source"]
    )
    sent = "ticked=department+press&source=department"
    assert not Selection.from_query(QueryDict(f"{sent}&source=press")).sources
    assert Selection.from_query(QueryDict(sent)).sources == ["department"]
    with pytest.raises(ValidationError, match="at least one source"):
        Selection.from_query(QueryDict("ticked=department+press"))


def test_a_dimension_outside_the_counting_index_fails_the_system_check(monkeypatch):
    assert not dimensions.check_counting_index()
    depth = dimensions.Dimension("depth", "Depth", F("depth_m") + F("longitude"), list)
    monkeypatch.setitem(dimensions.DIMENSIONS, "depth", depth)
    assert "“longitude”" in dimensions.check_counting_index()[-1].msg


def test_a_sum_with_a_lower_bound_in_it_says_so():
    make_accepted(type="fire", deaths=200, deaths_at_least=True, injured=0, injured_at_least=False)
    make_accepted(type="capsize", deaths=3)
    ours = Selection(["department"])
    by_type = survey(ours, ["type"]).by["type"]
    assert (by_type.total.deaths, by_type.total.deaths_at_least) == (203, 1)
    assert by_type.total == totals(ours)
    assert by_type["fire"].is_lower_bound("deaths")
    assert not by_type["fire"].is_lower_bound("injured")
    assert not by_type["capsize"].is_lower_bound("deaths")


def test_a_record_merged_into_one_that_was_merged_again_still_counts(old):
    first, second = press(year=2014)[:2]
    merge(make_accepted(date="2014", source="old"), first)
    merge(first, second)
    assert list(Selection(["old"]).accidents()) == [second]


def test_a_sources_coded_rows_replace_the_published_weights_once_they_are_chosen(old):
    Source.objects.filter(slug="old").update(causes_replace_published=True)
    assert cause_evidence("collision").total_weight == pytest.approx(345.95)
    make_accepted(date="2000", source="old", causes=["FMM"])
    assert cause_evidence("collision").weights == {"FMM": 1}
    assert cause_evidence("grounding").total_weight == 9


@pytest.mark.parametrize("seed", range(6))
def test_any_mix_of_sources_counts_what_the_rules_say(seed):
    """The rules again, over plain lists. The years are ones in which nothing is bundled."""
    draw = random.Random(seed)
    kinds = {"a": {}, "b": {}, "chosen": {"is_selection": True}, "fires": {"covers_type": "fire"}}
    stated = {slug: range(*sorted(draw.choices(range(1960, 1967), k=2))) for slug in kinds}
    for slug, kind in kinds.items():
        years = {
            "first_year": min(stated[slug], default=None),
            "last_year": max(stated[slug], default=None),
        }
        Source.objects.create(slug=slug, name=slug, **kind, **years)
    events = [
        (
            draw.randrange(1960, 1966),
            draw.randrange(50),
            draw.sample(list(kinds), draw.randint(1, 3)),
        )
        for _ in range(20)
    ]
    reports = [
        [build_report(str(year), source=slug, type="fire", deaths=deaths) for slug in slugs]
        for year, deaths, slugs in events
    ]
    services.create_many([report for group in reports for report in group], by=None)
    for kept, *duplicates in reports:
        for duplicate in duplicates:
            merge(duplicate.accident, kept.accident)
    for named in ([], ["a"], ["chosen", "b"], list(kinds)):

        def chosen(year, named=named):
            is_reserved = year in stated["a"] or year in stated["b"]
            return set(named or (["a", "b"] if is_reserved else kinds))

        tolls = [deaths for year, deaths, slugs in events if chosen(year) & set(slugs)]
        selection = Selection(named, 1960, 1965)
        counted, left_out = by_source(selection)
        assert (sum(counted.values()), totals(selection).deaths) == (len(tolls), sum(tolls))
        assert sum(left_out.values()) == (0 if named else len(events) - len(tolls))
        by_year = Timeline(selection).years
        assert Timeline(selection, survey(selection, [])).years == by_year
        assert sum(year.recorded.accidents for year in by_year if year.recorded) == len(tolls)
