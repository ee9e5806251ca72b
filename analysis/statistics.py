"""Counts of accidents and casualties. Every page, file and API response counts through here."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, fields, replace
from typing import Any, Self

from django.core.exceptions import ValidationError
from django.db import connection
from django.db.models import BigIntegerField, Count, F, IntegerField, QuerySet, Sum
from django.db.models.expressions import Combinable
from django.db.models.functions import Cast, Coalesce
from django.utils.translation import gettext as _

from accidents.basis import Basis
from accidents.dimensions import DIMENSIONS, NOT_RECORDED, UNKNOWN, Category, Dimension
from accidents.models import Accident
from accidents.selection import Selection
from analysis.provenance import Provenance as Provenance
from analysis.provenance import provenance_of

TOLLS = ("deaths", "missing", "injured")
_AGGREGATES = {
    "n": Count("*"),
    **{f"{toll}_sum": Sum(toll) for toll in TOLLS},
    **{f"{toll}_known": Count(toll) for toll in TOLLS},
    **{f"{toll}_bounds": Sum(Cast(f"{toll}_at_least", IntegerField())) for toll in TOLLS},
}


@dataclass(frozen=True)
class Counts:
    """A toll sums the accidents that record it, and is None if there are some and none does."""

    accidents: int = 0
    deaths: int | None = 0
    missing: int | None = 0
    injured: int | None = 0
    #: In how many of the accidents each toll is not known.
    deaths_unknown: int = 0
    missing_unknown: int = 0
    injured_unknown: int = 0
    #: In how many of them each toll is a lower bound, which makes the sum one too.
    deaths_at_least: int = 0
    missing_at_least: int = 0
    injured_at_least: int = 0

    @classmethod
    def of(cls, groups: Iterable[dict[str, Any]]) -> Self:
        groups = list(groups)
        accidents = sum(group["n"] for group in groups)
        tolls: dict[str, Any] = {}
        for toll in TOLLS:
            known = sum(group[f"{toll}_known"] for group in groups)
            total = sum(group[f"{toll}_sum"] or 0 for group in groups)
            tolls[toll] = total if known or not accidents else None
            tolls[f"{toll}_unknown"] = accidents - known
            tolls[f"{toll}_at_least"] = sum(group[f"{toll}_bounds"] or 0 for group in groups)
        return cls(accidents, **tolls)

    def is_lower_bound(self, measure: str) -> bool:
        """Whether some accident's own figure was given as "at least"."""
        return measure in TOLLS and bool(getattr(self, f"{measure}_at_least"))

    def as_json(self) -> dict[str, int | None]:
        return {field.name: getattr(self, field.name) for field in fields(self)}


@dataclass(frozen=True)
class Row:
    key: str
    label: str
    counts: Counts


@dataclass(frozen=True)
class Breakdown:
    """Accidents by one dimension. The last row is "not recorded", and the rows sum to the total."""

    dimension: Dimension
    rows: list[Row]
    total: Counts

    def ranked_by(self, measure: str) -> "Breakdown":
        """With the most deaths first, for example. Months and the like keep their own order."""
        if not self.dimension.is_ranked:
            return self
        *rows, unknown = self.rows
        rows.sort(key=lambda row: -(getattr(row.counts, measure) or 0))
        return replace(self, rows=[*rows, unknown])

    def __getitem__(self, key: str) -> Counts:
        return next((row.counts for row in self.rows if row.key == key), Counts())


@dataclass(frozen=True)
class CrossTable:
    """Accidents by two dimensions. `rows` and `columns` are its margins."""

    rows: Breakdown
    columns: Breakdown
    cells: dict[tuple[str, str], Counts]

    def __getitem__(self, keys: tuple[str, str]) -> Counts:
        return self.cells.get(keys, Counts())


@dataclass(frozen=True)
class Survey:
    by: dict[str, Breakdown]
    total: Counts
    provenance: Provenance
    #: The same accidents by source `of`, year `y` and month `m`, which a `Timeline` can take over.
    months: Sequence[dict[str, Any]] = ()


def totals(selection: Selection) -> Counts:
    return Counts.of([selection.accidents().aggregate(**_AGGREGATES)])


def breakdown(selection: Selection, by: str) -> Breakdown:
    dimension = dimension_named(by)
    groups = count_groups(_accidents(selection, [dimension]), value=dimension.expression)
    return Breakdown(dimension, rows_of(dimension, groups), Counts.of(groups))


def breakdowns(selection: Selection, keys: Iterable[str]) -> dict[str, Breakdown]:
    return survey(selection, keys).by


def survey(selection: Selection, keys: Iterable[str]) -> Survey:
    """Several breakdowns, the total and the sources, from one reading of the register."""
    from analysis.columns import count_each  # loads NumPy

    dimensions = [dimension_named(key) for key in keys]
    basis = selection.basis()
    source = Cast(basis.credited_source, BigIntegerField())
    month = source * 1_000_000 + F("year") * 100 + Coalesce("month", 0)
    columns = [(dimension, dimension.expression) for dimension in dimensions]
    accidents = _accidents(selection, dimensions, basis)
    groups = count_each(accidents, [month, *(column for _d, column in columns)], TOLLS)
    months, total = groups[month], Counts.of(groups[month])
    records: Counter[int] = Counter()
    for group in months:
        key = group["value"]
        group |= {"of": key // 1_000_000, "y": key // 100 % 10_000, "m": key % 100 or None}
        records[group["of"]] += group["n"]
    return Survey(
        {d.key: Breakdown(d, rows_of(d, groups[column]), total) for d, column in columns},
        total,
        provenance_of(selection, basis, records),
        months,
    )


def cross_table(selection: Selection, rows: str, columns: str) -> CrossTable:
    down, across = dimension_named(rows), dimension_named(columns)
    accidents = _accidents(selection, [down, across])
    groups = count_groups(accidents, value=down.expression, other=across.expression)
    row_key = _keys(down.categories_for({group["value"] for group in groups}))
    column_key = _keys(across.categories_for({group["other"] for group in groups}))
    cells = defaultdict(list)
    for group in groups:
        cells[row_key[group["value"]], column_key[group["other"]]].append(group)
    total = Counts.of(groups)
    return CrossTable(
        Breakdown(down, rows_of(down, groups), total),
        Breakdown(across, rows_of(across, groups, "other"), total),
        {keys: Counts.of(cell) for keys, cell in cells.items()},
    )


def count_groups(accidents: QuerySet[Accident], **columns: Combinable) -> list[dict[str, Any]]:
    """One entry for each combination of the columns' values. `Counts.of` adds any of them up."""
    groups: Iterable[Any] = accidents.order_by().values(**columns).annotate(**_AGGREGATES)
    return list(groups)


def provenance(selection: Selection) -> Provenance:
    basis = selection.basis()
    records = selection.accidents(basis).order_by().values_list(basis.credited_source)
    return provenance_of(selection, basis, dict(records.annotate(n=Count("*"))))


def statistics_json(selection: Selection, by: str) -> dict[str, Any]:
    """What the `statistics` command and the API give."""
    table = breakdown(selection, by)
    return {
        "by": by,
        "rows": [{"key": row.key, "label": row.label} | row.counts.as_json() for row in table.rows],
        "total": table.total.as_json(),
        **provenance(selection).as_json(),
    }


def _accidents(
    selection: Selection, dimensions: list[Dimension], basis: Basis | None = None
) -> QuerySet[Accident]:
    """The selected accidents, joined to whatever the dimensions read."""
    accidents = selection.accidents(basis)
    of_vessel = next((dimension for dimension in dimensions if dimension.of_vessel), None)
    if of_vessel is None:
        return accidents
    return of_vessel.joined(for_joining(accidents))


def for_joining(accidents: QuerySet[Accident]) -> QuerySet[Accident]:
    """SQLite looks up each accident's vessels in turn. Taken by key and not by date, these lie
    side by side in the file, which halves the time.
    """
    if connection.vendor != "sqlite":
        return accidents
    return Accident.objects.filter(pk__in=accidents.order_by().values("pk"))


def dimension_named(key: str) -> Dimension:
    if key not in DIMENSIONS:
        raise ValidationError(
            _("Accidents cannot be counted by “%(by)s”; choose from %(known)s.")
            % {"by": key, "known": ", ".join(DIMENSIONS)}
        )
    return DIMENSIONS[key]


def _keys(categories: list[Category]) -> defaultdict[Any, str]:
    keys = {value: category.key for category in categories for value in category.values}
    return defaultdict(lambda: UNKNOWN, keys)


def rows_of(dimension: Dimension, groups: list[dict[str, Any]], column: str = "value") -> list[Row]:
    """The groups gathered into the dimension's categories, with "not recorded" last."""
    categories = dimension.categories_for({group[column] for group in groups})
    key_of = _keys(categories)
    grouped = defaultdict(list)
    for group in groups:
        grouped[key_of[group[column]]].append(group)

    def row(category: Category) -> Row:
        return Row(category.key, str(category.label), Counts.of(grouped.get(category.key, [])))

    rows = [row(c) for c in categories if dimension.keeps_empty_rows or c.key in grouped]
    if dimension.is_ranked:
        rows.sort(key=lambda entry: (-entry.counts.accidents, entry.key))
    return [*rows, row(Category(UNKNOWN, NOT_RECORDED, []))]
