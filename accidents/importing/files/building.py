"""What the readers of XLSX, XLS and ODS share, so that the three give the same cells."""

import datetime
import math
import re
from collections.abc import Iterable
from typing import NamedTuple

from accidents.importing.files import limits
from accidents.importing.files.sheets import BijoyText, Cell, FormulaError, Merge, Month, Sheet
from accidents.parsing import bijoy_to_unicode

LITERALS = re.compile(r'"[^"]*"|\[(?![hms]+\])[^\]]*\]|[\\_*].|general|am/pm', re.IGNORECASE)
DAY_ZERO, DAY_ZERO_OF_1904 = map(datetime.datetime.fromisoformat, ("1899-12-30", "1904-01-01"))
#: Excel believes in 29 February 1900, so the days before this one are one out.
FIRST_TRUE_DAY = 60


class Look(NamedTuple):
    """What a cell's style does to its meaning."""

    #: The letters of a date's or time's parts that it shows, from "ymdhs". Empty for a number.
    parts: str = ""
    is_bijoy: bool = False
    is_struck: bool = False


PLAIN = Look()


def parts_shown_by(number_format: str) -> str:
    code = LITERALS.sub("", number_format).partition(";")[0].lower()
    return "".join(part for part in "ymdhs" if part in code)


def text_cell(runs: Iterable[tuple[str, bool]]) -> str:
    """From the pieces of a cell's text, each with whether its font is Bijoy."""
    pieces: list[tuple[str, bool]] = []
    for text, is_bijoy in runs:
        # A vowel sign is typed before its letter, so a change of size must not part them.
        before = pieces.pop()[0] if pieces and pieces[-1][1] == is_bijoy else ""
        pieces.append((before + text.replace("\0", "\ufffd"), is_bijoy))
    stored = "".join(text for text, _is_bijoy in pieces).strip()
    if not any(is_bijoy and text.strip() for text, is_bijoy in pieces):
        return stored
    cell = BijoyText(stored)
    cell.unicode = "".join(bijoy_to_unicode(t) if is_bijoy else t for t, is_bijoy in pieces).strip()
    return cell


def number_cell(number: float, look: Look, day_zero: datetime.datetime) -> Cell:
    if look.parts and 0 <= number < 2_900_000:
        if number < FIRST_TRUE_DAY and day_zero == DAY_ZERO:
            day_zero += datetime.timedelta(days=1)
        moment = day_zero + datetime.timedelta(seconds=round(number * 86_400))
        return moment.time() if number < 1 else date_cell(moment, look)
    if not math.isfinite(number):
        return FormulaError("#NUM!")
    return int(number) if number.is_integer() else number


def date_cell(moment: datetime.datetime, look: Look) -> Cell:
    if "y" in look.parts and "d" not in look.parts:
        return Month(f"{moment:%Y-%m}") if "m" in look.parts else str(moment.year)
    return moment.date() if moment.time() == datetime.time.min else moment


class Builder:
    """Gathers a workbook's sheets. Blank rows take no room, and no limit is passed unnoticed."""

    def __init__(self, most_cells: int) -> None:
        self.sheets: list[Sheet] = []
        self.most_cells = most_cells
        self._filled_rows = self._cells = self._height = self._width = 0

    def add_sheet(self, name: str, *, is_hidden: bool) -> Sheet:
        self._cells += self._height * self._width
        self._height = self._width = 0
        self.sheets.append(Sheet(name, [], is_hidden=is_hidden))
        return self.sheets[-1]

    def add_row(self, index: int, cells: dict[int, Cell], *, is_struck: bool = False) -> None:
        """`cells` holds the filled cells by column."""
        if not cells:
            return
        sheet, width = self.sheets[-1], max(cells) + 1
        if index < 0:
            raise ValueError("a row above the first")
        blank = max(0, index - len(sheet.rows))
        self._filled_rows += 1
        self._cells += blank
        self._height, self._width = self._height + 1, max(self._width, width)
        limits.check_rows(self._filled_rows, limits.MAX_TITLE_ROWS)
        limits.check_columns(width)
        limits.check_cells(self._cells + self._height * self._width, self.most_cells)
        sheet.rows += [()] * (index + 1 - len(sheet.rows))
        sheet.rows[index] = tuple([cells.get(column, "") for column in range(width)])
        if is_struck:
            sheet.struck_rows.add(index)

    def add_merges(self, merges: Iterable[Merge]) -> None:
        """After the rows. What reaches past the last filled cell is cut off."""
        sheet = self.sheets[-1]
        for top, left, bottom, right in merges:
            merge = Merge(top, left, min(bottom, len(sheet.rows) - 1), min(right, self._width - 1))
            if 0 <= top <= merge.bottom and 0 <= left <= merge.right and merge[:2] != merge[2:]:
                # Merges that overlap could otherwise cost more than all the cells.
                self._cells += (merge.bottom - top + 1) * (merge.right - left + 1)
                limits.check_cells(self._cells, self.most_cells)
                sheet.merges.append(merge)

    def hide_columns(self, first: int, stop: int) -> None:
        self.sheets[-1].hidden_columns.update(range(max(first, 0), min(stop, limits.MAX_COLUMNS)))
