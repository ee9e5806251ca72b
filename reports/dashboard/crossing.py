"""The cross-table of any two dimensions."""

import math
from dataclasses import dataclass
from typing import Self

from django import forms
from django.core.exceptions import ValidationError
from django.http import QueryDict
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from accidents.dimensions import DIMENSIONS, UNKNOWN
from accidents.selection import Selection
from analysis import statistics
from analysis.blocks import Cell, Column, Table, colours, local_digits
from analysis.statistics import Breakdown, Counts, Row
from reports.dashboard.links import accidents_link, links_by
from reports.wording import fill

MEASURES = {
    "accidents": gettext_lazy("Accidents"),
    "deaths": gettext_lazy("Deaths"),
    "missing": gettext_lazy("Missing"),
    "injured": gettext_lazy("Injured"),
}


@dataclass(frozen=True)
class Crossing:
    rows: str = "type"
    columns: str = "season"
    measure: str = "accidents"

    @classmethod
    def from_query(cls, query: QueryDict) -> Self:
        crossing = cls(**{key: query[key] for key in cls.__match_args__ if query.get(key)})  # type: ignore[arg-type]
        if crossing.measure not in MEASURES:
            raise ValidationError(
                _("“%(measure)s” cannot be counted; choose from %(known)s.")
                % {"measure": crossing.measure, "known": ", ".join(MEASURES)}
            )
        return crossing


class CrossingForm(forms.Form):
    use_required_attribute = False
    _dimensions = [(key, dimension.label) for key, dimension in DIMENSIONS.items()]

    rows = forms.ChoiceField(label=gettext_lazy("Rows"), choices=_dimensions)
    columns = forms.ChoiceField(label=gettext_lazy("Columns"), choices=_dimensions)
    measure = forms.ChoiceField(label=gettext_lazy("Count"), choices=list(MEASURES.items()))


def cross_table(selection: Selection, crossing: Crossing) -> Table:
    """With its margins. The darker a cell, the nearer it is to the largest."""
    counted = statistics.cross_table(selection, crossing.rows, crossing.columns)
    rows, columns = _shown(counted.rows), _shown(counted.columns)
    largest = max((getattr(c, crossing.measure) or 0 for c in counted.cells.values()), default=0)

    def cell(counts: Counts, link: str, *, shaded: bool = False) -> Cell:
        value = getattr(counts, crossing.measure)
        shade = math.ceil(len(colours.HEAT) * value / largest) - 1 if shaded and value else None
        return Cell(value, link if counts.accidents else "", shade=shade)

    to_cell = links_by(selection, crossing.rows, crossing.columns)
    to_row, to_column = links_by(selection, crossing.rows), links_by(selection, crossing.columns)
    down, across = counted.rows.dimension, counted.columns.dimension
    notes = []
    if down.of_vessel or across.of_vessel:
        notes.append(_("Counts accidents, not vessels: each stands under its first vessel."))
    if crossing.measure != "accidents":
        notes.append(_("A sum covers the accidents that record the figure; a dash is not known."))
    title = _("%(measure)s: %(rows)s × %(columns)s")
    return Table(
        fill(title, measure=MEASURES[crossing.measure], rows=down.label, columns=across.label),
        [
            Column(str(down.label)),
            *(Column(local_digits(column.label), ",d") for column in columns),
            Column(_("Total"), ",d"),
        ],
        [
            [
                local_digits(row.label),
                *(
                    cell(counted[row.key, column.key], to_cell(row.key, column.key), shaded=True)
                    for column in columns
                ),
                cell(row.counts, to_row(row.key)),
            ]
            for row in rows
        ],
        total=[
            _("Total"),
            *(cell(column.counts, to_column(column.key)) for column in columns),
            cell(counted.rows.total, accidents_link(selection)),
        ],
        note=" ".join(notes),
    )


def _shown(margin: Breakdown) -> list[Row]:
    return [row for row in margin.rows if row.key != UNKNOWN or row.counts.accidents]
