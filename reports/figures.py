"""Charts of a breakdown or a timeline, for the report and for pages.

`link` gives the address of the accidents behind a row, from the row's key. `measure` is what the
bars show: "accidents", "deaths", "missing" or "injured". The maps are in `reports.maps`.
"""

from collections.abc import Sequence
from dataclasses import replace

from django.utils.dates import MONTHS_3
from django.utils.text import capfirst
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from accidents.dimensions import DIMENSIONS, UNKNOWN
from analysis.blocks import (
    Axis,
    BarChart,
    Bars,
    Cell,
    Column,
    Figure,
    KeyFigures,
    LineChart,
    Series,
    Table,
    local_digits,
)
from analysis.inference import BlackSpots, FestivalRates, FnCurve, Year
from analysis.inference.results import limited
from analysis.statistics import TOLLS, Breakdown, Counts
from analysis.vessels import Involvement
from reports.maps import area_map as district_map
from reports.measures import MEASURES, Link, bars_of, no_link, toll_note, value_of
from reports.wording import fill

__all__ = [
    "Link", "black_spot_chart", "breakdown_chart", "breakdown_table", "breakdown_title",
    "district_map", "festival_chart", "fn_chart", "involvement_chart", "key_figures", "no_link",
    "toll_columns", "toll_values", "years_chart",
]  # fmt: skip


def breakdown_title(dimension: str, measure: str = "accidents") -> str:
    return DIMENSIONS[dimension].title(MEASURES[measure])


def key_figures(total: Counts, period: str, link: str = "") -> KeyFigures:
    def toll(name: str) -> Figure:
        count, at_least = getattr(total, f"{name}_unknown"), total.is_lower_bound(name)
        unknown = ngettext(
            "Not known in %(count)s accident", "Not known in %(count)s accidents", count
        )
        note = fill(unknown, count=count) if count else ""
        if at_least:
            note = fill(_("At least this many. %(unknown)s"), unknown=note).strip()
        return Figure(str(MEASURES[name]), getattr(total, name), note=note, at_least=at_least)

    accidents = Figure(_("Accidents"), total.accidents, note=period, link=link)
    return KeyFigures([accidents, *map(toll, TOLLS)])


def toll_columns() -> list[Column]:
    labels = [_("Deaths"), _("Missing"), _("Injured"), _("Death toll not known")]
    return [Column(label, ",d") for label in labels]


def toll_values(counts: Counts | None) -> list[int | Cell | None]:
    if counts is None:
        return [None] * 4
    return [*(value_of(counts, toll) for toll in TOLLS), counts.deaths_unknown]


def breakdown_table(
    breakdown: Breakdown, link: Link = no_link, measure: str = "accidents"
) -> Table:
    def values(counts: Counts) -> list[float | Cell | None]:
        whole = breakdown.total.accidents
        return [counts.accidents, counts.accidents / whole if whole else None, *toll_values(counts)]

    dimension, rows = breakdown.dimension, breakdown.ranked_by(measure).rows
    unknown = dimension.unknown_note if breakdown[UNKNOWN].accidents else ""
    return Table(
        breakdown_title(dimension.key, measure),
        [
            Column(str(dimension.label)),
            Column(_("Accidents"), ",d"),
            Column(_("Share") if measure == "accidents" else _("Share of accidents"), ".1%"),
            *toll_columns(),
        ],
        [[local_digits(row.label), *values(row.counts)] for row in rows],
        total=[_("Total"), *values(breakdown.total)],
        links=[link(row.key) if row.counts.accidents else "" for row in rows],
        note=_joined(dimension.note, unknown, toll_note(breakdown.total, measure)),
    )


def breakdown_chart(
    breakdown: Breakdown, link: Link = no_link, measure: str = "accidents", most: int | None = None
) -> BarChart:
    """A bar a row, or for months and hours a column each, with the whole table.

    With `most`, no more than that many rows have a bar, besides "not recorded".
    """
    table = breakdown_table(breakdown, link, measure)
    *rows, unknown = breakdown.ranked_by(measure).rows
    key, note = breakdown.dimension.key, table.note
    in_columns = key in ("month", "hour")
    if in_columns:
        names = [
            str(capfirst(MONTHS_3[int(row.key)])) if key == "month" else local_digits(row.key)
            for row in rows
        ]
        if count := unknown.counts.accidents:
            note = _joined(fill(_("Not recorded, and so not drawn: %(count)s."), count=count), note)
    else:
        if most and len(rows) > most:
            cut = fill(_("The first %(most)s of %(all)s are drawn."), most=most, all=len(rows))
            rows, note = rows[:most], _joined(cut, note)
        rows.append(unknown)
        names = [row.label for row in rows]
    links = [link(row.key) if row.counts.accidents else "" for row in rows]
    bars = bars_of((row.counts for row in rows), measure, links)
    return BarChart(table.title, names, [bars], not in_columns, note=note, table=table)


def years_chart(
    years: Sequence[Year], link: Link = no_link, measure: str = "accidents"
) -> BarChart:
    """A bar a year. A year outside the sources' coverage is a gap."""
    labels = [year.label for year in years]
    counts = [year.recorded.accidents if year.recorded else None for year in years]
    links = [link(year.key) if count else "" for year, count in zip(years, counts, strict=True)]
    # Deaths come many at a time, so they are not a Poisson count.
    intervals = [year.interval if measure == "accidents" else None for year in years]
    columns = [Column(_("Year")), Column(_("Accidents"), ",d"), *toll_columns()]
    rows: list[list[str | float | Cell | None]] = [
        [label, count, *toll_values(year.recorded)]
        for label, count, year in zip(labels, counts, years, strict=True)
    ]
    notes = [_("A year that no source covers is a gap, not a zero.")] if None in counts else []
    bars = bars_of((year.recorded for year in years), measure, links)
    if any(intervals):
        bars = replace(bars, intervals=intervals)
        notes.append(_("Whiskers are exact 95% Poisson intervals for the yearly rate."))
        columns[2:2] = [Column(_("Lower limit"), ",.1f"), Column(_("Upper limit"), ",.1f")]
        for row, interval in zip(rows, intervals, strict=True):
            row[2:2] = interval or (None, None)
    title = _("Recorded accidents, year by year")
    if measure != "accidents":
        title = breakdown_title("year", measure)
    table = Table(title, columns, rows, links=links)
    return BarChart(title, labels, [bars], note=" ".join(notes), table=table)


def involvement_chart(
    involvement: Involvement, link: Link = no_link, measure: str = "accidents"
) -> BarChart:
    """Each type of vessel wherever it was involved, beside the accidents in which it was first."""
    *rows, unknown = involvement.rows
    rows.sort(key=lambda row: -(getattr(row.counts, measure) or 0))
    rows += [unknown] if unknown.counts.accidents else []
    links = [link(row.key) for row in rows]
    total = involvement.total
    overlap = _(
        "An accident stands under each type of vessel that it involved, so only the columns of "
        "first vessels and of vessels add up to the total."
    )
    labels = [_("Accidents"), _("As the first vessel"), _("Vessels involved")]
    table = Table(
        fill(_("%(measure)s by any vessel involved"), measure=MEASURES[measure]),
        [Column(_("Vessel type")), *(Column(label, ",d") for label in labels), *toll_columns()],
        [
            [r.label, r.counts.accidents, r.as_first, r.vessels, *toll_values(r.counts)]
            for r in rows
        ],
        [_("Total"), total.accidents, total.accidents, involvement.vessels, *toll_values(total)],
        links,
        _joined(overlap, toll_note(total, measure)),
    )
    series = [bars_of((row.counts for row in rows), measure, links)]
    if measure == "accidents":
        first = Bars(_("As the first vessel"), [row.as_first for row in rows])
        series = [replace(series[0], name=_("As any vessel")), first]
    names = [row.label for row in rows]
    note = _("An accident stands under the type of each of its vessels, so rows do not add up.")
    note = _joined(note, toll_note(total, measure))
    return BarChart(table.title, names, series, horizontal=True, note=note, table=table)


def black_spot_chart(ranking: BlackSpots, link: Link = no_link) -> BarChart:
    spots = ranking.spots
    links = [link(spot.key) for spot in spots]
    limits = [Column(_("Lower limit"), ",.1f"), Column(_("Upper limit"), ",.1f")]
    table = Table(
        _("Black spots: the stretches with the most accidents"),
        [Column(_("Stretch")), Column(_("Accidents"), ",d"), *limits, Column(_("Deaths"), ",d")],
        [[s.label, s.counts.accidents, *s.interval, value_of(s.counts, "deaths")] for s in spots],
        links=links,
        note=_joined(_("The limits are exact 95% Poisson intervals."), ranking.note),
    )
    bars = bars_of((spot.counts for spot in spots), "accidents", links)
    bars = replace(bars, intervals=[spot.interval for spot in spots])
    names = [spot.label for spot in spots]
    return BarChart(table.title, names, [bars], horizontal=True, note=table.note, table=table)


def festival_chart(rates: FestivalRates) -> BarChart:
    names, per_100 = [row.label for row in rates.rows], [row.per_100_days for row in rates.rows]
    label = _("Accidents per 100 days")
    counts = [Column(_("Number of days"), ",d"), Column(_("Accidents"), ",d")]
    figures = [Column(name, ",.1f") for name in (label, _("Lower limit"), _("Upper limit"))]
    table = Table(
        _("Accidents per 100 days, around Eid and on other days"),
        [Column(_("Days around Eid")), *counts, *figures],
        [
            [row.label, row.days, rate.count, rate.value, rate.low, rate.high]
            for row, rate in zip(rates.rows, per_100, strict=True)
        ],
        note=limited(_("The limits are exact 95% Poisson intervals."), rates.only_in),
    )
    bars = Bars(label, [rate.value for rate in per_100], [(r.low, r.high) for r in per_100])
    return BarChart(table.title, names, [bars], True, ",.1f", note=table.note, table=table)


def fn_chart(curve: FnCurve) -> LineChart:
    criteria = [Series(line.name, line.points, "dashed") for line in curve.criteria]
    return LineChart(
        _("How often an accident kills N people or more (F-N curve)"),
        [Series(_("Recorded accidents"), curve.points, "steps"), *criteria],
        Axis(_("Deaths in one accident, N"), log=True),
        Axis(_("Accidents a year with N or more deaths"), ".3g", log=True),
    )


def _joined(*sentences: object) -> str:
    return " ".join(filter(None, map(str, sentences)))
