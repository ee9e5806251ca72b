"""Putting the rows of one accident together."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from django.db.models import TextField
from django.utils.translation import gettext as _

from accidents.importing.reading.columns import Column
from accidents.importing.reading.entries import Entry, Scope
from accidents.importing.reading.readers import Values
from accidents.importing.reading.tables import Row, Table
from accidents.importing.reading.targets import CAUSES, DATE_PARTS, TOLLS, Kind
from accidents.models import Accident, AccidentCause, Cause, InvolvedVessel
from accidents.text import ascii_digits, search_key

ORIGIN = ("source_key", "synthetic", "number", "status", "merged_into")
NOT_FIELDS = {"date", "serial", "weight", "source_ref", CAUSES, *ORIGIN}
IDENTIFYING = {"source_ref", "serial", "date", *DATE_PARTS, "vessel1_name"}
MUST_AGREE = {*DATE_PARTS, *TOLLS, *ORIGIN}
LONGEST_SERIAL = 20
PARAGRAPHS = {field.name for field in Accident._meta.fields if isinstance(field, TextField)}


@dataclass
class Plan:
    """How the rows of one table are read."""

    columns: list[Column]
    constants: Values
    adds_tolls: bool

    @cached_property
    def by_key(self) -> dict[str, Column]:
        return {column.target.key: column for column in self.columns}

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
        scope: Scope = {Accident: frozenset(names - NOT_FIELDS)}
        if of_vessels := frozenset(name for of_vessel, name in filled if of_vessel):
            scope[InvolvedVessel] = of_vessels
        if CAUSES in names:
            scope[AccidentCause] = frozenset({"cause", "stated_weight"})
        return scope


def assemble(rows: list[Row], plans: dict[Table, Plan]) -> Entry:
    used = [plans[table] for table in dict.fromkeys(row.table for row in rows)]
    entry = Entry(rows, _joint_scope(used))
    entry.has_implied_causes = not any(plan.states_causes for plan in used)
    entry.is_only_causes = all(plan.is_only_causes for plan in used)
    vessels: list[Values] = []
    causes: list[tuple[Cause, float | None]] = []
    for row in rows:
        plan = plans[row.table]
        values, of_vessels = _read_row(row, plan, entry)
        stated = _weighted(values)
        if plan.states_causes == (not entry.has_implied_causes):
            causes += [cause for cause in stated if cause not in causes]
        _add_values(entry, values, row, plan)
        for vessel in of_vessels:
            _add_vessel(vessels, vessel, is_repeated=plan.is_only_causes or "weight" in plan.by_key)

    accident = entry.accident = used[0].constants | entry.accident
    entry.source_ref = accident.pop("source_ref", "")
    entry.origin = {name: accident.pop(name) for name in ORIGIN if name in accident}
    entry.parts[InvolvedVessel] = vessels
    entry.parts[AccidentCause] = [{"cause": c, "stated_weight": weight} for c, weight in causes]
    if "time" in accident and "time" not in entry.scope[Accident]:
        entry.scope = entry.scope | {Accident: entry.scope[Accident] | {"time"}}
    return entry


def _joint_scope(plans: list[Plan]) -> Scope:
    if len(plans) == 1:
        return plans[0].scope
    scope: Scope = {}
    for plan in plans:
        for model, names in plan.scope.items():
            scope[model] = scope.get(model, frozenset()) | names
    return scope


def _read_row(row: Row, plan: Plan, entry: Entry) -> tuple[Values, Iterable[Values]]:
    """The row's values of the accident, and of each of its vessels."""
    _check_length(row, entry)
    cells, values, vessels = row.cells, Values(), dict[int, Values]()
    for column in plan.columns:
        if (cell := cells[column.index]) == "":
            continue
        found, doubt = column.read(cell)
        if doubt:
            problems = entry.errors if column.is_essential else entry.warnings
            problems.append(row.problem(doubt, column.index))
        if not found:
            continue
        if vessel := column.style.target.vessel:
            vessels.setdefault(vessel, {}).update(found)
        elif values.keys().isdisjoint(found):
            values.update(found)
        elif clash := _combine(values, found):
            message = _("This disagrees with another cell of the row. Correct one of them.")
            problems = entry.errors if clash in MUST_AGREE else entry.warnings
            problems.append(row.problem(message, column.index))
    serial = values.pop("serial", "")
    if not entry.serial and "source_ref" not in plan.by_key:
        entry.serial = ascii_digits(serial).strip(".।()")[:LONGEST_SERIAL]
    # The first vessel keeps its place even where only the second is described.
    return values, [vessels.get(number, {}) for number in range(1, max(vessels, default=0) + 1)]


def _check_length(row: Row, entry: Entry) -> None:
    if len(row.cells) > len(row.table.headings):
        message = _(
            "The row has more cells than there are headings. "
            "Put quotation marks around any cell that contains the separator."
        )
        entry.errors.append(row.problem(message))
    elif row.number in row.table.short_rows:
        message = _("The row has fewer cells than there are headings. Check that none is left out.")
        entry.warnings.append(row.problem(message))


def _combine(values: Values, more: Values) -> str:
    """Add more values. Returns the name of one that contradicts, which is left as it was."""
    clash = ""
    for name, value in more.items():
        old: Any = values.setdefault(name, value)
        if name == CAUSES and old is not value:
            values[name] = [*old, *value]
        elif name.endswith("_approximate"):
            values[name] = old or value
        elif name in PARAGRAPHS and value not in old:
            values[name] = f"{old}\n{value}"
        elif old != value and name not in PARAGRAPHS and clash not in MUST_AGREE:
            clash = name
    return clash


def _weighted(values: Values) -> list[tuple[Cause, float | None]]:
    causes: list[tuple[Cause, float | None]] = values.pop(CAUSES, [])
    if (weight := values.pop("weight", None)) is None:
        return causes
    return [(cause, weight) for cause, _stated in causes if weight]


def _add_values(entry: Entry, values: Values, row: Row, plan: Plan) -> None:
    accident = entry.accident
    if not accident:
        entry.accident = values
        return
    values.pop("source_ref", None)
    if plan.adds_tolls:
        merged = row.table.merged_down.get(row.number, ())
        for name in TOLLS:
            if name in values and name in accident and plan.by_key[name].index not in merged:
                accident[name] += values.pop(name)
    if not (clash := _combine(accident, values)):
        return
    if clash in TOLLS:
        message = _(
            "Row %(row)d gives another toll for the same accident. "
            "Make them agree, or say that the rows' tolls are to be added."
        )
    elif clash in MUST_AGREE:
        message = _(
            "Row %(row)d has the same number but disagrees here. "
            "Correct it, or give each accident its own number."
        )
    else:
        message = _("Row %(row)d says otherwise of the same accident, and its value is used.")
    problems = entry.errors if clash in MUST_AGREE else entry.warnings
    problems.append(row.problem(message % {"row": entry.rows[0].number}, plan.index_of(clash)))


def _add_vessel(vessels: list[Values], vessel: Values, *, is_repeated: bool) -> None:
    """Each row is another vessel, unless it names an earlier one or is there for a cause."""
    if vessels:
        name = search_key(vessel.get("name", ""))
        for earlier in vessels:
            is_same = name == search_key(earlier.get("name", "")) and all(
                earlier.get(key, value) == value for key, value in vessel.items() if key != "name"
            )
            if is_same and (name or is_repeated):
                earlier.update(vessel | earlier)
                return
    vessels.append(vessel)
