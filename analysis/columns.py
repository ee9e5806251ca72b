"""Many GROUP BYs from one pass over the accidents.

A page or report with a dozen tables is several times quicker so, and a report accepted meanwhile
cannot make one table disagree with the next.
"""

import json
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np
from django.core.exceptions import EmptyResultSet
from django.db import connection
from django.db.models import (
    Aggregate,
    BigIntegerField,
    Case,
    Count,
    F,
    Q,
    QuerySet,
    Sum,
    TextField,
    When,
)
from django.db.models.expressions import Combinable
from django.db.models.functions import Cast, Coalesce

from accidents.models import Accident

Groups = list[dict[str, Any]]
#: SQLite writes an integer far sooner than a float, and this many parts lose none of its digits.
_PARTS_OF_A_SHARE = 2**53


def count_each(
    accidents: QuerySet[Accident], columns: Iterable[Combinable], tolls: Sequence[str]
) -> dict[Combinable, Groups]:
    """For each column, what `statistics.count_groups(accidents, value=column)` gives."""
    named = {f"column_{n}": column for n, column in enumerate(dict.fromkeys(columns))}
    count = _by_grouping_sets if connection.vendor == "postgresql" else _by_whole_columns
    groups = count(accidents.order_by(), named, tolls)
    return {column: groups[name] for name, column in named.items()}


def sum_by(rows: QuerySet[Any], key: Combinable, share: Combinable) -> list[tuple[int, int, float]]:
    """For each `key`, a small whole number: how many rows have it, and the sum of their shares.

    A share is from 0 to 1. SQLite would sort the rows, which grows faster than the register does.
    """
    if connection.vendor == "postgresql":
        groups = rows.order_by().values(key=key).annotate(n=Count("*"), total=Sum(share))
        return [(group["key"], group["n"], group["total"]) for group in groups]
    parts = Cast(share * _PARTS_OF_A_SHARE, BigIntegerField())
    texts = rows.order_by().aggregate(keys=_WholeColumn(key), parts=_WholeColumn(parts))
    keys, amounts = (_integers(texts[name] or "[]") for name in ("keys", "parts"))
    counts, sums = np.bincount(keys), np.bincount(keys, amounts) / _PARTS_OF_A_SHARE
    return [(int(at), int(counts[at]), float(sums[at])) for at in np.flatnonzero(counts)]


def _integers(array: str) -> Any:
    return np.fromstring(array[1:-1], dtype=np.int64, sep=",")


def _by_grouping_sets(
    accidents: QuerySet[Accident], columns: dict[str, Combinable], tolls: Sequence[str]
) -> dict[str, Groups]:
    groups: dict[str, Groups] = {name: [] for name in columns}
    try:
        bounds = [f"{toll}_at_least" for toll in tolls]
        rows, parameters = accidents.values(*tolls, *bounds, **columns).query.sql_with_params()
    except EmptyResultSet:
        return groups
    sums = {"n": "COUNT(*)"}
    for toll in tolls:
        sums |= {f"{toll}_sum": f"SUM({toll})", f"{toll}_known": f"COUNT({toll})"}
        sums[f"{toll}_bounds"] = f"COUNT(*) FILTER (WHERE {toll}_at_least)"
    grouped_by = " ".join(f"WHEN GROUPING({name}) = 0 THEN '{name}'" for name in columns)
    with connection.cursor() as cursor:
        cursor.execute(
            f"SELECT CASE {grouped_by} END, {', '.join([*columns, *sums.values()])} "
            f"FROM ({rows}) AS selected GROUP BY GROUPING SETS ({', '.join(columns)})",
            parameters,
        )
        for name, *values in cursor.fetchall():
            row = dict(zip([*columns, *sums], values, strict=True))
            groups[name].append({"value": row[name]} | {key: row[key] for key in sums})
    return groups


class _WholeColumn(Aggregate):
    """As the text of a JSON array. The columns of one query list their rows in the same order."""

    function = "JSON_GROUP_ARRAY"
    output_field = TextField()


def _by_whole_columns(
    accidents: QuerySet[Accident], columns: dict[str, Combinable], tolls: Sequence[str]
) -> dict[str, Groups]:
    """SQLite has no grouping sets, so fetch each column whole and count here."""
    texts = accidents.aggregate(
        **{name: _WholeColumn(column) for name, column in columns.items()},
        **{f"all_{toll}": _WholeColumn(_coded(toll)) for toll in tolls},
    )
    people = {toll: _Toll.read(texts.pop(f"all_{toll}") or "[]") for toll in tolls}
    # One at a time: as Python objects, a million rows of every column would fill the memory.
    return {name: _groups(json.loads(texts.pop(name) or "[]"), people) for name in columns}


def _coded(toll: str) -> Combinable:
    """Unknown is -1 and "at least n" is -2 - n, so that one column of integers carries it all."""
    is_bound = Q((f"{toll}_at_least", True))
    return Coalesce(Case(When(is_bound, then=-2 - F(toll)), default=F(toll)), -1)


class _Toll(NamedTuple):
    people: Any
    #: The rows in which it is not known, and those in which it is a lower bound.
    unknown: Any
    bounds: Any

    @classmethod
    def read(cls, text: str) -> "_Toll":
        coded = _integers(text)
        people = np.where(coded < -1, -2 - coded, np.maximum(coded, 0)).astype(float)
        return cls(people, np.flatnonzero(coded == -1), np.flatnonzero(coded < -1))


def _groups(values: list[Any], tolls: dict[str, _Toll]) -> Groups:
    places = {value: place for place, value in enumerate(set(values))}
    codes = np.fromiter(map(places.__getitem__, values), np.intp, len(values))
    sums = {"n": np.bincount(codes)}
    for name, toll in tolls.items():
        sums[f"{name}_sum"] = np.bincount(codes, toll.people)
        sums[f"{name}_known"] = sums["n"] - np.bincount(codes[toll.unknown], minlength=len(places))
        sums[f"{name}_bounds"] = np.bincount(codes[toll.bounds], minlength=len(places))
    return [
        {"value": value} | {name: int(totals[place]) for name, totals in sums.items()}
        for value, place in places.items()
    ]
