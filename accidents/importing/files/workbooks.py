"""XLSX, XLS and ODS."""

import io
import struct
import zipfile
import zlib
from xml.parsers.expat import ExpatError

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from accidents.importing.files import limits, ods, xls, xlsx
from accidents.importing.files.building import Builder
from accidents.importing.files.decoding import not_a_table
from accidents.importing.files.sheets import Sheet

ZIP, COMPOUND_FILE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
DAMAGE = (
    *(zipfile.BadZipFile, zlib.error, ExpatError, struct.error),
    *(EOFError, LookupError, ValueError, RuntimeError, SyntaxError, OSError, ArithmeticError),
    *(AssertionError, AttributeError, TypeError),  # how xlrd meets a record that makes no sense
)


def is_workbook(data: bytes) -> bool:
    return data.startswith((ZIP, COMPOUND_FILE))


def read_workbook(
    data: bytes, *, most_cells: int | None = None, most_bytes: int | None = None
) -> list[Sheet]:
    """A caller in the web process gives lower limits on the cells and the unpacked bytes."""
    builder = Builder(most_cells or limits.MAX_CELLS)
    try:
        if data.startswith(ZIP):
            _read_archive(data, builder, most_bytes or limits.MAX_UNPACKED_BYTES)
        else:
            xls.read(data, builder)
    except xls.PasswordError:
        raise _has_password() from None
    except DAMAGE as error:
        message = _("The workbook is damaged. Open it in a spreadsheet and save it again.")
        raise ValidationError(message) from error
    return builder.sheets


def _read_archive(data: bytes, builder: Builder, most_bytes: int) -> None:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        # zipfile unpacks no more of a member than the size that it claims.
        unpacked = sum(member.file_size for member in archive.infolist())
        limits.check_unpacked_size(unpacked, most_bytes)
        if xlsx.WORKBOOK in archive.namelist():
            xlsx.read(archive, builder)
        elif ods.has_password(archive):
            raise _has_password()
        elif ods.CONTENT in archive.namelist():
            ods.read(archive, builder)
        else:
            raise not_a_table()


def _has_password() -> ValidationError:
    return ValidationError(_("The workbook has a password. Save a copy without one."))
