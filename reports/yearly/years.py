"""The period against the years before it."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from analysis import inference
from analysis.blocks import Block, Bullets, Cell, Column, Heading, Note, Paragraph, Table
from analysis.inference.timeline import span
from analysis.statistics import Counts
from reports.figures import years_chart
from reports.wording import fill
from reports.yearly.scope import Scope, Section
from reports.yearly.tallies import of_counts

YEARS_BEFORE = 10


def section(scope: Scope) -> Section:
    title = _("Comparison with earlier years")
    timeline = scope.timeline
    first = min(scope.first_year, scope.last_year - YEARS_BEFORE)
    years = [timeline.year(year) for year in range(first, scope.last_year + 1)]
    if not any(year.recorded for year in years):
        sentence = _("The chosen sources cover neither this period nor the ten years before it.")
        return Section(title, [Paragraph(sentence)])
    tallies = [
        of_counts(f"year/{year.key}", _("Year"), year.label, year.recorded)
        for year in years
        if year.recorded
    ]
    if timeline.refusal:
        blocks: list[Block] = [Note(timeline.refusal), years_chart(years)]
        return Section(title, blocks, [timeline.refusal], tallies)
    results = {
        _("Accidents against the year before"): inference.against_last_year(timeline),
        _("Accidents against the mean of earlier years"): (
            mean := inference.against_mean(timeline)
        ),
        _("Trend in accidents"): inference.trend(timeline),
    }
    blocks = [Bullets(list(dict.fromkeys(result.sentence for result in results.values())))]
    if mean:
        blocks.append(_against(mean, timeline.year(mean.year.year - 1)))
    blocks += [years_chart(years), Note(timeline.note), *_rates(timeline)]
    made = {name: result for name, result in results.items() if result}
    tests = [(name, r.p_value) for name, r in made.items() if r.p_value is not None]
    sentences = [result.sentence for result in made.values()]
    if rates := inference.exposure_rates(timeline):
        sentences.append(rates.sentence)
    if sentences and any(year.complete not in (None, year.recorded) for year in years):
        sentences.append(timeline.note)  # Or these counts would seem to contradict the totals.
    return Section(title, blocks, sentences, tallies, tests)


def _against(mean: inference.Comparison, before: inference.Year) -> Table:
    earlier = [year.complete for year in mean.earlier]
    measures = {
        "accidents": _("Accidents"),
        "deaths": _("Deaths"),
        "missing": _("Missing"),
        "injured": _("Injured"),
    }

    def value(counts: Counts | None, measure: str) -> int | None:
        return getattr(counts, measure) if counts else None

    def average(measure: str) -> Cell:
        known = [number for counts in earlier if (number := value(counts, measure)) is not None]
        return Cell(sum(known) / len(known) if known else None, format=",.1f")

    return Table(
        _("The latest full year against earlier years"),
        [
            Column(_("Measure")),
            Column(mean.year.label, ",d"),
            Column(before.label, ",d"),
            Column(_("Mean of %(years)s") % {"years": span(mean.earlier)}, ",d"),
        ],
        [
            [label, value(mean.year.complete, key), value(before.complete, key), average(key)]
            for key, label in measures.items()
        ],
        note=_(
            "One large accident can decide a year's toll, so only the count of accidents is tested."
        ),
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
    yield Heading(_("Rates"), 2)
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
