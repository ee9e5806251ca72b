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
#: Each filled row counts as wide as its sheet's widest, and each blank row as one cell.
MAX_CELLS = 20_000_000
#: Within all of these a file takes a second or two, and may be read in the web process.
SMALL_BYTES, SMALL_UNPACKED_BYTES, SMALL_CELLS = 100_000, 2 * MEGABYTE, 50_000
#: Text of this size cannot hold many cells, however it is read.
TINY_BYTES = 5000
TOO_LARGE = "too-large"


def check_size(size_bytes: int) -> None:
    if size_bytes > MAX_BYTES:
        message = _("The file is larger than %(limit)d MB. Split it into smaller files.")
        raise ValidationError(message % {"limit": MAX_BYTES // MEGABYTE})


def check_unpacked_size(size_bytes: int, limit: int) -> None:
    if size_bytes > limit:
        message = _("The workbook unpacks to more than %(limit)d MB. Split it, or save it as CSV.")
        raise ValidationError(message % {"limit": limit // MEGABYTE}, TOO_LARGE)


def check_rows(rows: int, allowance: int = 0) -> None:
    if rows > MAX_ROWS + allowance:
        message = _("The file has more than %(limit)s rows. Split it into smaller files.")
        raise ValidationError(message % {"limit": f"{MAX_ROWS:,}"})


def check_columns(columns: int) -> None:
    if columns > MAX_COLUMNS:
        message = _("The file has more than %(limit)s columns. Delete those that are not needed.")
        raise ValidationError(message % {"limit": f"{MAX_COLUMNS:,}"})


def check_cells(cells: int, limit: int) -> None:
    if cells > limit:
        message = _(
            "The workbook spans more than %(limit)s cells. Delete any stray cells far from the "
            "table, or save it as CSV."
        )
        raise ValidationError(message % {"limit": f"{limit:,}"}, TOO_LARGE)
