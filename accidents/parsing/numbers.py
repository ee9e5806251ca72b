"""Decimal numbers, with a decimal point or comma and with thousands or lakh separators."""

import re
from collections.abc import Iterable
from decimal import Decimal
from typing import Literal

from django.utils.translation import gettext as _

from accidents.parsing.cells import MAX_LENGTH, plain_text, refusal, value_text

DecimalMark = Literal[".", ","]

ZERO_WORDS = frozenset({"nil", "nill", "none", "zero", "শূন্য", "শুন্য", "নেই", "নাই"})
# The extent of an unsigned number inside longer text; `read_number` judges its separators.
NUMBER = r"[.,]?[0-9](?:[0-9.,]| (?=[0-9]{3}))*(?:e[-+][0-9]{1,2})?"


def _notation(mark: str, separators: str) -> re.Pattern[str]:
    thousands = rf"[1-9][0-9]{{0,2}}(?P<gap>[{separators}])[0-9]{{3}}(?:(?P=gap)[0-9]{{3}})*"
    lakhs = r"|[1-9][0-9]?(?:,[0-9]{2})+,[0-9]{3}" if mark == "." else ""
    return re.compile(
        rf"(?=[{mark}]?[0-9])(?P<whole>[0-9]*|{thousands}{lakhs})"
        rf"(?:[{mark}](?P<fraction>[0-9]+))?(?P<exponent>e[-+]?[0-9]{{1,2}})?"
    )


NOTATIONS: dict[DecimalMark, re.Pattern[str]] = {
    ".": _notation(".", ", '"),
    ",": _notation(",", ". '"),
}
NO_SEPARATORS = str.maketrans("", "", ".,' ")


def parse_decimal(cell: object, decimal_mark: DecimalMark | None = None) -> Decimal | None:
    """Read a number. Without `decimal_mark`, "1,234" and "1.234" are refused as ambiguous."""
    text = value_text(cell)
    return read_number(text, cell, decimal_mark) if text else None


def find_decimal_mark(cells: Iterable[object]) -> DecimalMark | None:
    """The mark that a column's text proves, or None if it proves neither or uses both."""
    proven: set[DecimalMark] = set()
    for cell in {cell for cell in cells if isinstance(cell, str) and len(cell) <= MAX_LENGTH}:
        for number in re.findall(NUMBER, plain_text(cell)):
            readings = _readings(number)
            if len(readings) == 1:
                proven.update(readings)
    return proven.pop() if len(proven) == 1 else None


def read_number(text: str, cell: object, decimal_mark: DecimalMark | None) -> Decimal:
    """The number that `text`, a plain part of `cell`, spells."""
    if text.isascii() and text.isdigit():
        return Decimal(text)
    if text in ZERO_WORDS:
        return Decimal(0)
    if text.startswith(("-", "+")):
        size = _read_unsigned(text[1:], cell, decimal_mark)
        return -size if text[0] == "-" else size
    return _read_unsigned(text, cell, decimal_mark)


def _read_unsigned(text: str, cell: object, decimal_mark: DecimalMark | None) -> Decimal:
    if isinstance(cell, int | float | Decimal):
        decimal_mark = "."  # a spreadsheet's own number, which Python has spelled
    readings = _readings(text)
    if not readings:
        raise refusal(_("“%(value)s” is not a number. Type it like 1250 or 12.5."), cell)
    if decimal_mark is None:
        if len(set(readings.values())) == 1:
            return readings.popitem()[1]
        small, large = sorted(readings.values())
        message = _(
            "“%(value)s” could be %(large)s or a number with three decimals. "
            "Type %(large)s or %(small)s, or say which decimal mark is used."
        )
        raise refusal(message, cell, large=large, small=f"{small:.4f}")
    if decimal_mark not in readings:
        message = _(
            "“%(value)s” does not use “%(mark)s” as its decimal mark. Type it like %(like)s."
        )
        raise refusal(message, cell, mark=decimal_mark, like=f"1250{decimal_mark}5")
    return readings[decimal_mark]


def _readings(text: str) -> dict[DecimalMark, Decimal]:
    """The text's value under each decimal mark that it is well formed with."""
    readings = {}
    for mark, notation in NOTATIONS.items():
        match = notation.fullmatch(text)
        if match and not (match["gap"] and match["exponent"]):
            whole = match["whole"].translate(NO_SEPARATORS)
            readings[mark] = Decimal(f"{whole}.{match['fraction'] or ''}{match['exponent'] or ''}")
    return readings
