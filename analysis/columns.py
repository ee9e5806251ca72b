"""Many GROUP BYs from one pass over the accidents.

A page or report with a dozen tables is several times quicker so, and a report accepted meanwhile
cannot make one table disagree with the next.
"""

import json
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from django.core.exceptions import EmptyResultSet
from django.db import connection
from django.db.models import Aggregate, Case, F, Q, QuerySet, TextField, When
from django.db.models.expressions import Combinable

from accidents.models import Accident

Groups = list[dict[str, Any]]


def count_each(
    accidents: QuerySet[Accident], columns: Iterable[Combinable], tolls: Sequence[str]
) -> dict[Combinable, Groups]:
    """For each column, what `statistics.count_groups(accidents, value=column)` gives."""
    named = {f"column_{n}": column for n, column in enumerate(dict.fromkeys(columns))}
    count = _by_grouping_sets if connection.vendor == "postgresql" else _by_whole_columns
    groups = count(accidents.order_by(), named, tolls)
    return {column: groups[name] for name, column in named.items()}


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
        **{f"all_{toll}": _WholeColumn(_with_bound(toll)) for toll in tolls},
    )

    def read(name: str) -> list[Any]:
        # One at a time: as Python objects, a million rows of every column would fill the memory.
        return json.loads(texts.pop(name) or "[]")  # type: ignore[no-any-return]

    weights: dict[str, Any] = {"n": None}
    for toll in tolls:
        people = np.array(read(f"all_{toll}"), dtype=float)
        is_bound = people < 0
        weights[f"{toll}_sum"] = np.nan_to_num(np.where(is_bound, -1 - people, people))
        weights |= {f"{toll}_known": ~np.isnan(people), f"{toll}_bounds": is_bound}
    return {name: _groups(read(name), weights) for name in columns}


def _with_bound(toll: str) -> Combinable:
    """A lower bound of n travels as -1 - n, which saves a column for each toll."""
    return Case(When(Q((f"{toll}_at_least", True)), then=-1 - F(toll)), default=F(toll))


def _groups(values: list[Any], weights: dict[str, Any]) -> Groups:
    places = {value: place for place, value in enumerate(set(values))}
    codes = np.fromiter(map(places.__getitem__, values), np.intp, len(values))
    sums = {name: np.bincount(codes, weight) for name, weight in weights.items()}
    return [
        {"value": value} | {name: int(totals[place]) for name, totals in sums.items()}
        for value, place in places.items()
    ]
