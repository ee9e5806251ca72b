"""Many GROUP BYs from one pass over the accidents.

The database sorts the rows anew for each GROUP BY. A page or report with a dozen tables is several
times quicker if it fetches each column whole and counts here, and a report accepted meanwhile
cannot make one table disagree with the next.
"""

import json
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from django.db.models import Aggregate, F, QuerySet, TextField
from django.db.models.expressions import Combinable

from accidents.models import Accident


class _WholeColumn(Aggregate):
    """As the text of a JSON array. The columns of one query list their rows in the same order."""

    function = "JSON_GROUP_ARRAY"
    output_field = TextField()

    def as_postgresql(self, compiler: Any, connection: Any) -> Any:
        template = "TO_JSON(ARRAY_AGG(%(expressions)s))::text"
        return self.as_sql(compiler, connection, template=template)


def count_each(
    accidents: QuerySet[Accident], columns: Iterable[Combinable], tolls: Sequence[str]
) -> dict[Combinable, list[dict[str, Any]]]:
    """For each column, what `statistics.count_groups(accidents, value=column)` gives."""
    names = {column: f"column_{n}" for n, column in enumerate(dict.fromkeys(columns))}
    texts = accidents.aggregate(
        **{name: _WholeColumn(column) for column, name in names.items()},
        **{f"all_{toll}": _WholeColumn(F(toll)) for toll in tolls},
    )

    def read(name: str) -> list[Any]:
        # One at a time: as Python objects, a million rows of every column would fill the memory.
        return json.loads(texts.pop(name) or "[]")  # type: ignore[no-any-return]

    weights: dict[str, Any] = {"n": None}
    for toll in tolls:
        people = np.array(read(f"all_{toll}"), dtype=float)
        weights |= {f"{toll}_sum": np.nan_to_num(people), f"{toll}_known": ~np.isnan(people)}
    return {column: _groups(read(name), weights) for column, name in names.items()}


def _groups(values: list[Any], weights: dict[str, Any]) -> list[dict[str, Any]]:
    places = {value: place for place, value in enumerate(set(values))}
    codes = np.fromiter(map(places.__getitem__, values), np.intp, len(values))
    sums = {name: np.bincount(codes, weight) for name, weight in weights.items()}
    return [
        {"value": value} | {name: int(totals[place]) for name, totals in sums.items()}
        for value, place in places.items()
    ]
