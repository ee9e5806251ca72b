"""How large a file may be. Each limit is checked before the memory that it guards is taken."""

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

MEGABYTE = 1024 * 1024
MAX_BYTES = 100 * MEGABYTE
MAX_UNPACKED_BYTES = 600 * MEGABYTE
MAX_ROWS = 1_000_000
#: Room for titles and headings above the rows.
MAX_TITLE_ROWS = 50
MAX_COLUMNS = 1000
#: A workbook's reader holds the rectangle from the first cell to the last, blank or not.
MAX_CELLS = 20_000_000


def check_size(size_bytes: int) -> None:
    if size_bytes > MAX_BYTES:
        message = _("The file is larger than %(limit)d MB. Split it into smaller files.")
        raise ValidationError(message % {"limit": MAX_BYTES // MEGABYTE})


def check_unpacked_size(size_bytes: int) -> None:
    if size_bytes > MAX_UNPACKED_BYTES:
        message = _("The workbook unpacks to more than %(limit)d MB. Split it, or save it as CSV.")
        raise ValidationError(message % {"limit": MAX_UNPACKED_BYTES // MEGABYTE})


def check_rows(rows: int, allowance: int = 0) -> None:
    if rows > MAX_ROWS + allowance:
        message = _("The file has more than %(limit)s rows. Split it into smaller files.")
        raise ValidationError(message % {"limit": f"{MAX_ROWS:,}"})


def check_columns(columns: int) -> None:
    if columns > MAX_COLUMNS:
        message = _("The file has more than %(limit)s columns. Delete those that are not needed.")
        raise ValidationError(message % {"limit": f"{MAX_COLUMNS:,}"})


def check_cells(cells: int) -> None:
    if cells > MAX_CELLS:
        message = _(
            "The workbook spans more than %(limit)s cells. Delete any stray cells far from the "
            "table, or save it as CSV."
        )
        raise ValidationError(message % {"limit": f"{MAX_CELLS:,}"})
