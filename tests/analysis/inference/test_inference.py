import datetime

import pytest
from django.utils import timezone
from scipy import stats

from accidents import services
from accidents.models import Source
from accidents.selection import Selection
from analysis import inference
from analysis.exposure.models import Criterion, Exposure
from analysis.inference import Timeline, Verdict
from tests.factories import build_report

pytestmark = pytest.mark.django_db
TESTS = [
    inference.against_last_year,
    inference.against_mean,
    inference.trend,
    inference.seasonality,
    inference.prone_districts,
    inference.fn_curve,
    inference.annual_rate,
    inference.exposure_rates,
]


@pytest.fixture(autouse=True)
def _today(monkeypatch):
    monkeypatch.setattr(timezone, "localdate", lambda **_: datetime.date(2022, 4, 30))


def record(counts, source="department", **fields):
    reports = [
        build_report(str(date), source=source, **fields)
        for date, count in counts.items()
        for _ in range(count)
    ]
    services.create_many(reports, by=None)
    first_year = min(report.accident.year for report in reports)
    Source.objects.filter(slug=source, first_year=None).update(first_year=first_year)


def ours(first=None, last=None, **fields):
    return Timeline(Selection(["department"], first, last or first, **fields))


def complete(timeline):
    return {year.year: year.complete and year.complete.accidents for year in timeline.years}


@pytest.mark.parametrize("test", TESTS)
def test_the_press_list_gives_no_rate_or_test(test):
    result = test(Timeline(Selection(["press"])))
    assert not result
    assert "“Press reports” is a selection" in result.sentence


@pytest.mark.parametrize("test", TESTS)
@pytest.mark.parametrize("period", [(1900, 1900), (2020, 2020), (2022, 2022), (2100, None)])
@pytest.mark.parametrize("fiscal", [False, True])
def test_an_empty_period_gets_a_sentence(test, period, fiscal):
    record({"2019-08": 1})
    assert test(Timeline(Selection((), *period, fiscal=fiscal))).sentence.endswith(".")


def test_uncovered_years_are_gaps_and_covered_ones_zeros():
    record({2019: 2, 2021: 1, 2022: 4})
    timeline = ours(2018, 2023)
    assert complete(timeline) == {2018: None, 2019: 2, 2020: 0, 2021: 1, 2022: None, 2023: None}
    assert [y.recorded and y.recorded.accidents for y in timeline.years] == [None, 2, 0, 1, 4, None]


def test_having_a_record_does_not_make_a_year_complete():
    services.create_many([build_report("2018"), build_report("2021")], by=None)
    timeline = ours(2018, 2021)
    assert [y.recorded and y.recorded.accidents for y in timeline.years] == [1, None, None, 1]
    assert not timeline.complete_years
    assert "Nobody has stated that “Department of Shipping” is complete" in timeline.refusal


def test_an_imported_file_covers_nothing_after_its_last_record():
    Source.objects.create(slug="old", name="Old register")
    record({2015: 1, 2017: 1}, source="old")
    assert complete(Timeline(Selection(["old"], 2016, 2018))) == {2016: 0, 2017: 1, 2018: None}


def test_a_year_far_from_the_period_is_read_when_it_is_asked_for():
    record({2001: 2, 2020: 1, 2021: 3})
    assert [ours(2020).year(year).complete.accidents for year in (2001, 2021)] == [2, 3]


def test_years_that_a_filter_empties_are_not_zeros():
    record({2019: 2, 2020: 3})
    assert complete(ours(2019, 2020, filters={"year": ["2020"]})) == {2019: None, 2020: 3}


def test_a_fiscal_year_needs_both_its_halves_and_a_month():
    record({"2019-06": 1, "2019-07": 2, "2020-06-30": 1, "2020": 1, "2021-07": 1})
    timeline = ours(2018, 2021, fiscal=True)
    assert complete(timeline) == {2018: None, 2019: 3, 2020: 0, 2021: None}
    assert "no month" in timeline.note


def test_a_complete_year_has_one_count_and_the_note_says_whose():
    record({2021: 3})
    timeline = Timeline(Selection(first_year=2020, last_year=2021))
    assert timeline.years[1].recorded.accidents == timeline.years[1].complete.accidents == 3
    assert "rest on: Department of Shipping (2021). “Press reports” is a" in timeline.note
    assert timeline.only_in == "2021"


def test_naming_a_selection_beside_a_complete_source_gives_no_rate():
    record({2010: 3})
    rate = inference.annual_rate(Timeline(Selection(["department", "press"])))
    assert "not every counted source is complete" in rate.sentence


def test_a_late_report_in_another_sources_year_takes_that_year_out_of_the_rates():
    Source.objects.create(slug="old", name="Old register", last_year=2017)
    record({2015: 1, 2016: 2}, source="old")
    services.create_many([build_report("2016")], by=None)
    assert complete(Timeline(Selection([], 2015, 2017))) == {2015: 1, 2016: None, 2017: 0}


def test_a_year_that_two_dates_cut_has_no_rate():
    record({"2019-08": 2, "2020-03": 3, "2021-02": 1})
    timeline = ours(since=datetime.date(2019, 6, 1), until=datetime.date(2021, 6, 30))
    assert complete(timeline) == {2019: None, 2020: 3, 2021: None}


def test_a_source_of_one_type_gives_a_rate_of_that_type_only():
    assert inference.observed_rate("grounding", Selection()).per_year.value == 9 / 38
    assert not inference.observed_rate("collision", Selection())
    assert "one type of accident only" in inference.annual_rate(Timeline(Selection())).sentence
    assert "one type of accident only" in Timeline(Selection(["quraishi-2019"])).note


def test_the_published_rate_is_366_collisions_in_38_years():
    Exposure.objects.bulk_create(Exposure(year=y, vessels=1000) for y in range(1981, 2018))
    rate = inference.published_rate("collision")
    limits = stats.chi2.ppf([0.025, 0.975], [732, 734]) / 2 / 38
    assert (rate.per_year.low, rate.per_year.high) == pytest.approx(limits)
    assert "9.6 a year" in rate.sentence
    assert rate.per_vessel_year is None
    Exposure.objects.create(year=2018, vessels=3000)
    assert inference.published_rate("collision").per_vessel_year.value == 366 / 40_000


@pytest.mark.parametrize(
    ("before", "after", "verdict"),
    [(5, 10, Verdict.CHANCE), (2, 12, Verdict.RISE), (12, 2, Verdict.FALL)],
)
def test_a_change_is_named_only_beyond_chance(before, after, verdict):
    record({2020: before, 2021: after})
    comparison = inference.against_last_year(ours(2021))
    assert comparison.verdict == verdict
    assert ("rise" in comparison.sentence) == (verdict == Verdict.RISE)
    assert ("fall" in comparison.sentence) == (verdict == Verdict.FALL)


def test_the_mean_is_of_the_covered_years_among_the_ten_before():
    record({2017: 4, 2018: 2, 2020: 6, 2021: 3})
    assert inference.against_mean(ours(2021)).mean == 3


def test_the_year_in_progress_is_not_compared():
    record({2021: 20, 2022: 1})
    assert "not over" in inference.against_last_year(ours(2022)).sentence


def test_a_new_compiler_is_neither_a_rise_nor_a_trend():
    Source.objects.create(slug="old", name="Old register")
    record(dict.fromkeys(range(2015, 2019), 1), source="old")
    record(dict.fromkeys(range(2019, 2022), 12))
    sources = ["old", "department"]
    assert inference.trend(Timeline(Selection(sources))).change_per_year == pytest.approx(0)
    comparison = inference.against_last_year(Timeline(Selection(sources, 2019, 2019)))
    assert comparison.verdict == Verdict.UNTESTED


def test_halving_each_year_is_a_fall_of_half():
    record({2017: 16, 2018: 8, 2019: 4, 2020: 2, 2021: 1})
    assert "Over 2017–2021 accidents fell by 50.0% a year" in inference.trend(ours(2021)).sentence


def test_seasonality_allows_for_the_lengths_of_the_seasons():
    record({"2021-01": 9, "2021-04": 9, "2021-07": 12, "2021-10": 6, "2021": 5})
    result = inference.seasonality(ours(2021))
    expected = [36 * days / 365 for days in (90, 92, 122, 61)]
    assert [season.expected for season in result.seasons] == pytest.approx(expected)
    assert result.p_value == pytest.approx(stats.chisquare([9, 9, 12, 6], expected).pvalue)
    assert not result.is_seasonal


def test_seasons_that_have_not_come_yet_expect_nothing():
    record({"2022-01": 3, "2022-04": 21})
    result = inference.seasonality(ours(2022))
    assert [season.expected for season in result.seasons] == pytest.approx([11.8, 12.2])
    assert "Pre-monsoon (Mar-May) has the most" in result.sentence


def test_a_district_is_prone_only_after_the_correction_for_many_tests():
    counts = {"dhaka": 16, "chandpur": 9}
    counts |= dict.fromkeys(["bhola", "khulna", "sylhet", "barguna", "pabna", "feni"], 1)
    counts |= dict.fromkeys(["faridpur", "rajbari"], 4)
    for district, count in counts.items():
        record({2021: count}, district=district)
    assert stats.binom.sf(8, 39, 0.1) < 0.05  # Chandpur alone would pass
    [dhaka] = inference.prone_districts(ours(2021)).districts
    assert (dhaka.key, dhaka.p_value) == ("dhaka", pytest.approx(10 * stats.binom.sf(15, 39, 0.1)))


def test_the_fn_curve_counts_accidents_with_n_or_more_deaths_in_whole_years():
    for date, deaths in [(2018, 1), (2019, 1), (2019, 10), (2020, 100), (2021, None), (2022, 500)]:
        record({date: 1}, deaths=deaths)
    Criterion.objects.create(name="Loose", deaths=10, frequency_per_year=3)
    Criterion.objects.create(name="Averse", deaths=10, frequency_per_year=2, slope=-2)
    curve = inference.fn_curve(Timeline(Selection()))
    assert (curve.points, curve.unknown) == ([(1, 1.0), (10, 0.5), (100, 0.25)], 1)
    assert [(line.points, line.is_exceeded) for line in curve.criteria] == [
        ([(1, pytest.approx(30)), (100, pytest.approx(0.3))], False),
        ([(1, pytest.approx(200)), (100, pytest.approx(0.02))], True),
    ]


def test_rates_per_vessel_and_passenger_use_only_years_with_figures():
    record({2020: 9, 2021: 4}, deaths=5, district="dhaka")
    Exposure.objects.create(year=2021, vessels=2000, passengers=8_000_000)
    Exposure.objects.create(year=2020, vessels=1, is_fiscal=True)
    [year] = inference.exposure_rates(ours()).years
    assert (year.per_1000_vessels.value, year.per_million_passengers.value) == (2, 0.5)
    assert year.deaths_per_million_passengers == 2.5
    assert inference.annual_rate(ours()).per_vessel_year.value == 4 / 2000
    assert not inference.exposure_rates(ours(filters={"district": ["dhaka"]}))
