"""The period against the years before it."""

from collections.abc import Iterator
from dataclasses import replace

from django.utils.translation import gettext as _

from analysis import inference
from analysis.blocks import BarChart, Block, Bullets, Cell, Column, Note, Paragraph, Table
from analysis.inference.timeline import span
from analysis.statistics import Counts
from reports.figures import years_chart
from reports.measures import MEASURES, value_of
from reports.wording import fill
from reports.yearly.scope import Scope, Section
from reports.yearly.tallies import of_counts

YEARS_BEFORE = 10


def section(scope: Scope) -> Section:
    timeline = scope.timeline
    first = min(scope.first_year, scope.last_year - YEARS_BEFORE)
    years = [timeline.year(year) for year in range(first, scope.last_year + 1)]
    tallies = [
        of_counts(f"year/{year.key}", _("Year"), year.label, year.recorded)
        for year in years
        if year.recorded
    ]
    if len(tallies) < 2 or (scope.has_few and timeline.refusal):
        return Section(tallies=tallies, details=list(_rates(timeline)))
    whole = years_chart(years)
    chart = _plain(whole)
    details = [table for table in [whole.table] if table]
    if timeline.refusal:
        finding = _("These records are not a full count, so they cannot show a rise or a fall.")
        blocks: list[Block] = [Paragraph(timeline.refusal), chart]
        return Section(blocks, [finding], tallies, details=details)
    results = {
        _("Accidents against the year before"): (last := inference.against_last_year(timeline)),
        _("Accidents against the mean of earlier years"): (
            mean := inference.against_mean(timeline)
        ),
        _("Trend in accidents"): inference.trend(timeline),
    }
    made = {name: result for name, result in results.items() if result}
    sentences = [result.sentence for result in made.values()]
    blocks = [Bullets(sentences or [last.sentence])]
    if mean:
        blocks.append(_against(mean, timeline.year(mean.year.year - 1)))
    blocks += [chart, Note(timeline.note)]
    findings = [
        sentence for sentence in sentences if not (last and mean and sentence == mean.sentence)
    ]
    if last:
        findings[1:1] = _deaths(last)
    if rates := inference.exposure_rates(timeline):
        findings.append(rates.sentence)
    tests = [(name, r.p_value) for name, r in made.items() if r.p_value is not None]
    return Section(blocks, findings, tallies, tests, details=[*details, *_rates(timeline)])


def _plain(chart: BarChart) -> BarChart:
    """Without the intervals and the table, which the annex has."""
    [bars] = chart.series
    gap = _("A year that no source covers is a gap, not a zero.") if None in bars.values else ""
    series = [replace(bars, intervals=())]
    return replace(
        chart, title=_("Recorded accidents in each year"), series=series, note=gap, table=None
    )


def _deaths(last: inference.Comparison) -> list[str]:
    years = [last.year, last.earlier[0]]
    now, before = (year.complete and year.complete.deaths for year in years)
    if now is None or before is None or not (now or before) or last.p_value is None:
        return []
    sentence = _(
        "The number of known deaths was %(now)s in %(year)s and %(before)s in %(earlier)s."
    )
    return [fill(sentence, now=now, year=years[0].label, before=before, earlier=years[1].label)]


def _against(mean: inference.Comparison, before: inference.Year) -> Table:
    earlier = [year.complete for year in mean.earlier]

    def value(counts: Counts | None, measure: str) -> int | Cell | None:
        return value_of(counts, measure) if counts else None

    def average(measure: str) -> Cell:
        known = [n for counts in earlier if counts and (n := getattr(counts, measure)) is not None]
        return Cell(sum(known) / len(known) if known else None, format=",.1f")

    note = _(
        "One large accident can decide a year's toll, so only the count of accidents is tested."
    )
    known = ({getattr(counts, key) is not None for counts in earlier if counts} for key in MEASURES)
    if {True, False} in known:
        note += " " + _("A mean leaves out each year for which that figure is not known.")
    return Table(
        _("The latest full year against earlier years"),
        [
            Column(_("Measure")),
            Column(mean.year.label, ",d"),
            Column(before.label, ",d"),
            Column(_("Mean of %(years)s") % {"years": span(mean.earlier)}, ",d"),
        ],
        [
            [str(label), value(mean.year.complete, key), value(before.complete, key), average(key)]
            for key, label in MEASURES.items()
        ],
        note=note,
    )


def _annual_rate(timeline: inference.Timeline) -> str:
    rate = inference.annual_rate(timeline)
    if not rate or len(timeline.complete_years) > 1:
        return rate.sentence
    sentence = _(
        "The count of %(year)s points to an underlying rate of between %(low)s and %(high)s "
        "accidents a year (95%% interval)."
    )
    return fill(sentence, year=rate.period, **rate.per_year.figures())


def _rates(timeline: inference.Timeline) -> Iterator[Block]:
    if timeline.rate_refusal:
        return
    rates = inference.exposure_rates(timeline)
    sentences = [_annual_rate(timeline), rates.sentence]
    yield Paragraph(" ".join(dict.fromkeys(sentences)))
    if not rates:
        return

    def values(rate: inference.Rate | None) -> list[float | None]:
        return [rate.value, rate.low, rate.high] if rate else [None] * 3

    limits = [Column(_("Lower limit"), ".3g"), Column(_("Upper limit"), ".3g")]
    if any(year.per_1000_vessels for year in rates.years):
        yield Table(
            _("Accidents per 1,000 vessels"),
            [Column(_("Year")), Column(_("Vessels"), ",d"), Column(_("Rate"), ".3g"), *limits],
            [[y.label, y.vessels, *values(y.per_1000_vessels)] for y in rates.years],
        )
    if any(year.per_million_passengers for year in rates.years):
        yield Table(
            _("Accidents per million passengers"),
            [
                *(Column(_("Year")), Column(_("Passengers"), ",d"), Column(_("Rate"), ".3g")),
                *limits,
                Column(_("Deaths per million passengers"), ".3g"),
            ],
            [
                [
                    *(y.label, y.passengers, *values(y.per_million_passengers)),
                    y.deaths_per_million_passengers,
                ]
                for y in rates.years
            ],
        )
