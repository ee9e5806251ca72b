"""Every vessel of an accident, where the dimensions count only the first."""

from dataclasses import dataclass
from typing import Any

from django.db.models import Case, Exists, F, IntegerField, OuterRef, Q, When
from django.db.models.functions import Coalesce

from accidents.dimensions import DIMENSIONS, UNKNOWN
from accidents.models import InvolvedVessel
from accidents.selection import INVOLVING, Selection
from analysis.statistics import Counts, count_groups, for_joining, provenance, rows_of, totals


@dataclass(frozen=True)
class Involved:
    """One type of vessel."""

    key: str
    label: str
    #: Of the accidents with at least one such vessel. Each counts once, however many it had.
    counts: Counts
    #: In how many of those it was the first vessel.
    as_first: int
    vessels: int


@dataclass(frozen=True)
class Involvement:
    """An accident with vessels of two types is in two rows, so only `vessels` adds up."""

    rows: list[Involved]
    total: Counts

    @property
    def vessels(self) -> int:
        return sum(row.vessels for row in self.rows)


def involvement(selection: Selection, total: Counts | None = None) -> Involvement:
    """By type, the most often involved first. Give the selection's `total` if it is at hand."""
    from analysis.columns import sum_by  # loads NumPy

    accidents, total = selection.accidents().order_by(), total or totals(selection)
    joined = for_joining(accidents).annotate(
        kind=Coalesce("vessels__vessel_type", 0, output_field=IntegerField()),
        nth=F("vessels__position"),
    )
    same_before = InvolvedVessel.objects.alias(
        kind=Coalesce("vessel_type", 0, output_field=IntegerField())
    ).filter(accident=OuterRef("pk"), position__lt=OuterRef("nth"), kind=OuterRef("kind"))
    once = joined.filter(Q(nth=None) | Q(nth=1) | ~Exists(same_before))
    types = DIMENSIONS["vessel-type"]
    rows = rows_of(types, count_groups(once, value=F("kind")))
    key_of = {category.values[0]: category.key for category in types.categories()}
    vessels = InvolvedVessel.objects.filter(accident__in=accidents.values("pk")).order_by()
    is_first = Case(When(position=1, then=1), default=0)
    numbers = sum_by(vessels, Coalesce("vessel_type", 0, output_field=IntegerField()), is_first)
    counted = {key_of.get(kind, UNKNOWN): number for kind, number, _first in numbers}
    first = {key_of[kind]: int(number) for kind, _all, number in numbers if kind}
    first[UNKNOWN] = total.accidents - sum(first.values())
    return Involvement(
        [
            Involved(r.key, r.label, r.counts, first.get(r.key, 0), counted.get(r.key, 0))
            for r in rows
        ],
        total,
    )


def involvement_json(selection: Selection) -> dict[str, Any]:
    """As `statistics_json`, for `--by involving`."""
    table = involvement(selection)
    rows = [
        {"key": row.key, "label": row.label, "as_first": row.as_first, "vessels": row.vessels}
        | row.counts.as_json()
        for row in table.rows
    ]
    total = table.total.as_json() | {"as_first": table.total.accidents, "vessels": table.vessels}
    return {"by": INVOLVING, "rows": rows, "total": total, **provenance(selection).as_json()}
