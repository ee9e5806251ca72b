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
from reports.measures import MEASURES, measure_in, toll_note
from reports.wording import fill

MOST_CELLS = 40_000


@dataclass(frozen=True)
class Crossing:
    rows: str = "type"
    columns: str = "season"
    measure: str = "accidents"

    @classmethod
    def from_query(cls, query: QueryDict) -> Self:
        named = {key: query[key] for key in ("rows", "columns") if query.get(key)}
        return cls(**named, measure=measure_in(query))  # type: ignore[arg-type]


class CrossingForm(forms.Form):
    use_required_attribute = False
    _dimensions = [(key, dimension.label) for key, dimension in DIMENSIONS.items()]

    rows = forms.ChoiceField(label=gettext_lazy("Rows"), choices=_dimensions)
    columns = forms.ChoiceField(label=gettext_lazy("Columns"), choices=_dimensions)
    measure = forms.ChoiceField(label=gettext_lazy("Count"), choices=list(MEASURES.items()))


def cross_table(selection: Selection, crossing: Crossing) -> Table:
    """With its margins. The darker a cell, the nearer it is to the largest."""
    counted = statistics.cross_table(selection, crossing.rows, crossing.columns)
    rows, columns = (_shown(m.ranked_by(crossing.measure)) for m in (counted.rows, counted.columns))
    if len(rows) * len(columns) > MOST_CELLS:
        raise ValidationError(
            _("This table is too large. Narrow the selection, or choose other rows or columns.")
        )
    largest = max((getattr(c, crossing.measure) or 0 for c in counted.cells.values()), default=0)

    def cell(counts: Counts, link: str, *, shaded: bool = False) -> Cell:
        value = getattr(counts, crossing.measure)
        shade = math.ceil(len(colours.HEAT) * value / largest) - 1 if shaded and value else None
        return Cell(
            value,
            link if counts.accidents else "",
            shade=shade,
            at_least=counts.is_lower_bound(crossing.measure),
        )

    to_cell = links_by(selection, crossing.rows, crossing.columns)
    to_row, to_column = links_by(selection, crossing.rows), links_by(selection, crossing.columns)
    down, across = counted.rows.dimension, counted.columns.dimension
    notes = list(dict.fromkeys(str(each.note) for each in (down, across) if each.note))
    if crossing.measure != "accidents":
        notes.append(_("A sum covers the accidents that record the figure; a dash is not known."))
        notes.append(toll_note(counted.rows.total, crossing.measure))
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
        note=" ".join(notes).strip(),
    )


def _shown(margin: Breakdown) -> list[Row]:
    return [row for row in margin.rows if row.key != UNKNOWN or row.counts.accidents]
