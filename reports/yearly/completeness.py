"""How often each field of the form was filled in."""

from collections.abc import Iterator, Sequence
from typing import Any

from django.db.models import CharField, Count, Field, Q, QuerySet, TextField
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from accidents.dimensions import UNKNOWN
from accidents.models import Accident, InvolvedVessel, Person
from accidents.sections import SECTIONS
from analysis.blocks import BarChart, Bars, Block, Column, Paragraph, Table
from reports.wording import fill
from reports.yearly.scope import Scope, Section

#: These are often worked out from the words of other fields, so their own tables are asked.
_FROM_GAZETTEER = ("river", "upazila", "service-route")


def section(scope: Scope) -> Section:
    if scope.has_few:
        return Section()
    accidents = scope.accidents
    chosen = accidents.values("pk")
    lead = _(
        "A table can be trusted only as far as its field was filled in. Not every field applies to "
        "every accident, so a low share is not always an omission."
    )
    placed = [
        (str(by.dimension.label), by.total.accidents - by[UNKNOWN].accidents)
        for by in (scope.by[key] for key in _FROM_GAZETTEER)
    ]
    blocks = [
        Paragraph(lead),
        *_filled(accidents, _("Fields of the accident (records: %(count)s)"), placed),
        *_filled(
            InvolvedVessel.objects.filter(accident__in=chosen),
            _("Fields of each vessel involved (records: %(count)s)"),
        ),
        *_filled(
            Person.objects.filter(accident__in=chosen),
            _("Fields of each person named (records: %(count)s)"),
        ),
    ]
    return Section(blocks)


def _fields(rows: QuerySet[Any]) -> list["Field[Any, Any]"]:
    names = [name for part in SECTIONS if part.model is rows.model for name in part.fields]
    if rows.model is Accident:
        # Of a date only the year is required, and an unticked box is not a blank.
        skipped = {"date", "declared", "river"}
        names = ["month", "day", *(name for name in names if name not in skipped)]
    return [rows.model._meta.get_field(name) for name in names]


def _count_filled(field: "Field[Any, Any]") -> Count:
    if isinstance(field, CharField | TextField):
        return Count("pk", filter=~Q((field.name, "")))
    return Count(field.name)


def _filled(
    rows: QuerySet[Any], title: str, counted: Sequence[tuple[str, int]] = ()
) -> Iterator[Block]:
    fields = _fields(rows)
    counts = rows.aggregate(all=Count("*"), **{f"n_{f.name}": _count_filled(f) for f in fields})
    if not (whole := counts["all"]):
        return
    named = [(str(capfirst(field.verbose_name)), counts[f"n_{field.name}"]) for field in fields]
    named += counted
    filled = [(name, count) for name, count in named if count]
    never = "; ".join(name for name, count in named if not count)
    table = Table(
        fill(title, count=whole),
        [Column(_("Field")), Column(_("Filled in"), ",d"), Column(_("Share"), ".0%")],
        [[name, count, count / whole] for name, count in filled],
        note=fill(_("Filled in for none: %(fields)s."), fields=never) if never else "",
    )
    bars = Bars(_("Share"), [count / whole for _name, count in filled])
    yield BarChart(table.title, [name for name, _n in filled], [bars], True, ".0%", table=table)
