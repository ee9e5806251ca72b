"""Putting the rows of one accident together."""

from collections.abc import Iterable, Iterator
from typing import Any

from django.db.models import TextField
from django.utils.translation import gettext as _

from accidents import rules
from accidents.choices import AccidentType
from accidents.exporting.tabular import CUT
from accidents.importing.files import Cell, cell_text
from accidents.importing.reading import vessel_names
from accidents.importing.reading.columns import Column
from accidents.importing.reading.entries import Entry, Scope
from accidents.importing.reading.plans import ORIGIN, Plan
from accidents.importing.reading.readers import Values
from accidents.importing.reading.split_counts import add_up
from accidents.importing.reading.tables import Row, Table
from accidents.importing.reading.targets import (
    CAUSES,
    DATE_PARTS,
    FISCAL_YEAR,
    FLAGS_OF_COUNTS,
    OTHER_VESSEL,
    TOLLS,
    Kind,
)
from accidents.models import Accident, AccidentCause, Cause, InvolvedVessel, Versioned
from accidents.text import ascii_digits, search_key

MUST_AGREE = {*DATE_PARTS, *TOLLS, *ORIGIN}
LONGEST_SERIAL = 20
FIRST_FISCAL_MONTH = 7
PARAGRAPHS = {field.name for field in Accident._meta.fields if isinstance(field, TextField)}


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
        if len(vessels) > rules.MAX_VESSELS:
            _reject_crowd(entry, used[0])
            break

    accident = entry.accident = used[0].constants | entry.accident
    entry.source_ref = accident.pop("source_ref", "")
    entry.origin = {name: accident.pop(name) for name in ORIGIN if name in accident}
    if (kind := accident.pop(OTHER_VESSEL, None)) and len(vessels) <= 2:
        vessels += [{} for _place in range(2 - len(vessels))]
        vessels[1].setdefault("vessel_type", kind)
        _widen_scope(entry, InvolvedVessel, {"vessel_type"})
    entry.parts[InvolvedVessel] = vessels
    entry.parts[AccidentCause] = [{"cause": c, "stated_weight": weight} for c, weight in causes]
    if beyond := accident.keys() - entry.scope[Accident]:  # such as a time beside the date
        _widen_scope(entry, Accident, beyond & {"time", "year", *FLAGS_OF_COUNTS})
    if len(rows) > 1 and not used[0].adds_tolls and used[0].constants.keys() & TOLLS:
        message = _(
            "The mapping's toll is counted once for the %(count)d rows of this accident. "
            "If each row is a person, say that the rows' tolls are to be added."
        )
        entry.warnings.append(rows[0].problem(message % {"count": len(rows)}))
    return entry


def _joint_scope(plans: list[Plan]) -> Scope:
    if len(plans) == 1:
        return plans[0].scope
    scope: Scope = {}
    for plan in plans:
        for model, names in plan.scope.items():
            scope[model] = scope.get(model, frozenset()) | names
    return scope


def _widen_scope(entry: Entry, model: type[Versioned], names: set[str]) -> None:
    entry.scope = entry.scope | {model: entry.scope.get(model, frozenset()) | names}


def _reject_crowd(entry: Entry, plan: Plan) -> None:
    message = _(
        "%(rows)d rows are read as one accident, but an accident can have at most %(limit)d "
        "vessels. Give each accident its own number, or leave the column of numbers unread."
    )
    details = {"rows": len(entry.rows), "limit": rules.MAX_VESSELS}
    entry.errors = [entry.rows[0].problem(message % details, plan.index_of("source_ref"))]
    entry.warnings = []


def _read_row(row: Row, plan: Plan, entry: Entry) -> tuple[Values, Iterable[Values]]:
    """The row's values of the accident, and of each of its vessels."""
    _check_length(row, entry)
    values, vessels = Values(), dict[int, Values]()
    for column, cell, vessel in _cells(row, plan, entry):
        found, doubt, unread = column.read(cell)
        if doubt:
            problems = entry.errors if column.is_essential else entry.warnings
            problems.append(row.problem(doubt, column.index))
        if unread:
            entry.unread |= {(vessel, name) for name in unread}
        if not found:
            continue
        if vessel:
            vessels.setdefault(vessel, {}).update(found)
        elif values.keys().isdisjoint(found):
            values.update(found)
        elif clash := _combine(values, found):
            problems = entry.errors if clash in MUST_AGREE else entry.warnings
            problems.append(row.problem(_disagreement(), column.index))
    values |= _split_counts(row, plan, entry)
    if FISCAL_YEAR in values:
        _settle_year(values, row, plan, entry)
    if len(entry.rows) == len(vessels) == 1 and values.get("type") == AccidentType.COLLISION:
        _doubt_name(vessels.get(1, {}).get("name", ""), row, plan, entry)
    serial = values.pop("serial", "")
    if not entry.serial and "source_ref" not in plan.by_key:
        entry.serial = ascii_digits(serial).strip(".।()")[:LONGEST_SERIAL]
    # The first vessel keeps its place even where only the second is described.
    return values, [vessels.get(number, {}) for number in range(1, max(vessels, default=0) + 1)]


def _cells(row: Row, plan: Plan, entry: Entry) -> Iterator[tuple[Column, Cell, int]]:
    """The filled cells, each with its vessel. A cell that is for several is cut into theirs."""
    names = _several_names(row, plan)
    places = [1]
    if names:
        taken = {c.target.vessel for c in plan.columns if row.cells[c.index] != ""}
        places += [n for n in range(2, len(names) + len(taken) + 2) if n not in taken]
        message = _("The cell is read as the names of several vessels.")
        entry.warnings.append(row.problem(message, plan.by_key["vessel1_name"].index))
    for column in plan.single_columns:
        if (cell := row.cells[column.index]) == "":
            continue
        target, pieces = column.style.target, None
        if names and target.key == "vessel1_name":
            pieces = names
        elif names and target.vessel == 1:
            text = cell_text(column.text(cell))
            is_prose = target.kind == Kind.TEXT and target.key != "vessel1_registration_number"
            if ";" in text or not is_prose:  # an owner's address has commas of its own
                pieces = vessel_names.values_for_each(text, len(names))
        if pieces:
            yield from (
                (column, piece, place) for piece, place in zip(pieces, places, strict=False)
            )
        else:
            yield column, cell, target.vessel


def _split_counts(row: Row, plan: Plan, entry: Entry) -> Values:
    values: Values = {}
    for columns in plan.split_counts.values():
        found, errors, warnings = add_up(row, columns)
        values |= found
        entry.errors += errors
        entry.warnings += warnings
        if warnings and not found:
            entry.unread |= {(0, name) for name in columns[0].target.fills}
    return values


def _several_names(row: Row, plan: Plan) -> list[str]:
    """An export of ours has a column for each vessel, so its names are taken as they are."""
    if not (column := plan.by_key.get("vessel1_name")) or "source_key" in plan.by_key:
        return []
    text = cell_text(column.text(row.cells[column.index]))
    if not vessel_names.may_name_several(text):
        return []
    names = vessel_names.vessel_names(text, has_own_columns="vessel2_name" in plan.by_key)
    return names if len(names) > 1 else []


def _doubt_name(name: str, row: Row, plan: Plan, entry: Entry) -> None:
    if "vessel2_name" not in plan.by_key and vessel_names.may_name_several(name):
        message = _(
            "The cell is read as one vessel. If it names two, put a semicolon between them."
        )
        entry.warnings.append(row.problem(message, plan.index_of("name", of_vessel=True)))


def _settle_year(values: Values, row: Row, plan: Plan, entry: Entry) -> None:
    """A fiscal year runs from July to June, so only a month tells the calendar year."""
    start, column = values.pop(FISCAL_YEAR), plan.index_of("year")
    if "month" in values:
        years = [start + (values["month"] < FIRST_FISCAL_MONTH)]
    elif "year" in values or not plan.mapping.fiscal_year:
        years = [start, start + 1]
    else:
        years = [start + (plan.mapping.fiscal_year == "second")]
    if "year" not in values and len(years) > 1:
        message = _(
            "This is a fiscal year, which lies in two calendar years. Add the month, type the "
            "calendar year, or say which of the two years is to be used."
        )
        entry.errors.append(row.problem(message, column))
    elif values.setdefault("year", years[0]) not in years:
        entry.errors.append(row.problem(_disagreement(), column))


def _disagreement() -> str:
    return _("This disagrees with another cell of the row. Correct one of them.")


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
        elif name in FLAGS_OF_COUNTS:
            values[name] = old or value
        elif (
            name in PARAGRAPHS and old is not value and old.endswith(CUT) and value.startswith(CUT)
        ):
            values[name] = old.removesuffix(CUT) + value.removeprefix(CUT)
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
    if plan.adds_tolls:
        values = {name: plan.constants[name] for name in TOLLS if name in plan.constants} | values
    if not accident:
        entry.accident = values
        return
    values.pop("source_ref", None)
    if plan.adds_tolls:
        merged = row.table.merged_down.get(row.number, ())
        for name in TOLLS:
            if name in values and name in accident and plan.index_of(name) not in merged:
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
