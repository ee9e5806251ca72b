"""A typed number, which may be followed by its field's unit but by no other."""

import re
from decimal import Decimal

from django.utils.translation import gettext as _

from accidents.parsing import ParseError, parse_decimal
from accidents.parsing.cells import refusal, value_text
from analysis.workbench.shapes import Shape

_NUMBER_THEN_UNIT = re.compile(r"([-+]?[.,]?\d[\d.,' ]*(?:e[-+]?\d+)?) ?([^\d.,+\-×*^ ].*)?")
_SCIENTIFIC = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)e[-+]?\d{1,3}")
_SPELLINGS = [
    {"m", "metre", "metres", "meter", "meters", "মিটার"},
    {"km", "kilometre", "kilometres", "কিমি"},
    {"kn", "kt", "kts", "knot", "knots", "নট"},
    {"°", "deg", "degree", "degrees", "ডিগ্রি"},
    {"s", "sec", "second", "seconds"},
    {"min", "minute", "minutes"},
    {"h", "hr", "hour", "hours"},
    {"t", "tonne", "tonnes"},
    {"m³", "m3"},
    {"a year", "per year", "/year", "/yr"},
]


def is_unit_of(shape: Shape, typed: str) -> bool:
    own = {shape.unit.lower(), shape.schema.get("x-unit", "").lower()}
    return typed.lower() in own.union(*(names for names in _SPELLINGS if names & own))


def parse_number(typed: str, shape: Shape) -> float | None:
    """None for a blank. A probability may be typed as a percentage."""
    if not (text := value_text(typed)):
        return None
    match = _NUMBER_THEN_UNIT.fullmatch(text)
    digits, unit = (match[1].strip(), match[2]) if match else (text, None)
    number = Decimal(digits) if _SCIENTIFIC.fullmatch(digits) else parse_decimal(digits, ".")
    if number is None:
        return None
    is_share = 1 in (shape.schema.get("maximum"), shape.schema.get("exclusiveMaximum"))
    if unit == "%" and is_share and not shape.unit:
        number /= 100
    elif unit and not is_unit_of(shape, unit):
        if not shape.unit:
            raise refusal(_("“%(value)s” is not a plain number. Type it like 0.25 or 1e-4."), typed)
        message = _("“%(value)s” is not in this field's unit, which is %(unit)s. Convert it.")
        raise refusal(message, typed, unit=shape.unit)
    is_whole = shape.schema["type"] == "integer" and number == number.to_integral_value()
    return int(number) if is_whole else float(number)


def split_numbers(typed: str, shape: Shape) -> list[str]:
    """The numbers in one box, parted by spaces, semicolons, or commas with a space after them."""
    words = [word for word in re.split(r",?(?:[\s;]+|$)", typed) if word]
    if any("," in word for word in words):
        raise ParseError(
            _("Part the numbers with semicolons, and use no comma inside one: 0.5; 1200; 3.")
        )
    return [word for word in words if not is_unit_of(shape, word)]


def stand_in(shape: Shape) -> float:
    """A value within a field's bounds, for a linked number until a run replaces it."""
    schema = shape.schema
    if "exclusiveMinimum" not in schema:
        return schema.get("minimum", 0)  # type: ignore[no-any-return]
    low = schema["exclusiveMinimum"]
    high = schema.get("maximum", schema.get("exclusiveMaximum", low + 2))
    return float(min(low + 1, (low + high) / 2))
