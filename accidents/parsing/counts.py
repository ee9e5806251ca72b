"""Counts of people: exact, approximate, or a lower limit."""

import re
from typing import NamedTuple

from django.utils.translation import gettext as _

from accidents.parsing.cells import ParseError, refusal, value_text
from accidents.parsing.number_words import number_in_words
from accidents.parsing.numbers import NUMBER, DecimalMark, read_number

#: The most that the register stores.
MAX_COUNT = 100_000

PEOPLE = r"(?:persons?|people|nos?\.?|জন)"
BEFORE = re.compile(
    r"(?:(?P<least>at least|min(?:imum|\.)?(?= )|≥|>=|অন্ততঃ?|কমপক্ষে)"
    r"|(?P<more>over|more than|above|>)"
    r"|(?P<about>about|around|approx(?:imately|\.)?|ca?\.|nearly|almost|some|up to|[~≈]"
    r"|প্রায়|আনুমানিক)) ?"
)
AFTER = re.compile(
    r" ?(?:(?P<least>or more|বা (?:তার )?বেশি|বা ততোধিক)"
    rf"|(?P<more>\+ ?{PEOPLE}?|(?:(?<=জন)ে|-?এ)র(?:ও)? (?:বেশি|অধিক))"
    r"|(?P<about>\(?(?:approx\.?|প্রায়|আনুমানিক)\)?))$"
)
#: Official papers give a number twice: "০২ (দুই) জন".
TWICE = re.compile(rf"([^()]+?) ?{PEOPLE}? ?\( ?([^()]+?) ?{PEOPLE}? ?\)")
PEOPLE_AT_END = re.compile(rf"(?<=.) ?{PEOPLE}$")
NOBODY = re.compile(
    r"no ?(?:one|body|deaths?|casualt(?:y|ies)|loss(?: of li(?:fe|ves))?|injur(?:y|ies))"
    r"|(?:কেউ|কেহ) (?:না|নেই|নাই|নয়)|(?:কোনো? )?(?:হতাহত|প্রাণহানি) (?:নেই|নাই|হয়নি|ঘটেনি)"
)
RANGE = re.compile(r"[0-9] ?(?:-|/|to|or|থেকে) ?[0-9]")
COMMA_GROUPS = re.compile(r"[1-9][0-9]{0,2},[0-9]{3}")
DIGITS = re.compile(NUMBER)
MORE_THAN = {"অর্ধশতাধিক": 50, "শতাধিক": 100, "দেড় শতাধিক": 150, "সহস্রাধিক": 1000}


class Count(NamedTuple):
    """With both flags, it is "more than": a round number that the count is known to pass."""

    value: int
    approximate: bool = False
    at_least: bool = False


def parse_count(cell: object, decimal_mark: DecimalMark | None = None) -> Count | None:
    """Read a whole number in digits or words, such as "nil", "200+" or "about 50".

    A range is refused, since no one number in it is the one that was reported.
    """
    text = value_text(cell)
    if not text:
        return None
    if NOBODY.fullmatch(text):
        return Count(0)
    said: set[str | None] = set()
    if before := BEFORE.match(text):
        text = text[before.end() :]
        said.add(before.lastgroup)
    if after := AFTER.search(text):
        text = text[: after.start()]
        said.add(after.lastgroup)
    text = PEOPLE_AT_END.sub("", text)
    if passed := _more_than(text):
        return Count(passed, approximate=True, at_least=True)
    twice = TWICE.fullmatch(text)
    if twice and all(DIGITS.fullmatch(part) for part in twice.groups()):
        raise _two_numbers(cell)
    numbers = {_number(part, cell, decimal_mark) for part in (twice.groups() if twice else [text])}
    if len(numbers) > 1:
        raise _two_numbers(cell)
    return Count(numbers.pop(), bool(said & {"about", "more"}), bool(said & {"least", "more"}))


def _more_than(text: str) -> int | None:
    """Of "দুই শতাধিক", which is more than two hundred."""
    if text.endswith("শতাধিক") and text not in MORE_THAN:
        return number_in_words(text.removesuffix("াধিক"))
    return MORE_THAN.get(text)


def _number(text: str, cell: object, decimal_mark: DecimalMark | None) -> int:
    if not DIGITS.fullmatch(text):
        if (spelled := number_in_words(text)) is not None:
            return spelled
        if RANGE.search(text):
            raise _two_numbers(cell)
        message = _("“%(value)s” is not a count. Type a whole number, like 12, 200+ or nil.")
        raise refusal(message, cell)
    if decimal_mark is None and COMMA_GROUPS.fullmatch(text):
        decimal_mark = "."  # nobody counts people to three places after a decimal comma
    number = read_number(text, cell, decimal_mark)
    if number > MAX_COUNT or number != int(number):
        message = _("“%(value)s” is not a count. Type a whole number from 0 to %(most)s.")
        raise refusal(message, cell, most=f"{MAX_COUNT:,}")
    return int(number)


def _two_numbers(cell: object) -> ParseError:
    return refusal(_("“%(value)s” gives two numbers. Type one, like 50, 50+ or about 50."), cell)
