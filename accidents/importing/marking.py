"""A copy of the file with each row's problems in front of it, to correct and import again."""

import datetime
import re
import tempfile
from collections import defaultdict
from collections.abc import Callable
from functools import cache, partial
from typing import IO, Any

from django.core.files import File
from django.utils.translation import gettext as _

from accidents.exporting import tabular
from accidents.importing.files import Cell, Sheet, cell_text
from accidents.importing.files.sheets import BijoyText, FormulaError, Uncalculated, seen
from accidents.importing.models import Import
from accidents.importing.reading.entries import Register
from accidents.importing.reading.headings import PROBLEMS_HEADING
from accidents.importing.writing.outcome import Outcome
from accidents.parsing import bijoy_to_unicode

Notes = dict[int, list[str]]
DATE_FORMATS = {
    datetime.date: "dd/mm/yyyy",
    datetime.datetime: "dd/mm/yyyy hh:mm",
    datetime.time: "hh:mm",
}
NEGATIVE_OR_DASH = re.compile(r"-[0-9.,]*")


def attach_marked_copy(batch: Import, register: Register, outcome: Outcome) -> None:
    batch.marked_copy.delete(save=False)
    if outcome.errors or outcome.warnings:
        with tempfile.TemporaryFile() as file:
            batch.findings["marked_as"] = write_marked_copy(file, register, outcome)
            batch.marked_copy.save("marked", File(file), save=False)


def write_marked_copy(file: IO[bytes], register: Register, outcome: Outcome) -> str:
    """A workbook for a workbook and CSV for text. Returns the ending that its name should have."""
    notes = _notes(register, outcome)
    if not register.spreadsheet:
        rows = [[row or "", "\n".join(texts)] for row, texts in sorted(notes[""].items())]
        file.writelines(tabular.csv_chunks([[_("Record"), PROBLEMS_HEADING], *rows]))
        return "csv"
    sheets = register.spreadsheet.sheets
    if delimiter := sheets[0].delimiter:
        lines = (
            ["\n".join(notes[""].get(number, ())), *map(_as_typed, map(cell_text, cells))]
            for number, cells in enumerate(sheets[0].rows, start=1)
        )
        file.writelines(tabular.csv_chunks(lines, delimiter))
        return "csv"
    _write_workbook(file, sheets, notes)
    return "xlsx"


def _notes(register: Register, outcome: Outcome) -> dict[str, Notes]:
    notes: dict[str, Notes] = defaultdict(lambda: defaultdict(list))
    for label, problems in [(_("Error"), outcome.errors), (_("Warning"), outcome.warnings)]:
        for problem in problems:
            place = f"{label} ({problem.column})" if problem.column else label
            notes[problem.sheet][problem.row or 0].append(f"{place}: {problem.message}")
    for table in register.spreadsheet.tables if register.spreadsheet else ():
        notes[table.sheet][table.header_row] = [PROBLEMS_HEADING]
    return notes


def _as_typed(text: str) -> str:
    return tabular.Verbatim(text) if NEGATIVE_OR_DASH.fullmatch(text) else text


def _write_workbook(file: IO[bytes], sheets: list[Sheet], notes: dict[str, Notes]) -> None:
    # Cells can be merged only while the whole sheet is in memory.
    with tabular.workbook(file, row_by_row=not any(sheet.merges for sheet in sheets)) as book:
        marked = book.add_format({"text_wrap": True, "valign": "top", "bg_color": "#FFF4DF"})
        style = cache(lambda **properties: book.add_format(properties))
        for number, sheet in enumerate(sheets, start=1):
            is_allowed = re.fullmatch(r"[^'\[\]:*?/\\]{1,31}", sheet.name)
            page = book.add_worksheet(sheet.name if is_allowed else f"({number})")
            page.set_column(0, 0, 60)
            page.set_column(1, max(map(len, sheet.rows), default=1), 16)
            if sheet.is_hidden and number > 1:
                page.hide()
            for top, left, bottom, right in sheet.merges:
                page.merge_range(top, left + 1, bottom, right + 1, "")
            for index, cells in enumerate(sheet.rows):
                if texts := notes[sheet.name].get(index + 1):
                    tabular.write_text(page, index, 0, "\n".join(texts), marked)
                is_struck = index in sheet.struck_rows
                for column, cell in enumerate(cells, start=1):
                    _write_cell(
                        page, (index, column), cell, partial(style, font_strikeout=is_struck)
                    )


def _write_cell(page: Any, place: tuple[int, int], cell: Cell, style: Callable[..., Any]) -> None:
    """So that the copy reads as the file did."""
    if isinstance(cell, datetime.date | datetime.time):
        page.write_datetime(*place, cell, style(num_format=DATE_FORMATS[type(cell)]))
    elif isinstance(cell, FormulaError | Uncalculated):
        tabular.write_text(page, *place, "#ERROR", style())
    elif isinstance(cell, BijoyText) and cell.unicode == bijoy_to_unicode(cell):
        tabular.write_text(page, *place, cell, style(font_name="SutonnyMJ"))
    elif isinstance(cell, str):
        tabular.write_text(page, *place, cell_text(seen(cell)), style())
    else:
        page.write_number(*place, cell, style())
