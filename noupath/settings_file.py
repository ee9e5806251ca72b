"""Reading `noupath.env`. A refused line is never quoted, since it may hold a password."""

import codecs
import re
from pathlib import Path

from django.core.exceptions import ImproperlyConfigured

_SETTING = re.compile(r"(?:export\s+)?(?P<name>[A-Za-z_]\w*)\s*=\s*(?P<value>.*)", re.ASCII)
_QUOTED = re.compile(r"""(?P<mark>['"])(?P<text>.*)(?P=mark)\s*(?:#.*)?""")


def read_settings(path: Path) -> dict[str, str]:
    settings = {}
    for number, line in enumerate(map(str.strip, _text_of(path).splitlines()), start=1):
        if line and not line.startswith("#"):
            found = _SETTING.fullmatch(line)
            if not found or (value := _unquoted(found["value"])) is None:
                raise ImproperlyConfigured(
                    f"Line {number} of {path} is not understood: write it as NAME=value."
                )
            settings[found["name"].upper()] = value
    return settings


def _text_of(path: Path) -> str:
    """Notepad may begin a file with a byte-order mark, and PowerShell writes UTF-16."""
    data = path.read_bytes()
    is_wide = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    try:
        return data.decode("utf-16" if is_wide else "utf-8-sig")
    except UnicodeDecodeError as error:
        number = data.count(b"\n", 0, error.start) + 1
        raise ImproperlyConfigured(
            f"Line {number} of {path} is not UTF-8 text: save the file as UTF-8."
        ) from None


def _unquoted(value: str) -> str | None:
    """None for a quotation mark that is never closed."""
    if not (quoted := _QUOTED.fullmatch(value)):
        return None if value.startswith(("'", '"')) else value
    # Only these two are escapes, so that "E:\backups" stays a path.
    return quoted["text"] if quoted["mark"] == "'" else re.sub(r'\\([\\"])', r"\1", quoted["text"])
