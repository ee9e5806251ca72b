"""From bytes to text, whichever way Windows saved it."""

import codecs
import re

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

# UTF-32 comes first, since its little-endian mark starts with that of UTF-16.
MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
#: What Windows calls ANSI in Bangladesh, and what Bijoy text is stored in.
WINDOWS = "cp1252"
SAMPLE_BYTES = 200_000
OTHER_FORMATS = (b"%PDF", b"\x89PNG", b"\xff\xd8\xff", b"\x1f\x8b", b"Rar!", b"{\\rtf")
CONTROL_CHARACTERS = re.compile("[\x00-\x08\x0e-\x19]")
#: These encodings spell other scripts in ASCII, so only their escape gives them away.
ISO_2022_SHIFT = "\x1b$"
FOREIGN_WORD = re.compile(r"\w{0,20}[^\x00-\x7f]\w{0,20}")


def decode(data: bytes, encoding: str = "") -> tuple[str, str]:
    """The text, and a warning if its encoding had to be assumed."""
    if data.startswith(OTHER_FORMATS):
        raise not_a_table()
    marked = next((name for mark, name in MARKS.items() if data.startswith(mark)), "")
    known = marked or encoding or _unmarked_unicode(data)
    try:
        text = data.decode(known or WINDOWS)
    except UnicodeDecodeError as error:
        if b"\0" in data[:SAMPLE_BYTES] and not known:
            raise not_a_table() from None
        raise _not_text(data.count(b"\n", 0, error.start) + 1, known or WINDOWS) from None
    if (shift := text.find(ISO_2022_SHIFT)) >= 0:
        raise _not_text(text.count("\n", 0, shift) + 1, known or WINDOWS)
    if len(CONTROL_CHARACTERS.findall(text, 0, 1000)) > 5:
        raise not_a_table()
    # DOS programs end a file with Ctrl-Z, and files joined together repeat their marks.
    text = text.replace("\ufeff", "").rstrip("\x1a\0")
    # No database text can hold a null character. The mark in its place draws a warning.
    return text.replace("\0", "\ufffd"), "" if known else _assumption(text)


def not_a_table() -> ValidationError:
    return ValidationError(_("This file is not a table. Save it as CSV, XLSX, XLS or ODS."))


def _not_text(line: int, encoding: str) -> ValidationError:
    message = _(
        "Line %(line)d is not %(encoding)s text. "
        "Save the file as “CSV UTF-8”, or say which encoding it has."
    )
    return ValidationError(message % {"line": line, "encoding": encoding})


def _unmarked_unicode(data: bytes) -> str:
    start = data[:SAMPLE_BYTES]
    even, odd = start[0::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 40 and min(even, odd) < max(even, odd) / 10:
        return "utf-16-be" if even > odd else "utf-16-le"
    # Damaged UTF-8 must be refused: read as a code page, all its Bangla would be garbled.
    text = data.decode("utf-8", "surrogateescape")
    invalid = len(data) - len(text.encode("utf-8", "ignore"))
    valid = len(text) - len(text.encode("ascii", "ignore")) - invalid
    return "utf-8" if valid >= invalid else ""


def _assumption(text: str) -> str:
    message = _(
        "The file is not Unicode, so it was read as Windows-1252. "
        "If “%(example)s” is wrong, say which encoding it has."
    )
    example = FOREIGN_WORD.search(text)
    return message % {"example": example[0] if example else ""}
