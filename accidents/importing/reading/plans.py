"""Settling what each column of a table means."""

import re
from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from accidents.exporting.schema import MARKS
from accidents.importing.files import cell_text
from accidents.importing.mapping import Mapping
from accidents.importing.problems import Problem
from accidents.importing.reading.coding import CODERS, vocabulary_of
from accidents.importing.reading.columns import Column, substitute_key
from accidents.importing.reading.conventions import Conventions, Notes
from accidents.importing.reading.entries import Scope
from accidents.importing.reading.headings import OTHER_PART, Headings, is_whole_count, way_of_part
from accidents.importing.reading.readers import Style, Values
from accidents.importing.reading.tables import Table
from accidents.importing.reading.targets import (
    CAUSES,
    COUNTS,
    DATE_PARTS,
    FLAGS_OF_COUNTS,
    WEIGHT_OF,
    Kind,
    Target,
    find_target,
)
from accidents.importing.reading.vocabulary import Vocabularies
from accidents.models import Accident, AccidentCause, InvolvedVessel
from accidents.sections import QUALIFIERS

ORIGIN = ("source_key", "synthetic", "number", "status", "merged_into")
NOT_FIELDS = {"date", "serial", "weight", "source_ref", CAUSES, MARKS, *ORIGIN}
IDENTIFYING = {"source_ref", "serial", "date", *DATE_PARTS, "vessel1_name"}


@dataclass
class Plan:
    """How the rows of one table are read."""

    columns: list[Column]
    constants: Values
    mapping: Mapping
    #: Why none of the rows can be imported.
    fault: str = ""

    @property
    def adds_tolls(self) -> bool:
        return self.mapping.tolls == "added"

    @cached_property
    def by_key(self) -> dict[str, Column]:
        return {column.target.key: column for column in self.columns}

    @cached_property
    def split_counts(self) -> dict[str, list[Column]]:
        """For each count that has its parts in several columns: those, and that of its total."""
        split = {column.target.key for column in self.columns if column.part}
        return {key: [c for c in self.columns if c.target.key == key] for key in sorted(split)}

    @cached_property
    def single_columns(self) -> list[Column]:
        return [column for column in self.columns if column.target.key not in self.split_counts]

    def index_of(self, name: str, *, of_vessel: bool = False) -> int | None:
        """The column that gives a value."""
        giving = [
            column
            for column in self.columns
            if name in column.target.fills and bool(column.target.vessel) == of_vessel
        ]
        return giving[0].index if giving else None

    @cached_property
    def states_causes(self) -> bool:
        return any(column.target.kind in (Kind.CAUSES, Kind.WEIGHT) for column in self.columns)

    @cached_property
    def is_only_causes(self) -> bool:
        return self.states_causes and all(
            column.target.key in IDENTIFYING or column.target.kind in (Kind.CAUSES, Kind.WEIGHT)
            for column in self.columns
        )

    @cached_property
    def scope(self) -> Scope:
        filled = {
            (bool(column.target.vessel), name)
            for column in self.columns
            for name in column.target.fills
        }
        names = {name for of_vessel, name in filled if not of_vessel} | set(self.constants)
        for approximate, at_least in QUALIFIERS.values():
            if approximate in self.by_key and at_least not in self.by_key:
                names.discard(at_least)  # an export of 0.1.0, which had no column for it
        scope: Scope = {Accident: frozenset(names - NOT_FIELDS)}
        if of_vessels := frozenset(name for of_vessel, name in filled if of_vessel):
            scope[InvolvedVessel] = of_vessels
        if CAUSES in names:
            scope[AccidentCause] = frozenset({"cause", "stated_weight"})
        return scope


class Planner:
    """Works out the columns of one sheet, noting what a person should know."""

    def __init__(self, mapping: Mapping, lists: Vocabularies, notes: Notes) -> None:
        self.mapping, self.lists, self.notes = mapping, lists, notes
        self.names = Headings(mapping, lists)

    def targets_of(self, table: Table) -> dict[int, Target]:
        headings, names = table.headings, self.names
        keys = [names.target_of(heading) for heading in headings]
        found: dict[int, Target] = {}
        for index in sorted(range(len(keys)), key=lambda n: not names.mapped(headings[n])):
            if not (key := keys[index]) or self._is_deleted(key):
                continue
            is_mapped = bool(names.mapped(headings[index]))
            if key == "reason" and "weight" in keys and CAUSES not in keys:
                key = CAUSES
            elif key == "source_ref" and not is_mapped:
                key = key if _holds_numbers(table, index) else "type"
            target = self._target(key)
            same = [headings[n] for n, other in found.items() if other == target]
            if key in COUNTS and way_of_part(headings[index]):
                is_read = is_mapped or keys.count(key) > 1  # one part alone is not the count
            elif key in COUNTS:
                is_read = is_mapped or all(map(way_of_part, same))
            else:
                is_read = not same or _can_be_joined(target)
            if is_read:
                found[index] = target
        return dict(sorted(found.items()))

    def plan(self, table: Table, targets: dict[int, Target]) -> Plan:
        conventions = Conventions(table, targets, self.mapping, self.names, self.notes)
        stated = {(target.vessel, target.fills[0]) for target in targets.values()}
        parts = self._parts(table, targets)
        columns = [
            Column(
                index,
                conventions.settle(index, Style(target, self.lists)),
                _yields(target, stated),
                conventions.is_bijoy(index),
                target.is_essential or (target.key == CAUSES and (0, "weight") in stated),
                {substitute_key(cell): "" for cell in conventions.placeholders(index)}
                | self._substitutes(target),
                parts.get(index, ""),
            )
            for index, target in targets.items()
        ]
        for column in columns:
            if column.target.kind in CODERS:
                vocabulary_of(
                    column.style
                )  # now, so that a fault in its mapping is among the notes
        return Plan(columns, self._constants(), self.mapping)

    def unread_columns(self, table: Table, targets: dict[int, Target]) -> list[Problem]:
        problems = []
        for index, heading in enumerate(table.headings):
            key = self.names.target_of(heading)
            if index in targets or key == "" or all(row.cells[index] == "" for row in table.rows):
                continue
            if key and self._is_deleted(key):
                message = _(
                    "The mapping names a cause that is not on the list. Map the column again."
                )
            elif key and not way_of_part(heading):
                message = _("An earlier column means the same, so this one is not read.")
            else:
                message = _("The heading is not recognised, so the column is not read. Map it.")
            problems.append(Problem(message, table.sheet, column=heading))
        return problems

    def _is_deleted(self, key: str) -> bool:
        return key.startswith(WEIGHT_OF) and key.removeprefix(WEIGHT_OF) not in self.lists.causes

    def _target(self, key: str) -> Target:
        if not (target := find_target(key)):
            message = _("The mapping names “%(key)s”, which a column cannot be read as.")
            raise ValidationError(message % {"key": key})
        return target

    def _parts(self, table: Table, targets: dict[int, Target]) -> dict[int, str]:
        """The columns that are added up, each with the way in which its count is split."""
        of_count: dict[str, dict[int, str]] = defaultdict(dict)
        for index, target in targets.items():
            if target.key in COUNTS:
                of_count[target.key][index] = table.headings[index]
        parts: dict[int, str] = {}
        for headings in (headings for headings in of_count.values() if len(headings) > 1):
            ways = {index: way_of_part(heading) for index, heading in headings.items()}
            wholes = [n for n, way in ways.items() if not way and is_whole_count(headings[n])]
            says_total = [n for n in wholes if re.search("total|মোট|gvU", headings[n], re.I)]
            for total in says_total[:1] or (wholes[:1] if any(ways.values()) else []):
                del ways[total]
            if not all(ways.values()):
                message = _("These columns are added up: %(headings)s.")
                added = {"headings": ", ".join(headings[index] for index in ways)}
                self.notes.warnings.append(Problem(message % added, table.sheet))
            parts |= {index: way or OTHER_PART for index, way in ways.items()}
        return parts

    def _substitutes(self, target: Target) -> dict[str, str]:
        """A list's wordings are left to its vocabulary."""
        names = () if target.kind in CODERS else (target.fills[0], target.key)
        return {
            substitute_key(wording): meaning
            for name in names
            for wording, meaning in self.mapping.values.get(name, {}).items()
        }

    def _constants(self) -> Values:
        constants: Values = {}
        for key, text in self.mapping.constants.items():
            target = self._target(key)
            message = _("The mapping cannot give every accident “%(text)s” as %(key)s.")
            message %= {"text": text, "key": key}
            if target.vessel or not target.field:
                raise ValidationError(message)
            reading = Column(0, Style(target, self.lists, decimal_mark=".")).read(text)
            if not reading.doubt and (name := target.fills[0]) in reading.values:
                constants[name] = reading.values[name]
            elif target.field.is_relation:  # an administrator may have deleted the entry
                self.notes.warnings.append(Problem(message))
            else:
                raise ValidationError(message)
        return constants


def _holds_numbers(table: Table, index: int) -> bool:
    """A column headed "Accident" may hold its number or its type."""
    cells = [cell_text(row.cells[index]) for row in table.rows[:50] if row.cells[index] != ""]
    is_vague = table.headings[index].lower() in ("accident", "event")
    return not is_vague or 2 * sum(bool(re.search(r"\d", cell)) for cell in cells) >= len(cells)


def _can_be_joined(target: Target) -> bool:
    return target.kind == Kind.TEXT and bool(target.field and not target.field.max_length)


def _yields(target: Target, stated: set[tuple[int, str]]) -> frozenset[str]:
    names = {name for name in target.fills[1:] if (target.vessel, name) in stated}
    if "type" in names:
        names |= {"type_detail", "followed_by", "type_as_recorded"}
    if target.kind == Kind.WEIGHT:
        names.discard(CAUSES)
    if target.kind == Kind.DATE and (0, "time") in stated:
        names.add("time")
    return frozenset(names - {*DATE_PARTS, *FLAGS_OF_COUNTS})
