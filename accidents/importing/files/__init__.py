"""From the bytes of a file to grids of cells. Nothing here knows what an accident is."""

from pathlib import Path

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from accidents.importing.files import limits
from accidents.importing.files.decoding import decode
from accidents.importing.files.delimited import read_delimited
from accidents.importing.files.limits import SMALL_BYTES, check_size
from accidents.importing.files.sheets import Cell, Merge, Sheet, cell_text
from accidents.importing.files.workbooks import is_workbook, read_workbook

__all__ = [
    "SMALL_BYTES",
    "Cell",
    "Merge",
    "Sheet",
    "cell_text",
    "check_size",
    "decode",
    "is_small",
    "is_workbook",
    "read_bytes",
    "read_delimited",
    "read_workbook",
]


def read_bytes(path: Path) -> bytes:
    try:
        check_size(path.stat().st_size)
        return path.read_bytes()
    except OSError as error:
        message = _("Cannot read %(path)s: %(reason)s.")
        raise ValidationError(message % {"path": path, "reason": error.strerror}) from error


def is_small(data: bytes) -> bool:
    """Whether the web process can afford the file. A few bytes can stand for millions of cells."""
    if len(data) > SMALL_BYTES:
        return False
    try:
        if is_workbook(data):
            read_workbook(
                data, most_cells=limits.SMALL_CELLS, most_bytes=limits.SMALL_UNPACKED_BYTES
            )
            return True
        text, _assumption = decode(data)
        sheet = Sheet("", []) if text.lstrip().startswith("{") else read_delimited(text)
    except ValidationError as error:
        # Text that is refused here may be read under the encoding that a mapping names.
        return (
            error.code != limits.TOO_LARGE if is_workbook(data) else len(data) < limits.TINY_BYTES
        )
    return len(sheet.rows) * sheet.width <= limits.SMALL_CELLS
