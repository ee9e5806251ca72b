"""The rows of a list, from a CSV file or a workbook."""

import re
from collections.abc import Sequence
from typing import Any

from django.core.files import File
from django.utils.translation import gettext as _
from django.utils.translation import override

from accidents.importing.files import cell_text, decode, is_workbook, read_delimited, read_workbook
from accidents.parsing import ParseError, find_decimal_mark, parse_decimal
from analysis.engines.errors import ModelError
from analysis.workbench.datafiles import check_size
from analysis.workbench.editor.entries import FALSE, TRUE, Entry, Loader, locate
from analysis.workbench.editor.numbers import is_unit_of
from analysis.workbench.kind import Kind
from analysis.workbench.lookups import Lookups
from analysis.workbench.shapes import Form, Shape

Column = tuple[tuple[str, ...], Shape]
MOST_ROWS = 50_000
#: A workbook is read in the web process, and a small file can unpack to a great deal.
MOST_CELLS, MOST_UNPACKED_BYTES = 1_000_000, 5 * 2**20
_UNIT_IN_BRACKETS = re.compile(r"(.*?)\s*[(\[]([^()\[\]]*)[)\]]\s*")
_TOTAL = re.compile(r"((grand |sub-?)?totals?|sum|(সর্ব)?মোট) ?:?", re.IGNORECASE)
_FLAGS = dict.fromkeys(["yes", "y", "true", "1", "হ্যাঁ"], TRUE) | dict.fromkeys(
    ["no", "n", "false", "0", "না"], FALSE
)


def rows_from(file: "File[bytes]", row: Shape, kind: Kind[Any]) -> tuple[list[Entry], list[str]]:
    """The rows, and what to tell the user. A cell that is no number stays as it was written."""
    check_size(file.size, kind.limits.inputs_mb)
    (headings, *body), notices = _grid(file.read())
    columns = _columns(headings, body, row)
    entries = [Loader().load(row) for _cells in body]
    lookups = Lookups(kind)
    for index, (names, shape) in columns.items():
        cells = [cells[index] if index < len(cells) else "" for cells in body]
        for entry, text in zip(entries, _texts(cells, shape, lookups), strict=True):
            cell = locate(row, entry, ".".join(names))[1]
            cell.text, cell.rows = text, None
    notices.append(
        _("Rows read from %(file)s: %(count)d. They are not saved yet.")
        % {"file": file.name, "count": len(entries)}
    )
    read = {names for names, _shape in columns.values()}
    if absent := [row.heading_at(names) for names, _shape in row.cells() if names not in read]:
        message = _("The file has no column for these, so check them: %(columns)s.")
        notices.append(message % {"columns": ", ".join(absent)})
    return entries, notices


def _grid(data: bytes) -> tuple[list[Sequence[Any]], list[str]]:
    warning = ""
    if is_workbook(data):
        book = read_workbook(data, most_cells=MOST_CELLS, most_bytes=MOST_UNPACKED_BYTES)
        sheets = [sheet for sheet in book if sheet.rows and not sheet.is_hidden]
        if len(sheets) > 1:
            warning = _("Only the first sheet, “%(name)s”, was read.") % {"name": sheets[0].name}
    else:
        text, warning = decode(data)
        sheets = [read_delimited(text)]
    rows = [cells for sheet in sheets[:1] for cells in sheet.rows if any(map(_filled, cells))]
    if len(rows) < 2:
        raise ModelError(_("The file needs a row of headings, and at least one row under it."))
    if len(rows) > MOST_ROWS + 1:
        raise ModelError(_("A table takes at most %(count)d rows.") % {"count": MOST_ROWS})
    if _TOTAL.fullmatch(first := cell_text(next(filter(_filled, rows[-1]))).strip()):
        message = _("The last row, “%(name)s”, would count everything twice. Remove it.")
        raise ModelError(message % {"name": first})
    return rows, [warning] * bool(warning)


def _filled(cell: Any) -> bool:
    return bool(cell_text(cell).strip())


def _key(heading: str) -> str:
    return re.sub(r"[\s_.:-]+", " ", heading).strip().casefold()


def _columns(headings: Sequence[Any], body: list[Sequence[Any]], row: Shape) -> dict[int, Column]:
    known: dict[str, Column] = {}
    for names, shape in row.cells():
        with override("en"):
            english = [shape.label, row.heading_at(names)]
        for spelling in (*english, shape.label, row.heading_at(names), " ".join(names)):
            known.setdefault(_key(spelling), (names, shape))
    columns: dict[int, Column] = {}
    for index in range(max(map(len, [headings, *body]))):
        heading = cell_text(headings[index]).strip() if index < len(headings) else ""
        if heading:
            column = _column(heading, known, row)
            if column in columns.values():
                raise ModelError(_("The column “%(name)s” is there twice.") % {"name": heading})
            columns[index] = column
        elif any(index < len(cells) and _filled(cells[index]) for cells in body):
            raise ModelError(_("Column %(number)d has no heading.") % {"number": index + 1})
    return columns


def _column(heading: str, known: dict[str, Column], row: Shape) -> Column:
    if column := known.get(_key(heading)):
        return column
    match = _UNIT_IN_BRACKETS.fullmatch(heading[:200])
    if match and (column := known.get(_key(match[1]))) and column[1].unit:
        if is_unit_of(column[1], match[2].strip()):
            return column
        raise ModelError(
            _("The column “%(name)s” must be in %(unit)s. Convert it.")
            % {"name": heading, "unit": column[1].unit}
        )
    raise ModelError(
        _("The column “%(name)s” is not known. The headings are: %(known)s.")
        % {"name": heading[:80], "known": ", ".join(row.heading_at(n) for n, _s in row.cells())}
    )


def _texts(cells: list[Any], shape: Shape, lookups: Lookups) -> list[str]:
    texts = [cell_text(cell).strip().replace("\0", "") for cell in cells]
    if shape.form is Form.NUMBER and find_decimal_mark(cells) == ",":
        return [_with_point(cell, text) for cell, text in zip(cells, texts, strict=True)]
    if shape.form is Form.FLAG:
        if odd := next((text for text in texts if text and text.lower() not in _FLAGS), ""):
            raise ModelError(_("“%(value)s” is neither yes nor no.") % {"value": odd[:40]})
        return [_FLAGS.get(text.lower(), "") for text in texts]
    if shape.form is Form.CHOICE:
        values = {_key(label): value for value, label in lookups.options(shape).items()}
        return [values.get(_key(text), text) for text in texts]
    if shape.is_series and shape.item.form is not Form.NUMBER:
        return [text.replace(";", "\n") for text in texts]
    return texts


def _with_point(cell: Any, text: str) -> str:
    try:
        number = parse_decimal(cell, ",")
    except ParseError as error:
        raise ModelError(str(error)) from error
    return text if number is None else str(number)
