"""How a table's columns are written, which no one cell can show."""

import datetime
import re
from dataclasses import dataclass, field, replace
from functools import cached_property

from django.utils.translation import gettext as _

from accidents import parsing
from accidents.importing.files import Cell, cell_text
from accidents.importing.files.sheets import BijoyText, Month, seen
from accidents.importing.mapping import Mapping
from accidents.importing.problems import Problem
from accidents.importing.reading.columns import WORDED
from accidents.importing.reading.headings import Headings, date_order_in, said_of, unit_in
from accidents.importing.reading.readers import Style
from accidents.importing.reading.tables import Table
from accidents.importing.reading.targets import Kind, Target
from accidents.parsing import DateOrder, DecimalMark, LengthUnit, ParseError, bijoy, measures
from accidents.parsing.cells import plain_text, shown
from accidents.parsing.dates import EITHER_ORDER, fiscal_year_start
from accidents.parsing.numbers import ZERO_WORDS

DECIMALS = {
    *(Kind.NUMBER, Kind.LENGTH, Kind.TONNAGE, Kind.PARTICULARS),
    *(Kind.WEIGHT, Kind.CAUSES, Kind.LATITUDE, Kind.LONGITUDE),
}
AMBIGUOUS = re.compile(r"\d[.,]\d{3}(?!\d)")
YEAR_AND_MONTH = re.compile(r"\d{4} ?[-/] ?\d{1,2}")
IN_FEET = re.compile(rf"[0-9] ?{measures.FEET}")
DIGIT, LATIN = re.compile(r"\d"), re.compile("[a-z]")
NO_NUMBER = re.compile(r"[0x*#/. -]+|tb[acd]|pending|new|no|(?:no|not) [a-z ]+")
MOST_PLACEHOLDERS = 3


@dataclass
class Notes:
    """What a person should know of a file, and what it proves."""

    warnings: list[Problem] = field(default_factory=list)
    #: Faults of the whole file, which no skipping of rows can get round.
    errors: list[Problem] = field(default_factory=list)
    #: For a setting of the mapping, each value that a column has shown it to have.
    shown: dict[str, set[str]] = field(default_factory=dict)


class Conventions:
    def __init__(
        self,
        table: Table,
        targets: dict[int, Target],
        mapping: Mapping,
        names: Headings,
        notes: Notes,
    ) -> None:
        self.table, self.targets, self.mapping = table, targets, mapping
        self.names, self.notes = names, notes
        self.keys = {target.key for target in targets.values()}
        self.cells = {n: list(dict.fromkeys(row.cells[n] for row in table.rows)) for n in targets}

    def settle(self, index: int, style: Style) -> Style:
        kind = style.target.kind
        if kind in (Kind.LENGTH, Kind.PARTICULARS):
            style = replace(style, unit=self._unit(index))
        if kind in DECIMALS or kind == Kind.COUNT:
            return replace(style, decimal_mark=self._decimal_mark(index))
        if kind in (Kind.DATE, Kind.DAY):
            order = self._date_order(index)
            return replace(style, date_order=order, has_fiscal_years=self._has_fiscal_years(index))
        if kind == Kind.TIME:
            is_dotted = any(isinstance(cell, float) and cell > 1 for cell in self.cells[index])
            return replace(style, has_dotted_times=is_dotted)
        return replace(style, has_fiscal_years=kind == Kind.YEAR)

    def is_bijoy(self, index: int) -> bool | None:
        """True converts the cells that have no Bijoy font too, and False converts none."""
        if (said := said_of(self.table.headings[index], self.mapping.bijoy)) is not None:
            return said
        if self.targets[index].kind not in WORDED:
            return None
        if by_font := self._in_bijoy_font(index):
            message = _("The cells in a Bijoy font are converted: “%(old)s” becomes “%(new)s”.")
            self._warn(index, message % {"old": shown(by_font), "new": shown(by_font.unicode)})
            return None
        words = [text for text in self._latin(index) if not bijoy.looks_like_english(text)]
        is_likely = any(map(bijoy.has_bijoy_sign, words)) if self._bijoy_columns else False
        if not (words and (index in self._bijoy_columns or is_likely)):
            return None
        message = _("The text looks like Bijoy and is converted: “%(old)s” becomes “%(new)s”.")
        example = {"old": shown(words[0]), "new": shown(parsing.bijoy_to_unicode(words[0]))}
        self._warn(index, message % example)
        return True

    def placeholders(self, index: int) -> list[Cell]:
        """In a column of numbers, the cells that say "no number". They must not join rows."""
        if self.targets[index].key not in ("source_ref", "serial") or "source_key" in self.keys:
            return []
        texts = {cell: text for cell in self.cells[index] if (text := plain_text(seen(cell)))}
        found = [cell for cell, t in texts.items() if t in ZERO_WORDS or NO_NUMBER.fullmatch(t)]
        words = [cell for cell, text in texts.items() if not DIGIT.search(text)]
        numbers = len(texts) - len(words)
        if numbers and len(words) <= max(MOST_PLACEHOLDERS, numbers):
            found += words
        if found and self.targets[index].key == "source_ref":
            message = _("“%(value)s” is not an event number, so its rows are separate accidents.")
            for cell in list(dict.fromkeys(found))[:MOST_PLACEHOLDERS]:
                self._warn(index, message % {"value": shown(seen(cell))})
        return found

    def _warn(self, index: int, message: str) -> None:
        heading = self.table.headings[index]
        self.notes.warnings.append(Problem(message, self.table.sheet, column=heading))

    def _in_bijoy_font(self, index: int) -> BijoyText | None:
        cells = (row.cells[index] for row in self.table.rows)
        return next((c for c in cells if isinstance(c, BijoyText) and not c.isdigit()), None)

    def _latin(self, index: int) -> list[str]:
        return [cell for cell in self.cells[index] if isinstance(cell, str) and LATIN.search(cell)]

    @cached_property
    def _bijoy_columns(self) -> set[int]:
        """Those that show it by their own text. Beside one of them, less evidence will do."""
        found = set()
        for index, target in self.targets.items():
            heading, words = self.table.headings[index], self._latin(index)
            if self.names.is_in_bijoy(heading):
                words = [*(text for text in words if not bijoy.looks_like_english(text)), heading]
            if target.kind in WORDED and not self._in_bijoy_font(index):
                found |= {index} if parsing.looks_like_bijoy(words) else set()
        return found

    def _unit(self, index: int) -> LengthUnit:
        """Nobody measures a hull's length in feet and its breadth in metres without saying so."""
        if stated := self._stated_unit(index):
            return stated
        hull = [
            other
            for other, target in self.targets.items()
            if target.kind == Kind.LENGTH and target.vessel
        ]
        bare = [cell for cell in self.cells[index] if re.fullmatch(r"[\d.,]+", cell_text(cell))]
        units = {self._stated_unit(other): other for other in reversed(hull)}
        if index not in hull or not bare:
            return "m"
        if "ft" in units and "m" not in units:
            message = _("The column names no unit. It is read in feet, as “%(heading)s” is.")
            self._warn(index, message % {"heading": self.table.headings[units["ft"]]})
            return "ft"
        if "ft" in units or any(any(self._says_feet(other)) for other in hull):
            message = _(
                "Some sizes are in feet, but “%(value)s” names no unit and is read in metres. "
                "Type the unit, or say which one the column has."
            )
            self._warn(index, message % {"value": shown(bare[0])})
        return "m"

    def _stated_unit(self, index: int) -> LengthUnit | None:
        heading, in_feet = self.table.headings[index], self._says_feet(index)
        unit = said_of(heading, self.mapping.units) or unit_in(heading)
        return unit or ("ft" if in_feet and all(in_feet) else None)

    def _says_feet(self, index: int) -> list[bool]:
        texts = (plain_text(seen(cell)) for cell in self.cells[index][:200])
        return [bool(IN_FEET.search(text)) for text in texts if text]

    def _decimal_mark(self, index: int) -> DecimalMark | None:
        """Only a number like 1.234 needs a mark, and few columns have one."""
        stated, cells = self.mapping.decimal_mark, self.cells[index]
        if stated or not any(isinstance(c, str) and AMBIGUOUS.search(c) for c in cells):
            return stated
        if mark := parsing.find_decimal_mark(cells) or self._decimal_mark_of_table:
            self.notes.shown.setdefault("decimal_mark", set()).add(mark)
        return mark

    @cached_property
    def _decimal_mark_of_table(self) -> DecimalMark | None:
        figures = [c for n, t in self.targets.items() if t.kind in DECIMALS for c in self.cells[n]]
        # Nobody writes decimal commas in a comma-separated file without some cell showing it.
        usual = ["0.5"] if self.table.delimiter in (",", "") else []
        return parsing.find_decimal_mark([*figures, *usual])

    def _date_order(self, index: int) -> DateOrder:
        heading, cells = self.table.headings[index], self.cells[index]
        order = self.mapping.date_order or date_order_in(heading)
        try:
            order = order or parsing.find_date_order(cells)
        except ParseError as error:
            self.notes.errors.append(Problem(str(error), self.table.sheet, column=heading))
            order = DateOrder.DAY_FIRST
        if not self.mapping.date_order and order == DateOrder.MONTH_FIRST:
            self._warn(index, _("The dates are read month first, as the column shows them to be."))
        if self.targets[index].kind == Kind.DATE:
            self.notes.shown.setdefault("date_order", set()).add(order.value)
        if _were_swapped(cells):
            message = _(
                "Only dates up to the 12th are date cells, and the rest are text. The spreadsheet "
                "has probably swapped day and month in those cells: check them."
            )
            self._warn(index, message)
        return order

    def _has_fiscal_years(self, index: int) -> bool:
        """Under "Date", 2009-10 is October unless the column's other cells say otherwise."""
        if "month" in self.keys:
            return False
        short = [c for c in self.cells[index] if isinstance(c, str) and not isinstance(c, Month)]
        short = [
            cell for cell in short if len(cell) < 20 and cell.count("/") + cell.count("-") == 1
        ]
        starts = [start for cell in short if (start := fiscal_year_start(cell))]
        months = [c for c in short if YEAR_AND_MONTH.fullmatch(c) and not fiscal_year_start(c)]
        is_no_month = any(not 2000 <= start <= 2011 for start in starts)
        return bool(self.mapping.fiscal_year) or (not months and (is_no_month or len(starts) > 1))


def _were_swapped(cells: list[Cell]) -> bool:
    """What a month-first spreadsheet makes of day-first typing."""
    days = [cell.day for cell in cells if isinstance(cell, datetime.date)]
    texts = [match for c in cells if isinstance(c, str) and (match := EITHER_ORDER.fullmatch(c))]
    return bool(days and texts) and max(days) <= 12 and all(int(m["first"]) > 12 for m in texts)
