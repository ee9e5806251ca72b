"""Several measures by year, in one table."""

from collections import defaultdict
from typing import Any

from django.db.models import Count, Q
from django.utils.translation import gettext as _

from accidents.choices import Severity
from accidents.dimensions import DIMENSIONS, NOT_RECORDED, UNKNOWN
from analysis.blocks import Cell, Column, Table
from analysis.inference import Year
from analysis.statistics import Counts, totals
from reports.dashboard.links import accidents_link, links_by
from reports.dashboard.reading import Reading
from reports.figures import toll_columns, toll_values

_OTHERS = ("fatal", "very_serious", "involved")


def measures_by_year(reading: Reading) -> Table:
    selection, total = reading.selection, reading.survey.total
    dimension = DIMENSIONS["fiscal-year" if selection.fiscal else "year"]
    by_year = selection.accidents().order_by().values(value=dimension.expression)
    others: dict[int | None, dict[str, Any]] = defaultdict(dict)
    for group in [
        *by_year.annotate(
            fatal=Count("deaths", filter=Q(deaths__gt=0)),
            very_serious=Count("severity", filter=Q(severity=Severity.VERY_SERIOUS)),
        ),
        *by_year.annotate(involved=Count("vessels")),
    ]:
        others[group["value"]] |= group
    link = links_by(selection, dimension.key)

    def row(key: str, counts: Counts, years: list[int | None]) -> list[Cell | int | None]:
        address = (link(key) if key else accidents_link(selection)) if counts.accidents else ""
        sums = (sum(others[year].get(name, 0) for year in years) for name in _OTHERS)
        return [Cell(counts.accidents, address), *sums, *toll_values(counts)]

    rows: list[list[Cell | str | int | None]] = [
        [year.label, *row(year.key, year.recorded, [year.year]), _standing(year)]
        for year in reversed(reading.timeline.years)
        if year.recorded
    ]
    if None in others:
        undated = selection.narrowed(dimension.key, UNKNOWN)
        rows.append([str(NOT_RECORDED), *row(UNKNOWN, totals(undated), [None]), ""])
    labels = [_("Accidents"), _("With a death"), _("Very serious"), _("Vessels involved")]
    gaps = _("A year that is not listed has no record, and no source is complete for it.")
    return Table(
        _("The figures year by year"),
        [
            Column(str(dimension.label)),
            *(Column(label, ",d") for label in labels),
            *toll_columns(),
            Column(_("The count is")),
        ],
        rows,
        [_("Total"), *row("", total, list(others)), ""],
        note=gaps,
    )


def _standing(year: Year) -> str:
    if year.complete:
        return _("Complete")
    return _("Not known to be complete") if year.is_over else _("Still running")
