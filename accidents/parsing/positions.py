"""Latitudes and longitudes as decimal degrees, or as degrees, minutes and seconds."""

import re
from typing import NamedTuple

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from accidents.parsing.cells import refusal, value_text

SPELLINGS = {
    "n": "north উত্তর উঃ",
    "s": "south দক্ষিণ দঃ",
    "e": "east পূর্ব পূঃ",
    "w": "west পশ্চিম পঃ",
    "°": "degrees degree deg ডিগ্রি ডিগ্রী",
    "'": "minutes minute min মিনিট",
    '"': "seconds second sec সেকেন্ড ''",
}
SYMBOLS = {word: symbol for symbol, words in SPELLINGS.items() for word in words.split()}
WORD = re.compile("|".join(SYMBOLS))
# Charts put the sign before the decimals: 23°45'.5 is 23°45.5'.
SIGN_BEFORE_DECIMALS = re.compile(r"""([°'"])(\.[0-9]+)""")

PART = r"[0-9]{1,3}(?:[.,][0-9]+(?:e[-+]0[0-9])?)?"
ANGLE = re.compile(
    rf"(?P<before>[nsew])? ?(?P<sign>[-+])?(?P<degrees>{PART})"
    rf"(?: ?°|(?: ?° ?-?|[ :-])(?P<minutes>{PART})"
    rf"""(?: ?'|(?: ?' ?-?|[ :-])(?P<seconds>{PART})(?: ?")?)?)?"""
    r" ?(?P<after>[nsew])?"
)
# IMO's GISIS and notices to mariners run the parts together: 231339N is 23°13'39" N.
PACKED = re.compile(
    r"(?<![0-9.])(?:(?P<latitude>[0-9]{2})(?=[0-9.]+ ?[ns])|(?P<longitude>[01][0-9]{2}|[0-9]{2})"
    r"(?=[0-9.]+ ?[ew]))(?P<rest>(?:[0-9]{2}){1,2})(?=(?:\.[0-9]+)? ?[nsew](?![-+]))"
)
DEGREES = r"-?[0-9]{1,3}\.[0-9]+"
# ODK and KoboToolbox add the altitude and the accuracy.
SURVEY_POINT = re.compile(rf"({DEGREES}) ({DEGREES})(?: -?[0-9]+(?:\.[0-9]+)?){{2}}")
# Well-known text, which a GIS writes, puts the longitude first.
GIS_POINT = re.compile(rf"point ?\( ?({DEGREES}) ({DEGREES}) ?\)")
BETWEEN_ANGLES = re.compile(r" ?[,;/] ?| |(?<=[nsew])(?=[0-9])|(?<=[0-9'\"°])(?=[nsew][0-9])")


class Axis(NamedTuple):
    hemispheres: str
    max_degrees: int
    complaint: str


LATITUDE = Axis(
    "ns",
    90,
    gettext_noop(
        "“%(value)s” is not a latitude. Type it like 23.2275 or 23° 13.65' N, "
        "with at most 90 degrees and under 60 minutes."
    ),
)
LONGITUDE = Axis(
    "ew",
    180,
    gettext_noop(
        "“%(value)s” is not a longitude. Type it like 90.6425 or 90° 38.55' E, "
        "with at most 180 degrees and under 60 minutes."
    ),
)


class Angle(NamedTuple):
    degrees: float
    hemisphere: str  # empty, which fits either axis, where none was typed
    parts: tuple[str, ...]

    def fits(self, axis: Axis) -> bool:
        return self.hemisphere in axis.hemispheres and abs(self.degrees) <= axis.max_degrees


def parse_latitude(cell: object) -> float | None:
    """Read a latitude as degrees north."""
    return _coordinate(cell, LATITUDE)


def parse_longitude(cell: object) -> float | None:
    """Read a longitude as degrees east."""
    return _coordinate(cell, LONGITUDE)


def parse_position(cell: object) -> tuple[float, float] | None:
    """Read a latitude and a longitude from one cell: latitude first, unless N and E say not."""
    text = _symbols(cell)
    if not text:
        return None
    if point := SURVEY_POINT.fullmatch(text):
        text = f"{point[1]}, {point[2]}"
    elif point := GIS_POINT.fullmatch(text):
        text = f"{point[2]}, {point[1]}"
    text = text.strip("()")
    # Commas and spaces also stand inside an angle, so try every cut and accept only one outcome.
    positions = {
        position
        for cut in BETWEEN_ANGLES.finditer(text)
        if (position := _pair(_angle(text[: cut.start()]), _angle(text[cut.end() :])))
    }
    if len(positions) != 1:
        message = _(
            "“%(value)s” is not a latitude and a longitude. "
            "Type them like 23.2275, 90.6425 or 23° 13.65' N, 90° 38.55' E."
        )
        raise refusal(message, cell)
    return positions.pop()


def _coordinate(cell: object, axis: Axis) -> float | None:
    text = _symbols(cell)
    if not text:
        return None
    angle = _angle(text)
    if angle is None or not angle.fits(axis):
        raise refusal(_(axis.complaint), cell)
    return angle.degrees


def _symbols(cell: object) -> str:
    text = WORD.sub(lambda word: SYMBOLS[word[0]], value_text(cell))
    return PACKED.sub(_unpacked, SIGN_BEFORE_DECIMALS.sub(r"\2\1", text))


def _unpacked(angle: re.Match[str]) -> str:
    rest = angle["rest"]
    return ":".join(filter(None, [angle["latitude"] or angle["longitude"], rest[:2], rest[2:]]))


def _angle(text: str) -> Angle | None:
    match = ANGLE.fullmatch(text)
    if match is None or (match["before"] and match["after"]):
        return None
    hemisphere = match["before"] or match["after"] or ""
    parts = tuple(part for part in match.group("degrees", "minutes", "seconds") if part)
    numbers = [float(part.replace(",", ".")) for part in parts]
    only_last_has_decimals = all(part.isdigit() for part in parts[:-1])
    if not only_last_has_decimals or any(number >= 60 for number in numbers[1:]):
        return None
    if match["sign"] and hemisphere and (match["sign"] == "-") != (hemisphere in "sw"):
        return None
    degrees = sum(number / 60**place for place, number in enumerate(numbers))
    negative = match["sign"] == "-" or hemisphere in ("s", "w")
    return Angle(-degrees if negative else degrees, hemisphere, parts)


def _pair(first: Angle | None, second: Angle | None) -> tuple[float, float] | None:
    if first is None or second is None or bool(first.hemisphere) != bool(second.hemisphere):
        return None
    if first.hemisphere in ("e", "w"):
        first, second = second, first
    if not first.hemisphere:
        # "23 45.5" and "23,45" are one latitude each, not a pair.
        whole_degrees = len(first.parts) == 1 and first.parts[0].isdigit()
        if whole_degrees or len(first.parts) != len(second.parts):
            return None
    if first.fits(LATITUDE) and second.fits(LONGITUDE):
        return first.degrees, second.degrees
    return None
