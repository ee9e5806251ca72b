"""Every table of a document as a sheet of an XLSX workbook."""

import datetime
import io
import math
import re
from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from numbers import Real
from typing import Any

import xlsxwriter
from django.utils import timezone
from django.utils.translation import gettext as _

from analysis.blocks import Cell, Column, Document, Heading, KeyFigures, Table, colours, table_of

CONTENT_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
HEADER_ROW = 3
_LONGEST_NAME = 31


def render(document: Document, created: datetime.datetime | None = None) -> bytes:
    """A sheet of contents, then one a table: title in A1, header in row 4, unknowns left empty."""
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        about = {"title": str(document.title), "author": str(document.publisher)}
        book.set_properties(
            {**about, "created": (created or timezone.now()).astimezone(datetime.UTC)}
        )
        style = cache(lambda **properties: book.add_format(properties))
        contents = book.add_worksheet(_("Contents"))
        contents.set_column(0, 1, 50)
        _write_text(contents, 0, 0, document.title, style(bold=True, font_size=14))
        _write_text(contents, 1, 0, document.subtitle)
        _write_text(contents, 2, 0, document.mark, style(bold=True, font_color=colours.ACCENT))
        for row, (label, value) in enumerate(document.details, start=HEADER_ROW):
            _write_text(contents, row, 0, label, style(bold=True))
            _write_text(contents, row, 1, value)
        for number, table in enumerate(_tables(document), start=1):
            name = _sheet_name(number, table.title)
            row = HEADER_ROW + len(document.details) + number
            contents.write_url(row, 0, f"internal:'{name}'!A1", string=f"{number}. {table.title}")
            _write_sheet(book.add_worksheet(name), table, document.mark, style)
    return file.getvalue()


def _tables(document: Document) -> Iterator[Table]:
    """A title that an earlier sheet has is told apart by the heading that it stands under."""
    heading, titles = "", set()
    for block in [*document.blocks, *document.more_tables]:
        if isinstance(block, Heading):
            heading = block.text
        elif table := _figures(block) if isinstance(block, KeyFigures) else table_of(block):
            if table.title in titles and heading:
                table = replace(table, title=f"{heading}: {table.title}")
            titles.add(table.title)
            yield table


def _figures(block: KeyFigures) -> Table:
    return Table(
        _("Key figures"),
        [Column(_("Measure")), Column(_("Value"), "g"), Column(_("Note"))],
        [
            [f.label, Cell(f.value, format=f.format, at_least=f.at_least), f.note]
            for f in block.figures
        ],
    )


def _sheet_name(number: int, title: str) -> str:
    """Numbered, so that names differ, and without the characters that Excel forbids."""
    allowed = re.sub(r"""[\[\]:*?/\\'"!\x00-\x1f\U00010000-\U0010ffff]""", " ", str(title))
    return " ".join(f"{number} {allowed}".split())[:_LONGEST_NAME].strip()


def _write_sheet(sheet: Any, table: Table, mark: str, style: Any) -> None:
    _write_text(sheet, 0, 0, table.title, style(bold=True, font_size=13))
    _write_text(sheet, 1, 0, mark, style(bold=True, font_color=colours.ACCENT))
    rows = [*table.body_cells(), *([table.total_cells()] if table.total else [])]
    header = style(bold=True, text_wrap=True, bg_color=colours.PRIMARY, font_color=colours.WHITE)
    for index, column in enumerate(table.columns):
        _write_text(sheet, HEADER_ROW, index, column.label, header)
        longest = max((len(cells[index].text) for cells in rows), default=0)
        sheet.set_column(index, index, min(max(longest + 2, 14), 60))
    for number, cells in enumerate(rows, start=1):
        bold = bool(table.total) and number == len(rows)
        for index, cell in enumerate(cells):
            if isinstance(cell.value, Real) and math.isfinite(cell.value):
                format = style(
                    bold=bold, num_format=_excel_format(cell.format) + '"+"' * cell.at_least
                )
                # Rounded, so that the order in which a database adds floats changes no file.
                sheet.write_number(HEADER_ROW + number, index, float(f"{cell.value:.12g}"), format)
            elif cell.value is not None and cell.value == cell.value:
                _write_text(sheet, HEADER_ROW + number, index, cell.text, style(bold=bold))
    _write_text(sheet, HEADER_ROW + len(rows) + 2, 0, table.note, style(italic=True))
    if any(cell.value is None for cells in rows for cell in cells):
        legend = _("An empty cell, like a dash in the PDF, is not known. It is not zero.")
        _write_text(sheet, HEADER_ROW - 1, 0, legend, style(italic=True))
    sheet.freeze_panes(HEADER_ROW + 1, 1)


def _write_text(sheet: Any, row: int, column: int, text: str, format: Any = None) -> None:
    """Never write(), which takes text that starts with "=" for a formula."""
    text = str(text)
    if text.startswith("<r>") and text.endswith("</r>"):
        text += " "  # Or XlsxWriter would copy it into the file as markup.
    if text:
        sheet.write_string(row, column, text, format)


def _excel_format(format: str) -> str:
    match = re.search(r"(,?)(?:\.(\d+))?([dfe%])$", format)
    if not match:
        return "General"
    grouped, decimals, kind = match.groups()
    digits = ("#,##0" if grouped else "0") + ("." + "0" * int(decimals or 0)).rstrip(".")
    return digits + {"e": "E+00", "%": "%"}.get(kind, "")
