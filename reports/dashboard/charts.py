"""The dashboard's charts. Each builder gives a chart, or a sentence on why there is none."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from typing import Any
from urllib.parse import urlencode

from django.db.models import F
from django.urls import reverse
from django.utils.translation import gettext as _

from accidents.choices import AccidentType
from accidents.dates import PartialDate
from accidents.dimensions import DIMENSIONS, UNKNOWN
from accidents.models import Accident
from accidents.selection import INVOLVING, Selection
from analysis import inference, published
from analysis.blocks import (
    BarChart,
    Bars,
    Column,
    LineChart,
    Map,
    Marker,
    Paragraph,
    Table,
    local_digits,
)
from analysis.causes import cause_weights
from analysis.statistics import TOLLS, Breakdown, Counts, count_groups
from analysis.vessels import involvement
from reports import figures, maps
from reports.casework import action
from reports.dashboard.links import accidents_link, links_by
from reports.dashboard.reading import Reading
from reports.dashboard.years import measures_by_year
from reports.measures import MEASURES, bars_of, value_of
from reports.wording import fill

Drawn = BarChart | LineChart | Map
YEARS_SHOWN = 11
MOST_DOTS = 300  # more would hide the districts under them
MOST_BARS = 15


@dataclass(frozen=True)
class Chart:
    build: Callable[[Reading], Drawn | Table | Paragraph]
    #: The breakdown that it needs, so that a page can read all of its own in one pass.
    dimension: str | Callable[[Selection], str] = ""
    is_published: bool = False

    def dimensions(self, selection: Selection) -> list[str]:
        key = self.dimension(selection) if callable(self.dimension) else self.dimension
        return [key] if key else []


def _unrecorded(breakdown: Breakdown) -> Paragraph | None:
    if breakdown[UNKNOWN].accidents < breakdown.total.accidents:
        return None
    sentence = _("%(field)s: not recorded for any of these accidents.")
    return Paragraph(fill(sentence, field=breakdown.dimension.label))


def _by(dimension: str, reading: Reading) -> BarChart | Paragraph:
    breakdown, link = reading.survey.by[dimension], links_by(reading.selection, dimension)
    most = MOST_BARS if dimension in ("upazila", "river", "stretch", "service-route") else None
    return _unrecorded(breakdown) or figures.breakdown_chart(breakdown, link, reading.measure, most)


def _involvement(reading: Reading) -> BarChart:
    selection = reading.selection
    counted = involvement(selection, reading.survey.total)
    start = accidents_link(replace(selection, involving=()))

    def link(key: str) -> str:
        # A list can ask for one type or another, but not for one type and another.
        is_possible = key in selection.involving or not selection.involving
        return f"{start}&{urlencode({INVOLVING: key})}" if is_possible else ""

    return figures.involvement_chart(counted, link, reading.measure)


def _black_spots(reading: Reading) -> BarChart | Paragraph:
    ranking = inference.black_spots(reading.timeline, reading.survey)
    if isinstance(ranking, inference.Untested):
        return Paragraph(ranking.sentence)
    if reading.measure != "accidents":  # people die many at a time, so there is no interval
        chart = _by("stretch", reading)
        return (
            replace(chart, note=f"{ranking.note} {chart.note}")
            if isinstance(chart, BarChart)
            else chart
        )
    return figures.black_spot_chart(ranking, links_by(reading.selection, "stretch"))


def _eid_rates(reading: Reading) -> BarChart | Paragraph:
    rates = inference.festival_rates(reading.timeline, reading.survey)
    if isinstance(rates, inference.Untested):
        return Paragraph(_("Eid cannot be compared with other days here. The reason is above."))
    return figures.festival_chart(rates)


def _stretch_map(reading: Reading) -> Map | Paragraph:
    breakdown, selection = reading.survey.by["stretch"], reading.selection
    return _unrecorded(breakdown) or maps.stretch_map(
        breakdown, links_by(selection, "stretch"), measure=reading.measure, selection=selection
    )


def _years(reading: Reading) -> BarChart | Paragraph:
    """A short period stands after the years before it, as in the yearly report."""
    period, selection = reading.timeline.years, reading.selection
    if not period:
        return Paragraph(_("The chosen sources cover no year."))
    start = period[0].year
    before = [reading.timeline.year(y) for y in range(period[-1].year + 1 - YEARS_SHOWN, start)]
    if not any(year.recorded for year in before):
        before = []
    any_year = replace(selection, first_year=None, last_year=None)
    link = links_by(any_year, "fiscal-year" if selection.fiscal else "year")
    chart = figures.years_chart([*before, *period], link, reading.measure)
    if before:
        note = _("The years before %(year)s are shown for comparison.")
        return replace(chart, note=f"{fill(note, year=period[0].label)} {chart.note}")
    return chart


def _map(reading: Reading) -> Map:
    placed = reading.selection.accidents().filter(latitude__isnull=False)
    # In the counting index's own order, so that only the rows that are drawn are read.
    latest = placed.order_by("-year", F("month").desc(nulls_last=True), "-date_key", "-pk")
    keys = list(latest.values_list("pk", flat=True)[: MOST_DOTS + 1])
    dots = list(_dots(keys[:MOST_DOTS], named=reading.names_accidents))
    selection, by = reading.selection, maps.area_dimension(reading.selection)
    chart = maps.area_map(
        reading.survey.by[by],
        links_by(selection, by),
        dots,
        measure=reading.measure,
        selection=selection,
    )
    if len(keys) > MOST_DOTS:
        note = _("Dots mark only the latest %(count)s accidents that have a position.")
    elif keys:
        note = _("Accidents with a recorded position, shown as dots: %(count)s.")
    else:
        note = _("None of these accidents has a recorded position, so there are no dots.")
    return replace(chart, note=f"{fill(note, count=len(chart.markers))} {chart.note}")


def _dots(keys: list[int], *, named: bool) -> Iterator[Marker]:
    types = {value: str(label) for value, label in AccidentType.choices}
    rows: Iterable[tuple[Any, ...]] = Accident.objects.filter(pk__in=keys).values_list(
        "pk", "longitude", "latitude", "type", "year", "month", "day"
    )
    start = reverse("accidents:list")
    for pk, longitude, latitude, type_, *date in rows:
        name = link = ""
        if named:
            when = local_digits(str(PartialDate(*date)))
            name, link = ", ".join(filter(None, [when, types.get(type_)])), f"{start}{pk}/"
        yield Marker((longitude, latitude), name, link, radius=2.5)


def _causes(reading: Reading) -> BarChart | Paragraph:
    selection = reading.selection
    weights = sorted(cause_weights(selection.accidents()), key=lambda entry: -entry.accidents)
    if not weights:
        return Paragraph(_("None of these accidents has coded causes."))
    counts, measure = {e.cause.pk: Counts(e.accidents) for e in weights}, reading.measure
    title, tolls = _("The most frequent causes"), [measure] if measure in TOLLS else []
    if tolls:
        groups = count_groups(selection.accidents(), value=F("causes__cause"))
        counts = {group["value"]: Counts.of([group]) for group in groups}
        weights.sort(key=lambda entry: -(getattr(counts[entry.cause.pk], measure) or 0))
        title = fill(_("%(measure)s in accidents with each cause"), measure=MEASURES[measure])
    # A list can ask for one cause or another, but not for one cause and another.
    links = [
        accidents_link(replace(selection, causes=[entry.cause.code]))
        if entry.cause.code in selection.causes or not selection.causes
        else ""
        for entry in weights
    ]
    table = Table(
        title,
        [
            *(Column(_("Cause")), Column(_("Accidents"), ",d")),
            *(Column(str(MEASURES[toll]), ",d") for toll in tolls),
            *(Column(_("Weight"), ",.1f"), Column(_("Group"))),
        ],
        [
            [
                *(str(entry.cause), entry.accidents),
                *(value_of(counts[entry.cause.pk], toll) for toll in tolls),
                *(entry.weight, entry.cause.get_group_display()),
            ]
            for entry in weights
        ],
        links=links,
        note=_("An accident with several causes is counted under each, but weighs 1 in all."),
    )
    drawn = weights[:MOST_BARS]
    bars = bars_of((counts[entry.cause.pk] for entry in drawn), measure, links[:MOST_BARS])
    names = [str(entry.cause) for entry in drawn]
    return BarChart(table.title, names, [bars], horizontal=True, note=table.note, table=table)


def _fn(reading: Reading) -> LineChart | Paragraph:
    curve = inference.fn_curve(reading.timeline)
    if isinstance(curve, inference.Untested):
        return Paragraph(fill(_("F-N curve: %(reason)s"), reason=curve.sentence))
    return replace(figures.fn_chart(curve), note=curve.sentence)


def _published(dimension: str, reading: Reading) -> BarChart:
    printed, label = published.published_table(dimension), str(DIMENSIONS[dimension].label)
    title = fill(_("%(dimension)s, as published for 1981–2018"), dimension=label)
    shares = [None if row.percent is None else row.percent / 100 for row in printed.rows]
    counts = [row.accidents for row in printed.rows]
    names = [row.label for row in printed.rows]
    table = Table(
        title,
        [Column(label), Column(_("Accidents"), ",d"), Column(_("Share"), ".1%")],
        list(zip(names, counts, shares, strict=True)),
        note=printed.note,
    )
    bars, style = Bars(_("Accidents"), counts), ",d"
    if None in counts:
        bars, style = Bars(_("Share"), shares), ".0%"
    return BarChart(title, names, [bars], True, style, note=printed.note, table=table)


CHARTS = {
    "years": Chart(_years),
    "by-year": Chart(measures_by_year),
    "action-taken": Chart(lambda reading: action.table_by_year(reading.selection)),
    "map": Chart(_map, maps.area_dimension),
    "stretch-map": Chart(_stretch_map, "stretch"),
    "black-spots": Chart(_black_spots, "stretch"),
    "eid-rates": Chart(_eid_rates, "festival"),
    "involving": Chart(_involvement),
    "causes": Chart(_causes),
    "fn-curve": Chart(_fn),
    **{key: Chart(partial(_by, key), key) for key, d in DIMENSIONS.items() if not d.category_named},
    **{
        f"published-{key}": Chart(partial(_published, key), is_published=True)
        for key in ("type", "division", "route", "vessel-group", "tonnage")
    },
}
