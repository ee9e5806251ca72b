"""Counts of people, exact or approximate."""

import re
from typing import NamedTuple

from django.utils.translation import gettext as _

from accidents.parsing.cells import refusal, value_text
from accidents.parsing.numbers import NUMBER, ZERO_WORDS, DecimalMark, read_number

MAX_COUNT = 1_000_000

COUNT = re.compile(
    r"(?P<before>about|around|approx(?:\.|imately)?|ca?\.|nearly|almost|some|over|more than|up to"
    r"|at least|[~≈>≥]|>=|প্রায়|আনুমানিক|অন্তত|কমপক্ষে)? ?"
    rf"(?P<number>{NUMBER}) ?(?P<plus>\+)?"
    r" ?(?:persons?|people|nos?\.?|জন)?"
    r" ?(?P<after>\+|or more|\(?approx\.?\)?|\(?প্রায়\)?|\(?আনুমানিক\)?|(?:ের|-?এর) (?:বেশি|অধিক))?"
)
RANGE = re.compile(r"[0-9] ?(?:-|/|to|or|থেকে) ?[0-9]")
COMMA_GROUPS = re.compile(r"[1-9][0-9]{0,2},[0-9]{3}")


class Count(NamedTuple):
    value: int
    approximate: bool = False


WORDS = dict.fromkeys(ZERO_WORDS, Count(0)) | {
    "অর্ধশতাধিক": Count(50, approximate=True),
    "শতাধিক": Count(100, approximate=True),
}


def parse_count(cell: object, decimal_mark: DecimalMark | None = None) -> Count | None:
    """Read a whole number: "nil" is 0, and "200+" or "about 50" is approximate.

    A range is refused, since no one number in it is the one that was reported.
    """
    text = value_text(cell)
    if not text:
        return None
    if text in WORDS:
        return WORDS[text]
    match = COUNT.fullmatch(text)
    if match is None:
        if RANGE.search(text):
            message = _("“%(value)s” gives two numbers. Type one, like 50, 50+ or about 50.")
        else:
            message = _("“%(value)s” is not a count. Type a whole number, like 12, 200+ or nil.")
        raise refusal(message, cell)
    if decimal_mark is None and COMMA_GROUPS.fullmatch(match["number"]):
        decimal_mark = "."  # nobody counts people to three places after a decimal comma
    number = read_number(match["number"], cell, decimal_mark)
    if number > MAX_COUNT or number != int(number):
        message = _("“%(value)s” is not a count. Type a whole number from 0 to %(most)s.")
        raise refusal(message, cell, most=MAX_COUNT)
    return Count(int(number), approximate=any(match.group("before", "plus", "after")))
