"""Charts of a breakdown or a timeline, for the report and for pages.

`link` gives the address of the accidents behind a row, from the row's key.
"""

from collections.abc import Callable, Sequence

from django.utils.dates import MONTHS_3
from django.utils.text import capfirst
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from accidents.dimensions import DIMENSIONS, UNKNOWN
from accidents.geography import district_outlines
from accidents.models import District
from analysis.blocks import (
    Area,
    Axis,
    BarChart,
    Bars,
    Column,
    Figure,
    KeyFigures,
    LineChart,
    Map,
    Marker,
    Series,
    Table,
)
from analysis.inference import FnCurve, Year
from analysis.statistics import Breakdown, Counts
from reports.wording import fill

Link = Callable[[str], str]


def no_link(key: str) -> str:
    return ""


def breakdown_title(dimension: str) -> str:
    return DIMENSIONS[dimension].title()


def key_figures(total: Counts, period: str, link: str = "") -> KeyFigures:
    def unknown_in(count: int) -> str:
        note = ngettext(
            "Not known in %(count)s accident", "Not known in %(count)s accidents", count
        )
        return fill(note, count=count) if count else ""

    return KeyFigures(
        [
            Figure(_("Accidents"), total.accidents, note=period, link=link),
            Figure(_("Deaths"), total.deaths, note=unknown_in(total.deaths_unknown)),
            Figure(_("Missing"), total.missing, note=unknown_in(total.missing_unknown)),
            Figure(_("Injured"), total.injured, note=unknown_in(total.injured_unknown)),
        ]
    )


def toll_columns() -> list[Column]:
    labels = [_("Deaths"), _("Missing"), _("Injured"), _("Death toll not known")]
    return [Column(label, ",d") for label in labels]


def toll_values(counts: Counts | None) -> list[int | None]:
    if counts is None:
        return [None] * 4
    return [counts.deaths, counts.missing, counts.injured, counts.deaths_unknown]


def breakdown_table(breakdown: Breakdown, link: Link = no_link) -> Table:
    def values(counts: Counts) -> list[float | None]:
        whole = breakdown.total.accidents
        return [counts.accidents, counts.accidents / whole if whole else None, *toll_values(counts)]

    dimension = breakdown.dimension
    vessel_note = _("Counts accidents, not vessels: each stands under its first vessel.")
    return Table(
        breakdown_title(dimension.key),
        [
            Column(str(dimension.label)),
            Column(_("Accidents"), ",d"),
            Column(_("Share"), ".1%"),
            *toll_columns(),
        ],
        [[row.label, *values(row.counts)] for row in breakdown.rows],
        total=[_("Total"), *values(breakdown.total)],
        links=[link(row.key) if row.counts.accidents else "" for row in breakdown.rows],
        note=vessel_note if dimension.of_vessel else "",
    )


def breakdown_chart(breakdown: Breakdown, link: Link = no_link) -> BarChart:
    """A bar a row, or for months a column a month, with the whole table."""
    table = breakdown_table(breakdown, link)
    by_month = breakdown.dimension.key == "month"
    rows = [row for row in breakdown.rows if not (by_month and row.key == UNKNOWN)]
    bars = Bars(
        _("Accidents"), [row.counts.accidents for row in rows], links=table.links[: len(rows)]
    )
    names = [str(capfirst(MONTHS_3[int(row.key)])) if by_month else row.label for row in rows]
    return BarChart(table.title, names, [bars], not by_month, note=table.note, table=table)


def district_map(
    by_district: Breakdown, link: Link = no_link, markers: Sequence[Marker] = ()
) -> Map:
    outlines = district_outlines()
    counts = {row.key: row.counts.accidents for row in by_district.rows}
    areas = [
        Area(
            str(district),
            outlines.get(district.pcode, []),
            counts.get(district.slug, 0),
            link(district.slug) if counts.get(district.slug) else "",
        )
        for district in District.objects.all()
    ]
    note = _(
        "Accidents with no recorded district, which are not shaded: %(count)s. Outlines are "
        "simplified, from the Bangladesh Bureau of Statistics and OCHA."
    )
    return Map(
        _("Map of accidents by district"),
        areas,
        markers,
        value_label=_("Recorded accidents"),
        marker_label=_("Position of an accident"),
        note=fill(note, count=counts[UNKNOWN]),
    )


def years_chart(years: Sequence[Year], link: Link = no_link) -> BarChart:
    """Accidents a year. A year outside the sources' coverage is a gap."""
    labels = [year.label for year in years]
    counts = [year.recorded.accidents if year.recorded else None for year in years]
    links = [link(year.key) if count else "" for year, count in zip(years, counts, strict=True)]
    # An interval belongs to the complete count, so it cannot stand on a bar that counts more.
    intervals = [year.interval if year.complete == year.recorded else None for year in years]
    columns = [Column(_("Year")), Column(_("Accidents"), ",d"), *toll_columns()]
    rows: list[list[str | float | None]] = [
        [label, count, *toll_values(year.recorded)]
        for label, count, year in zip(labels, counts, years, strict=True)
    ]
    notes = [_("A year that no source covers is a gap, not a zero.")] if None in counts else []
    if any(intervals):
        notes.append(_("Whiskers are exact 95% Poisson intervals for the yearly rate."))
        columns[2:2] = [Column(_("Lower limit"), ",.1f"), Column(_("Upper limit"), ",.1f")]
        for row, interval in zip(rows, intervals, strict=True):
            row[2:2] = interval or (None, None)
    title = _("Recorded accidents, year by year")
    bars = Bars(_("Accidents"), counts, intervals if any(intervals) else (), links)
    table = Table(title, columns, rows, links=links)
    return BarChart(title, labels, [bars], note=" ".join(notes), table=table)


def fn_chart(curve: FnCurve) -> LineChart:
    criteria = [Series(line.name, line.points, "dashed") for line in curve.criteria]
    return LineChart(
        _("How often an accident kills N people or more (F-N curve)"),
        [Series(_("Recorded accidents"), curve.points, "steps"), *criteria],
        Axis(_("Deaths in one accident, N"), log=True),
        Axis(_("Accidents a year with N or more deaths"), ".3g", log=True),
    )
