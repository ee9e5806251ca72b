"""XLSX, XLS and ODS, through calamine."""

import datetime
import io
import zipfile
import zlib
from collections.abc import Sequence
from xml.parsers.expat import ExpatError

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _
from python_calamine import CalamineError, CalamineWorkbook, PasswordError, SheetVisibleEnum

from accidents.importing.files import limits, ods, xlsx
from accidents.importing.files.decoding import not_a_table
from accidents.importing.files.layout import Layout
from accidents.importing.files.sheets import Cell, Merge, Sheet

ZIP, COMPOUND_FILE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
DAMAGE = (
    *(CalamineError, zipfile.BadZipFile, zlib.error, ExpatError),
    *(EOFError, LookupError, ValueError, RuntimeError, SyntaxError, OSError),
)


def is_workbook(data: bytes) -> bool:
    return data.startswith((ZIP, COMPOUND_FILE))


def read_workbook(data: bytes) -> list[Sheet]:
    try:
        layouts = _layouts(data) if data.startswith(ZIP) else {}
        with CalamineWorkbook.from_filelike(io.BytesIO(data)) as book:
            hidden = {s.name for s in book.sheets_metadata if s.visible != SheetVisibleEnum.Visible}
            return [
                _sheet(book, name, layouts.get(name, Layout()), is_hidden=name in hidden)
                for name in book.sheet_names
            ]
    except PasswordError:
        message = _("The workbook has a password. Save a copy without one.")
        raise ValidationError(message) from None
    except BaseException as error:
        # A panic in calamine arrives as an exception that has no importable class.
        if not isinstance(error, DAMAGE) and type(error).__name__ != "PanicException":
            raise
        message = _("The workbook is damaged. Open it in a spreadsheet and save it again.")
        raise ValidationError(message) from error


def _layouts(data: bytes) -> dict[str, Layout]:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        limits.check_unpacked_size(sum(member.file_size for member in archive.infolist()))
        # Reading every member proves the sizes just added up, which calamine takes on trust.
        if archive.testzip():
            raise zipfile.BadZipFile
        names = archive.namelist()
        if xlsx.WORKBOOK in names:
            layouts = xlsx.layouts(archive)
        elif ods.CONTENT in names:
            layouts = ods.layouts(archive)
        else:
            raise not_a_table()
    limits.check_rows(sum(layout.filled_rows for layout in layouts.values()), limits.MAX_TITLE_ROWS)
    limits.check_cells(sum(layout.height * layout.width for layout in layouts.values()))
    limits.check_columns(max((layout.width for layout in layouts.values()), default=0))
    return layouts


def _sheet(book: CalamineWorkbook, name: str, layout: Layout, *, is_hidden: bool) -> Sheet:
    sheet = book.get_sheet_by_name(name)
    grid = sheet.to_python(skip_empty_area=False)
    for (row, column), error in layout.errors.items():
        if row < len(grid) and column < len(grid[row]):
            grid[row][column] = error
    for (row, column), pattern in layout.partial_dates.items():
        if isinstance(value := grid[row][column], datetime.date):
            grid[row][column] = value.strftime(pattern)
    shared: dict[str, str] = {}
    rows: list[Sequence[Cell]] = []
    while grid:  # from the end, so that each row is freed as its copy is made
        rows.append(tuple(_cell(value, shared) for value in grid.pop()))
    merges = [Merge(*start, *end) for start, end in sheet.merged_cell_ranges or []]
    return Sheet(name, rows[::-1], merges or layout.merges, is_hidden)


def _cell(value: Cell | datetime.timedelta, shared: dict[str, str]) -> Cell:
    if isinstance(value, str):
        return shared.setdefault(value, value.strip().replace("\0", "\ufffd"))
    if isinstance(value, float):
        return int(value) if value.is_integer() else value
    return str(value) if isinstance(value, bool | datetime.timedelta) else value
