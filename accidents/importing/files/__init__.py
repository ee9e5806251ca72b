"""From the bytes of a file to grids of cells. Nothing here knows what an accident is."""

from pathlib import Path

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from accidents.importing.files.decoding import decode
from accidents.importing.files.delimited import read_delimited
from accidents.importing.files.limits import check_size
from accidents.importing.files.sheets import Cell, Merge, Sheet, cell_text
from accidents.importing.files.workbooks import is_workbook, read_workbook

__all__ = [
    "Cell",
    "Merge",
    "Sheet",
    "cell_text",
    "check_size",
    "decode",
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
