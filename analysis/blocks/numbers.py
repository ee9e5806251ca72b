"""Numbers as a reader of the active language expects them."""

import math
import re

from django.utils.translation import get_language

UNKNOWN = "–"

_BANGLA_DIGITS = str.maketrans("0123456789", "০১২৩৪৫৬৭৮৯")
_SUPERSCRIPT = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_SMALLEST_WRITTEN_OUT = -7


def format_number(value: float | None, format: str = ",d") -> str:
    """Write a number by a Python format specification; None and NaN become a dash.

    "d" rounds a float, and an exponent becomes a power of ten. Bangla gets its own digits,
    grouped in lakhs and crores.
    """
    if value is None or value != value:
        return UNKNOWN
    if abs(value) == math.inf:
        return "∞" if value > 0 else "−∞"
    text = f"{round(value) if format.endswith('d') else value:{format}}"
    if "e" in text:
        text = _with_power_of_ten(text) if value else "0"
    if _is_bangla():
        text = re.sub(r"\d{1,3}(,\d{3})+", _in_lakhs, text).translate(_BANGLA_DIGITS)
    return text.replace("-", "−")


def local_digits(text: str) -> str:
    """Write the digits of a date or a range of years in the active language's script."""
    return text.translate(_BANGLA_DIGITS) if _is_bangla() else text


def _is_bangla() -> bool:
    return (get_language() or "").startswith("bn")


def _with_power_of_ten(text: str) -> str:
    mantissa, exponent = text.split("e")
    power = int(exponent)
    if power == 0:
        return mantissa
    if not _is_bangla():
        factor = "" if mantissa == "1" else f"{mantissa}×"
        return f"{factor}10{str(power).translate(_SUPERSCRIPT)}"
    # Unicode has no superscript Bangla digits, so all but extreme numbers are written out.
    if abs(power) <= -_SMALLEST_WRITTEN_OUT:
        decimals = len(mantissa.partition(".")[2]) - power
        return f"{float(text):,.{max(decimals, 0)}f}"
    return f"{mantissa}×10^{power}"


def _in_lakhs(match: re.Match[str]) -> str:
    return re.sub(r"(?<=\d)(?=(\d\d)*\d{3}$)", ",", match[0].replace(",", ""))
