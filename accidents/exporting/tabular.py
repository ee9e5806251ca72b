"""CSV and XLSX in which Bangla opens correctly and text stays text."""

import codecs
import csv
import io
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import IO, Any

from accidents.exporting.schema import looks_like_formula

LINES_AT_A_TIME = 500
LONGEST_CELL = 32_767  # Excel's
#: Marks where a text is cut. If it goes on in another cell, that one starts with the mark too.
CUT = "[…]"
PIECE_LENGTH = 30_000


class Verbatim(str):
    """Text that is known to be no formula, such as a negative number."""


def csv_chunks(rows: Iterable[Iterable[object]], delimiter: str = ",") -> Iterator[bytes]:
    yield codecs.BOM_UTF8  # without it Excel reads the file as Windows-1252
    lines = iter(rows)
    while some := list(islice(lines, LINES_AT_A_TIME)):
        text = io.StringIO()
        csv.writer(text, delimiter=delimiter).writerows(map(_guarded, some))
        yield text.getvalue().encode()


def _guarded(row: Iterable[object]) -> list[object]:
    return [
        f"'{cell}" if cell and type(cell) is str and looks_like_formula(cell) else cell
        for cell in row
    ]


def workbook(file: IO[bytes], *, row_by_row: bool = True) -> Any:
    import xlsxwriter  # only a download pays for it

    return xlsxwriter.Workbook(file, {"constant_memory": row_by_row, "use_zip64": True})


def pieces(text: str) -> list[str]:
    """A text as the cells that it needs."""
    if len(text) < LONGEST_CELL:
        return [text]
    starts = range(0, len(text), PIECE_LENGTH)
    return [
        CUT * (start > 0) + text[start : start + PIECE_LENGTH] + CUT * (start < starts[-1])
        for start in starts
    ]


def write_cell(sheet: Any, row: int, column: int, value: object) -> None:
    if isinstance(value, int | float):
        sheet.write_number(row, column, value)
    elif value:
        write_text(sheet, row, column, str(value))


def write_text(sheet: Any, row: int, column: int, text: str, style: Any = None) -> None:
    """Never write(), which takes text that starts with "=" for a formula."""
    if len(text) > LONGEST_CELL:
        text = text[: LONGEST_CELL - len(CUT)] + CUT
    elif text.startswith("<r>") and text.endswith("</r>"):
        text += " "  # or XlsxWriter would copy it into the file as markup
    if text:
        sheet.write_string(row, column, text, style)
