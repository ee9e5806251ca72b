"""An XLS workbook's sheets, through xlrd."""

import io
from functools import cache
from typing import Any

import xlrd

from accidents.importing.files import building
from accidents.importing.files.building import PLAIN, Builder, Look
from accidents.importing.files.sheets import Cell, FormulaError, Merge, Uncalculated
from accidents.parsing.bijoy import is_bijoy_font

#: The names of streams in a compound file. Every spreadsheet writes the first.
SUMMARY, ENCRYPTED = (
    name.encode("utf-16-le") for name in ("SummaryInformation", "EncryptedPackage")
)


class PasswordError(Exception):
    pass


def read(data: bytes, builder: Builder) -> None:
    if ENCRYPTED in data:  # an XLSX workbook with a password is wrapped like an XLS one
        raise PasswordError
    options = {"formatting_info": True, "on_demand": True, "ragged_rows": True}
    try:
        with xlrd.open_workbook(file_contents=data, logfile=io.StringIO(), **options) as book:
            reader = _Reader(book, builder, is_calculated=SUMMARY in data)
            for number in range(book.nsheets):
                reader.read_sheet(book.sheet_by_index(number))
                book.unload_sheet(number)
    except xlrd.XLRDError as error:
        raise (PasswordError if "encrypted" in str(error) else ValueError) from error
    except xlrd.compdoc.CompDocError as error:
        raise ValueError from error


class _Reader:
    def __init__(self, book: Any, builder: Builder, *, is_calculated: bool) -> None:
        self.builder, self.is_calculated = builder, is_calculated
        self.day_zero = building.DAY_ZERO_OF_1904 if book.datemode else building.DAY_ZERO
        self.fonts = {
            number: Look("", is_bijoy_font(font.name), bool(font.struck_out))
            for number, font in enumerate(book.font_list)
        }
        parts = {
            key: building.parts_shown_by(format_.format_str or "")
            for key, format_ in book.format_map.items()
        }
        self.looks = {
            number: self.fonts.get(style.font_index, PLAIN)._replace(
                parts=parts.get(style.format_key, "")
            )
            for number, style in enumerate(book.xf_list)
        }
        self.text = cache(building.text_cell)

    def read_sheet(self, page: Any) -> None:
        sheet = self.builder.add_sheet(page.name, is_hidden=bool(page.visibility))
        for index in range(page.nrows):
            cells, struck = {}, 0
            for column, kind in enumerate(page.row_types(index)):
                if kind not in (xlrd.XL_CELL_EMPTY, xlrd.XL_CELL_BLANK):
                    look = self.looks.get(page.cell_xf_index(index, column), PLAIN)
                    if (cell := self._cell(page, index, column, look)) != "":
                        cells[column] = cell
                        struck += look.is_struck
            self.builder.add_row(index, cells, is_struck=2 * struck > len(cells))
        sheet.hidden_rows = {index for index, row in page.rowinfo_map.items() if row.hidden}
        sheet.hidden_columns = {n for n, column in page.colinfo_map.items() if column.hidden}
        self.builder.add_merges(
            Merge(top, left, below - 1, after - 1) for top, below, left, after in page.merged_cells
        )

    def _cell(self, page: Any, row: int, column: int, look: Look) -> Cell:
        kind, value = page.cell_type(row, column), page.cell_value(row, column)
        if kind == xlrd.XL_CELL_ERROR:
            return FormulaError(xlrd.error_text_from_code.get(value, "#ERROR"))
        if kind == xlrd.XL_CELL_BOOLEAN:
            return str(bool(value))
        if kind != xlrd.XL_CELL_TEXT:
            return building.number_cell(float(value), look, self.day_zero)
        if not (value or self.is_calculated):
            return Uncalculated("=")  # only a formula gives empty text
        changes = page.rich_text_runlist_map.get((row, column), [])
        starts = [0, *(start for start, _font in changes)]
        fonts = [look, *(self.fonts.get(font, look) for _start, font in changes)]
        runs = zip(starts, [*starts[1:], None], fonts, strict=True)
        return self.text(tuple((value[start:end], font.is_bijoy) for start, end, font in runs))
