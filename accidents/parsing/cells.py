"""What every reader shares: its error, and one plain spelling of a cell."""

import re

from django.utils.translation import gettext as _

from accidents.text import ascii_digits, clean_text

# No date, number or position is this long, and the limit keeps every pattern quick.
MAX_LENGTH = 100
SHOWN_LENGTH = 40

UNKNOWN = re.compile(
    r"[-?.]*|#?n[./]? ?[ai]\.?|<?null>?|nan|nat|\\n|unknown|no (?:data|information)"
    r"|not (?:known|available|applicable|recorded|stated|reported)"
    r"|অজানা|অজ্ঞাত|প্রযোজ্য নয়|(?:জানা|পাওয়া) যায় ?নি|(?:জানা|তথ্য|উল্লেখ) (?:নেই|নাই)"
)
PLAIN_SIGNS = str.maketrans(
    dict.fromkeys("‐‑‒–—−", "-")
    | dict.fromkeys("′’‘´", "'")
    | dict.fromkeys("″”“", '"')
    | dict.fromkeys("º˚", "°")
    | dict.fromkeys("\u200b\u200c\u200d\u200e\u200f\ufeff")
)


class ParseError(ValueError):
    """A value that cannot be read. Its text says what is wrong and what to type instead."""


def refusal(message: str, cell: object, **details: object) -> ParseError:
    """The error for a translated message whose `%(value)s` is the cell as the user wrote it."""
    return ParseError(message % {"value": shown(cell), **details})


def shown(cell: object) -> str:
    """A cell as a message quotes it: on one line, and cut if it is long."""
    text = " ".join(str(cell).split())
    return text if len(text) <= SHOWN_LENGTH else text[:SHOWN_LENGTH] + "…"


def plain_text(cell: object) -> str:
    """A cell in lower case, with ASCII digits and signs and single spaces; empty if unknown."""
    if cell is None:
        return ""
    text = str(cell)
    if not text.isascii():
        text = ascii_digits(clean_text(text.translate(PLAIN_SIGNS)))
    text = " ".join(text.lower().split())
    return "" if UNKNOWN.fullmatch(text) else text


def value_text(cell: object) -> str:
    """The plain text of a cell that should hold one short value."""
    text = plain_text(cell)
    if len(text) > MAX_LENGTH:
        raise refusal(_("“%(value)s” is too long. Type the value alone, without remarks."), cell)
    return text


def is_unknown(cell: object) -> bool:
    """Whether a cell is blank or says that its value is not known ("-", "N/A", "NULL")."""
    return not plain_text(cell)
