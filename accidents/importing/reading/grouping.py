"""Telling which rows are the same accident."""

from collections import defaultdict
from collections.abc import Hashable, Iterator

from django.utils.translation import gettext as _

from accidents.importing.problems import Problem
from accidents.importing.reading.plans import Plan
from accidents.importing.reading.tables import Row, Table
from accidents.importing.reading.targets import TOLLS
from accidents.text import search_key


def group_rows(plans: dict[Table, Plan], warnings: list[Problem]) -> list[list[Row]]:
    groups: list[list[Row]] = []
    shared: dict[Hashable, list[Row]] = {}
    for table, plan in plans.items():
        group: list[Row] = []
        for row in table.rows:
            if plan.fault:
                group = []
            elif key := _shared_key(row, plan):
                group = shared.setdefault(key, [])
            elif not (group and _continues(row, group[-1], plan, warnings)):
                group = []
            if not group:
                groups.append(group)
            group.append(row)
    if len({plan.is_only_causes for plan in plans.values()}) > 1:
        return _with_their_causes(groups, plans)
    return groups


def _with_their_causes(groups: list[list[Row]], plans: dict[Table, Plan]) -> list[list[Row]]:
    """Join a sheet of causes to the accidents that another sheet lists."""
    accidents = [rows for rows in groups if not plans[rows[0].table].is_only_causes]
    named: dict[Hashable, list[list[Row]]] = defaultdict(list)
    for rows in accidents:
        for name in _names(rows[0], plans[rows[0].table]):
            named[name].append(rows)
    for rows in groups:
        if (plan := plans[rows[0].table]).is_only_causes:
            fitting = [named[name][0] for name in _names(rows[0], plan) if len(named[name]) == 1]
            if fitting:
                fitting[0].extend(rows)
            else:
                accidents.append(rows)
    return accidents


def _names(row: Row, plan: Plan) -> Iterator[Hashable]:
    if (date := _value(row, plan, "date")) and (vessel := _value(row, plan, "vessel1_name")):
        yield date, search_key(str(vessel[0]))
    if number := _value(row, plan, "source_ref") or _value(row, plan, "serial"):
        yield search_key(str(number[0]))


def _value(row: Row, plan: Plan, key: str) -> tuple[object, ...]:
    column = plan.by_key.get(key)
    return tuple(column.read(row.cells[column.index]).values.values()) if column else ()


def _shared_key(row: Row, plan: Plan) -> Hashable:
    if number := _value(row, plan, "source_ref"):
        return number + _value(row, plan, "source_key")
    if "weight" in plan.by_key and (vessel := _value(row, plan, "vessel1_name")):
        return _value(row, plan, "date"), vessel
    return None


def _continues(row: Row, above: Row, plan: Plan, warnings: list[Problem]) -> bool:
    """Whether a row without an event number belongs to the accident above it."""
    if merged := row.table.merged_down.get(row.number):
        # A merged date may span two accidents of one day; a merged toll or serial number cannot.
        joining = [plan.by_key[key].index for key in ("serial", *TOLLS) if key in plan.by_key]
        if not merged.isdisjoint(joining):
            return True
    if not plan.by_key.keys() & {"serial", "source_ref", "weight"}:
        return False
    if serial := _value(row, plan, "serial"):
        date = _value(row, plan, "date")
        is_same = serial == _value(above, plan, "serial") and date in (
            (),
            _value(above, plan, "date"),
        )
    else:
        filled = [column.target for column in plan.columns if row.cells[column.index] != ""]
        is_same = bool(filled) and all(t.vessel or t.key in ("causes", "weight") for t in filled)
    if is_same and "weight" not in plan.by_key:
        message = _(
            "The row has no number of its own, so it is read as part of the accident above."
        )
        warnings.append(row.problem(message))
    return is_same
