"""A count that a row gives in parts: crew and passengers, or men, women and a total."""

from collections import defaultdict
from typing import NamedTuple

from django.utils.translation import gettext as _

from accidents.importing.problems import Problem
from accidents.importing.reading.columns import Column
from accidents.importing.reading.headings import OTHER_PART
from accidents.importing.reading.readers import Values
from accidents.importing.reading.tables import Row
from accidents.sections import QUALIFIERS

#: Beside a part that has a number, these mean "none". A word such as "unknown" does not.
NO_ENTRY = ("", "-", "--", "–", "—")


class Sum(NamedTuple):
    values: Values
    errors: list[Problem]
    warnings: list[Problem]


def add_up(row: Row, columns: list[Column]) -> Sum:
    """The total if the row states one, and otherwise the sum of the parts."""
    name, result = columns[0].target.key, Sum({}, [], [])
    read: dict[Column, Values] = {}
    for column in columns:
        read[column], doubt, _unread = column.read(row.cells[column.index])
        if doubt:
            problems = result.errors if column.is_essential else result.warnings
            problems.append(row.problem(doubt, column.index))
    # Two ways of splitting count the same people, so only the fuller one is used.
    parts = max(_ways(columns), key=lambda way: sum(read[column].get(name, -0.1) for column in way))
    known = [read[column] for column in parts if read[column]]
    added = sum(values[name] for values in known)
    if total := next((column for column in columns if not column.part and read[column]), None):
        result.values.update(read[total])
        stated, is_exact = read[total][name], all(len(values) < 2 for values in read.values())
        if is_exact and (added > stated or (added < stated and len(known) == len(parts) > 1)):
            message = _("The total is %(stated)d, but its parts add up to %(added)d.")
            problem = row.problem(message % {"stated": stated, "added": added}, total.index)
            (result.errors if added > stated else result.warnings).append(problem)
    elif known:
        for values in known:
            result.values.update(values)
        result.values[name] = added
        if any(not read[column] and row.cells[column.index] not in NO_ENTRY for column in parts):
            result.values[QUALIFIERS[name][1]] = True
    return result


def _ways(columns: list[Column]) -> list[list[Column]]:
    ways = defaultdict(list)
    for column in columns:
        if column.part:
            ways[column.part].append(column)
    others = ways.pop(OTHER_PART, [])
    return [way + others for way in ways.values()] or [others]
