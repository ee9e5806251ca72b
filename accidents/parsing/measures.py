"""A vessel's particulars: lengths in metres or feet, and tonnage."""

import re
from decimal import Decimal
from typing import Literal

from django.utils.translation import gettext as _

from accidents.parsing.cells import ParseError, refusal, value_text
from accidents.parsing.numbers import NUMBER, DecimalMark, read_number

LengthUnit = Literal["m", "ft"]

METRES_PER_FOOT = Decimal("0.3048")
METRES_PER_INCH = Decimal("0.0254")
# A length given in both units was rounded in each: to the half metre at worst.
ROUNDING_M = Decimal("0.5")

METRES = r"(?:met(?:re|er)s?|mtrs?|m|মিটার|মিঃ|মি)\.?"
FEET = r"(?:feet|foot|ft|'|ফুট|ফিট)\.?"
INCHES = r"(?:inch(?:es)?|in|\"|''|ইঞ্চি)\.?"
LENGTH = re.compile(
    rf"(?P<number>{NUMBER}) ?"
    rf"(?:(?P<m>{METRES})|(?P<ft>{FEET})(?:[ -]*(?P<inches>{NUMBER}) ?{INCHES})?)?"
)
BOTH_UNITS = re.compile(r"([^(/=]+?) ?[(/=] ?([^)]+?) ?\)?")
TONS = r"(?:gr?t|dwt|mt|t|tons?|tonnes?|(?:মেট্রিক )?টন)\.?"
TONNAGE = re.compile(rf"(?:{TONS} ?)?({NUMBER}) ?(?:{TONS})?")


def parse_length_m(
    cell: object, unit: LengthUnit = "m", decimal_mark: DecimalMark | None = None
) -> Decimal | None:
    """Read "32 m", "105 ft 6 in" or "105 ft (32 m)" as metres. A bare number is in `unit`."""
    text = value_text(cell)
    if not text:
        return None
    if both := BOTH_UNITS.fullmatch(text):
        return _agreed_metres(_match(both[1], cell), _match(both[2], cell), cell, decimal_mark)
    return _metres(_match(text, cell), cell, unit, decimal_mark)


def parse_dimensions_m(
    cell: object, unit: LengthUnit = "m", decimal_mark: DecimalMark | None = None
) -> tuple[Decimal, ...] | None:
    """Read two or three lengths such as "32 x 7 x 2 m". A unit at the end holds for all."""
    text = value_text(cell)
    if not text:
        return None
    parts = [LENGTH.fullmatch(part) for part in re.split(r" ?[x×*] ?", text)]
    lengths = [part for part in parts if part]
    if len(lengths) != len(parts) or len(parts) not in (2, 3):
        message = _("“%(value)s” is not a vessel's dimensions. Type them like 32 x 7 x 2 m.")
        raise refusal(message, cell)
    units = [_unit(length) for length in lengths]
    if None in units and any(units[:-1]):
        message = _("“%(value)s” leaves a unit unclear. Type m or ft after every number.")
        raise refusal(message, cell)
    return tuple(_metres(length, cell, units[-1] or unit, decimal_mark) for length in lengths)


def parse_tonnage(cell: object, decimal_mark: DecimalMark | None = None) -> Decimal | None:
    """Read a tonnage, with or without "GT", "DWT" or "tons" beside it."""
    text = value_text(cell)
    if not text:
        return None
    match = TONNAGE.fullmatch(text)
    if match is None:
        raise refusal(_("“%(value)s” is not a tonnage. Type one number, like 150 or 42.5."), cell)
    return read_number(match[1], cell, decimal_mark)


def _not_a_length(cell: object) -> ParseError:
    return refusal(_("“%(value)s” is not a length. Type it like 32.5 m or 105 ft 6 in."), cell)


def _match(text: str, cell: object) -> re.Match[str]:
    match = LENGTH.fullmatch(text)
    if match is None:
        raise _not_a_length(cell)
    return match


def _unit(length: re.Match[str]) -> LengthUnit | None:
    if length["m"]:
        return "m"
    return "ft" if length["ft"] else None


def _metres(
    length: re.Match[str], cell: object, unit: LengthUnit, decimal_mark: DecimalMark | None
) -> Decimal:
    number = read_number(length["number"], cell, decimal_mark)
    if (_unit(length) or unit) == "m":
        return number
    inches = read_number(length["inches"] or "0", cell, decimal_mark)
    if inches >= 12:
        raise _not_a_length(cell)
    return number * METRES_PER_FOOT + inches * METRES_PER_INCH


def _agreed_metres(
    first: re.Match[str], second: re.Match[str], cell: object, decimal_mark: DecimalMark | None
) -> Decimal:
    metres = {_unit(part): _metres(part, cell, "m", decimal_mark) for part in (first, second)}
    if set(metres) != {"m", "ft"}:
        raise _not_a_length(cell)
    if abs(metres["m"] - metres["ft"]) > ROUNDING_M:
        message = _("The feet and metres in “%(value)s” disagree. Type only the right one.")
        raise refusal(message, cell)
    return metres["m"]
