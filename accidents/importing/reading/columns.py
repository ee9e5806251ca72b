"""Settling what each column of a table means and how it is written."""

import datetime
import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from accidents import parsing
from accidents.exporting.schema import looks_like_formula
from accidents.importing.files import Cell, cell_text
from accidents.importing.mapping import Mapping
from accidents.importing.problems import Problem
from accidents.importing.reading.coding import CODERS
from accidents.importing.reading.headings import Headings, date_order_in, unit_in
from accidents.importing.reading.readers import READERS, Reading, Style
from accidents.importing.reading.tables import Table
from accidents.importing.reading.targets import (
    CAUSES,
    DATE_PARTS,
    WEIGHT_OF,
    Kind,
    Target,
    find_target,
)
from accidents.importing.reading.vocabulary import Vocabularies
from accidents.models import Cause
from accidents.parsing import DateOrder, DecimalMark, ParseError
from accidents.parsing.cells import shown
from accidents.parsing.dates import EITHER_ORDER

NOTHING = Reading({})
REMEMBERED_CELLS = 20_000
DECIMALS = {
    *(Kind.NUMBER, Kind.LENGTH, Kind.TONNAGE, Kind.PARTICULARS),
    *(Kind.WEIGHT, Kind.CAUSES, Kind.LATITUDE, Kind.LONGITUDE),
}
WORDED = {Kind.TEXT, *CODERS}
LOST_TEXT = re.compile(r"\?{3}|\ufffd|à¦|à§")
AMBIGUOUS = re.compile(r"\d[.,]\d{3}(?!\d)")
ALL_READERS = READERS | CODERS


@dataclass
class Column:
    index: int
    style: Style
    #: What this column would imply, but another column states.
    yields: frozenset[str] = frozenset()
    is_bijoy: bool = False
    is_essential: bool = False

    @property
    def target(self) -> Target:
        return self.style.target

    @cached_property
    def read(self) -> Callable[[Cell], Reading]:
        return lru_cache(REMEMBERED_CELLS, typed=True)(self._read)

    def text(self, cell: Cell) -> Cell:
        return parsing.bijoy_to_unicode(cell) if self.is_bijoy and isinstance(cell, str) else cell

    def _read(self, cell: Cell) -> Reading:
        if isinstance(cell, str) and LOST_TEXT.search(cell) and self.target.kind in WORDED:
            doubt = _("Letters were lost when the file was saved. Save it as “CSV UTF-8” or XLSX.")
            return Reading(self._parse(cell).values, doubt)
        return self._parse(cell)

    def _parse(self, cell: Cell) -> Reading:
        if isinstance(cell, str) and cell.startswith("'") and looks_like_formula(cell):
            cell = cell[1:]  # an export put the apostrophe there
        text = self.text(cell)
        if parsing.is_unknown(cell) or (self.is_bijoy and parsing.is_unknown(text)):
            return NOTHING
        if cell == "#ERROR":
            return Reading({}, _("The cell's formula gives an error. Type the value."))
        try:
            reading = ALL_READERS[self.target.kind](text, self.style)
        except ParseError as error:
            return self._as_bijoy(cell) or Reading({}, str(error))
        if self.yields.isdisjoint(reading.values):
            return reading
        kept = {name: value for name, value in reading.values.items() if name not in self.yields}
        return Reading(kept, reading.doubt)

    def _as_bijoy(self, cell: Cell) -> Reading | None:
        """A month's name in Bijoy, say, among dates that are mostly digits."""
        if self.target.kind in (Kind.DATE, Kind.TIME, Kind.COUNT) and not cell_text(cell).isascii():
            try:
                text = parsing.bijoy_to_unicode(cell_text(cell))
                return (
                    None
                    if parsing.is_unknown(text)
                    else READERS[self.target.kind](text, self.style)
                )
            except ParseError:
                return None
        return None


class Planner:
    """Works out the columns of one file's tables, noting what a person should know."""

    def __init__(self, mapping: Mapping, names: Headings) -> None:
        self.mapping, self.names, self.lists = mapping, names, Vocabularies(mapping)
        self.warnings: list[Problem] = []
        #: Faults of the whole file, which no skipping of rows can get round.
        self.errors: list[Problem] = []

    def targets_of(self, table: Table) -> dict[int, Target]:
        keys = [self.names.target_of(heading) for heading in table.headings]
        chosen = sorted(range(len(keys)), key=lambda n: not self.names.mapped(table.headings[n]))
        found: dict[int, Target] = {}
        for index in chosen:
            if not (key := keys[index]):
                continue
            if key == "reason" and "weight" in keys and CAUSES not in keys:
                key = CAUSES
            elif key == "source_ref" and not self.names.mapped(table.headings[index]):
                key = key if _holds_numbers(table, index) else "type"
            target = self.target(key)
            if target not in found.values() or _can_be_joined(target):
                found[index] = target
        return dict(sorted(found.items()))

    def target(self, key: str) -> Target:
        target, code = find_target(key), key.removeprefix(WEIGHT_OF)
        if not target or (
            code != key and not isinstance(self.lists.happenings.values.get(code), Cause)
        ):
            message = _("The mapping names “%(key)s”, which a column cannot be read as.")
            raise ValidationError(message % {"key": key})
        return target

    def columns_of(self, table: Table, targets: dict[int, Target]) -> list[Column]:
        self._warn_of_unread(table, targets)
        cells = {
            index: list(dict.fromkeys(row.cells[index] for row in table.rows)) for index in targets
        }
        figures = [c for n, target in targets.items() if target.kind in DECIMALS for c in cells[n]]
        # Nobody writes decimal commas in a comma-separated file without some cell showing it.
        usual = ["0.5"] if table.delimiter in (",", "") else []
        mark = _DecimalMarks(self.mapping.decimal_mark, [*figures, *usual])
        stated = {(target.vessel, target.fills[0]) for target in targets.values()}
        columns = []
        for index, target in targets.items():
            heading = table.headings[index]
            unit = self.mapping.units.get(heading) or unit_in(heading)
            style = Style(target, self.lists, unit=unit)
            if target.kind in DECIMALS or target.kind == Kind.COUNT:
                style = replace(style, decimal_mark=mark.of(cells[index]))
            elif target.kind in (Kind.DATE, Kind.DAY):
                style = replace(style, date_order=self._date_order(table, heading, cells[index]))
            columns.append(
                Column(
                    index,
                    style,
                    _yields(target, stated),
                    target.kind in WORDED and self._is_bijoy(table, heading, cells[index]),
                    target.is_essential or (target.key == CAUSES and (0, "weight") in stated),
                )
            )
        return columns

    def _warn_of_unread(self, table: Table, targets: dict[int, Target]) -> None:
        for index, heading in enumerate(table.headings):
            key = self.names.target_of(heading)
            if index in targets or key == "" or all(row.cells[index] == "" for row in table.rows):
                continue
            if key:
                message = _("An earlier column means the same, so this one is not read.")
            else:
                message = _("The heading is not recognised, so the column is not read. Map it.")
            self.warnings.append(Problem(message, table.sheet, column=heading))

    def _date_order(self, table: Table, heading: str, cells: list[Cell]) -> DateOrder:
        order = self.mapping.date_order or date_order_in(heading)
        try:
            order = order or parsing.find_date_order(cells)
        except ParseError as error:
            self.errors.append(Problem(str(error), table.sheet, column=heading))
            order = DateOrder.DAY_FIRST
        if not self.mapping.date_order and order == DateOrder.MONTH_FIRST:
            message = _("The dates are read month first, as the column shows them to be.")
            self.warnings.append(Problem(message, table.sheet, column=heading))
        if _were_swapped(cells):
            message = _(
                "Only dates up to the 12th are date cells, and the rest are text. The spreadsheet "
                "has probably swapped day and month in those cells: check them."
            )
            self.warnings.append(Problem(message, table.sheet, column=heading))
        return order

    def _is_bijoy(self, table: Table, heading: str, cells: list[Cell]) -> bool:
        if heading in self.mapping.bijoy:
            return self.mapping.bijoy[heading]
        words = [cell for cell in cells if isinstance(cell, str) and re.search("[a-z]", cell)]
        evidence = [*words, heading] if words and self.names.is_in_bijoy(heading) else words
        if not parsing.looks_like_bijoy(evidence):
            return False
        message = _("The text looks like Bijoy and is converted: “%(old)s” becomes “%(new)s”.")
        example = {"old": shown(words[0]), "new": shown(parsing.bijoy_to_unicode(words[0]))}
        self.warnings.append(Problem(message % example, table.sheet, column=heading))
        return True


@dataclass
class _DecimalMarks:
    stated: DecimalMark | None
    figures: list[Cell]

    def of(self, cells: list[Cell]) -> DecimalMark | None:
        """Only a number like 1.234 needs a mark, and few columns have one."""
        if self.stated or not any(isinstance(c, str) and AMBIGUOUS.search(c) for c in cells):
            return self.stated
        return parsing.find_decimal_mark(cells) or self._of_file

    @cached_property
    def _of_file(self) -> DecimalMark | None:
        return parsing.find_decimal_mark(self.figures)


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
    return frozenset(n for n in names if n not in DATE_PARTS and not n.endswith("_approximate"))


def _were_swapped(cells: list[Cell]) -> bool:
    """What a month-first spreadsheet makes of day-first typing."""
    days = [cell.day for cell in cells if isinstance(cell, datetime.date)]
    texts = [match for c in cells if isinstance(c, str) and (match := EITHER_ORDER.fullmatch(c))]
    return bool(days and texts) and max(days) <= 12 and all(int(m["first"]) > 12 for m in texts)
