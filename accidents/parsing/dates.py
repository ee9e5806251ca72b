"""Dates known to the day, the month or only the year."""

import re
from collections.abc import Iterable
from datetime import datetime, time
from enum import StrEnum

from django.utils.translation import gettext as _

from accidents.dates import PartialDate
from accidents.parsing.cells import ParseError, plain_text, refusal, shown, value_text
from accidents.parsing.times import BANGLADESH, HOURS_OF_PERIOD, in_bangladesh, read_time

YEARS = range(1900, 2100)
# A two-digit year between this year and 1950 is more likely a slip than a date a century ago.
EARLIEST_SHORT_YEAR = 1950

MONTH_NAMES = (
    "january jan জানুয়ারি জানুয়ারী জানু",
    "february feb ফেব্রুয়ারি ফেব্রুয়ারী ফেব্রু ফেব",
    "march mar মার্চ",
    "april apr এপ্রিল এপ্রি",
    "may মে",
    "june jun জুন",
    "july jul জুলাই জুল",
    "august aug আগস্ট আগষ্ট অগাস্ট আগ",
    "september sept sep সেপ্টেম্বর সেপ্টে সেপ",
    "october oct অক্টোবর অক্টো",
    "november nov নভেম্বর নভে",
    "december dec ডিসেম্বর ডিসে",
)
MONTHS = {name: month for month, names in enumerate(MONTH_NAMES, 1) for name in names.split()}

WEEKDAY = re.compile(
    r"^(?:(?:mon|tues?|wed(?:nes)?|thu(?:rs)?|fri|sat(?:ur)?|sun)(?:day)?"
    r"|(?:সোম|মঙ্গল|বুধ|বৃহস্পতি|শুক্র|শনি|রবি)বার)[,. ]+"
)
ERA = re.compile(r" ?(?:ইং|খ্রিস্টাব্দ|খ্রিঃ|খ্রি|খ্রীঃ|সাল)[.:]?$|\.$")
CLOCK = re.compile(
    rf"(?:,? (?:at )?|(?<=[0-9])t)((?:(?:{'|'.join(HOURS_OF_PERIOD)}) |[0-9]{{1,2}}:[0-9]{{2}}).*)"
)
WITH_OFFSET = re.compile(r"[0-9]{4}-[0-9]{2}-[0-9]{2}[t ][0-9:.]+(?:z|[-+][0-9:]+)")

GAP = r"(?: ?[-/.] ?| )"
WORD_GAP = r"[-/., ']*"
NAME = f"(?P<name>{'|'.join(MONTHS)})"
DAY = r"(?P<day>[0-9]{1,2})(?:st|nd|rd|th|লা|রা|ঠা|ই|শে)?"
YEAR = r"(?P<year>[0-9]{4}|[0-9]{2})"
LONG_YEAR = r"(?P<year>[0-9]{4})"
# Without a day, "Nov 07" could be the seventh: a short year must be one that no day can be.
LONE_YEAR = r"(?P<year>[0-9]{4}|[4-9][0-9])"

EITHER_ORDER = re.compile(rf"(?P<first>[0-9]{{1,2}}){GAP}(?P<second>[0-9]{{1,2}}){GAP}{YEAR}")
FIXED_ORDERS = tuple(
    re.compile(pattern)
    for pattern in (
        rf"{LONG_YEAR}{GAP}(?P<month>[0-9]{{1,2}}){GAP}{DAY}",
        rf"{LONG_YEAR}(?:[.,]0+)?",
        rf"{LONG_YEAR}[-/](?P<month>[0-9]{{1,2}})",
        rf"(?P<month>[0-9]{{1,2}})[-/]{LONE_YEAR}",
        rf"(?P<month>[0-9]{{2}})\.{LONG_YEAR}",
        r"(?P<year>(?:19|20)[0-9]{2})(?P<month>[01][0-9])(?P<day>[0-9]{2})",
        rf"{DAY}(?: of)?{WORD_GAP}{NAME}{WORD_GAP}{YEAR}",
        rf"{NAME}{WORD_GAP}{LONE_YEAR}",
        rf"{NAME}{WORD_GAP}{DAY}[-/., ']+{YEAR}",
        rf"{LONG_YEAR}{WORD_GAP}{NAME}(?:{WORD_GAP}{DAY})?",
    )
)
FISCAL_YEAR = re.compile(r"20([01][0-9])/([01][0-9])")
TWO_YEARS = re.compile(
    r"(?:fy ?)?((?:19|20)[0-9]{2}) ?[-/] ?((?:19|20)?[0-9]{2})(?: ?(?:অর্থ ?বছর|ইং))?"
)
DAY_NUMBER = re.compile(r"[1-6][0-9]{4}(?:\.[0-9]+)?")


class DateOrder(StrEnum):
    DAY_FIRST = "day-first"
    MONTH_FIRST = "month-first"


def parse_date(cell: object, order: DateOrder = DateOrder.DAY_FIRST) -> PartialDate | None:
    """Read a date. `order` settles 7/11/1997, and a date that contradicts it is refused."""
    text, _clock = _split(cell)
    if not text:
        return None
    if match := EITHER_ORDER.fullmatch(text):
        return _ordered_date(match, order, cell)
    if (years := FISCAL_YEAR.fullmatch(text)) and int(years[2]) == int(years[1]) + 1:
        message = _("“%(value)s” could be a month or a fiscal year. Type it like Nov 2010 or 2010.")
        raise refusal(message, cell)
    for pattern in FIXED_ORDERS:
        if match := pattern.fullmatch(text):
            parts = match.groupdict()
            month = MONTHS[parts["name"]] if "name" in parts else _number(parts.get("month"))
            return _checked(parts["year"], month, _number(parts.get("day")), cell)
    if DAY_NUMBER.fullmatch(text):
        message = _(
            "“%(value)s” looks like a spreadsheet's day number. "
            "Format the cell as a date, or type it like 7 Nov 1997."
        )
    else:
        message = _("“%(value)s” is not a date. Type it like 7 Nov 1997, Nov 1997 or 1997.")
    raise refusal(message, cell)


def parse_time_in_date(cell: object) -> time | None:
    """The time that follows the date in a cell. Midnight is how spreadsheets say "no time"."""
    _text, clock = _split(cell)
    return None if clock == time.min else clock


def fiscal_year_start(cell: object) -> int | None:
    """2009 for "2009-10" or "FY 2009/2010". Only the caller can know that it is not October."""
    years = TWO_YEARS.fullmatch(plain_text(cell))
    return int(years[1]) if years and str(int(years[1]) + 1).endswith(years[2]) else None


def find_date_order(cells: Iterable[object]) -> DateOrder:
    """Day first, unless a column's dates prove otherwise. One that proves both is refused."""
    proof: dict[DateOrder, str] = {}
    for cell in dict.fromkeys(cell for cell in cells if isinstance(cell, str)):
        if match := EITHER_ORDER.match(WEEKDAY.sub("", plain_text(cell))):
            first, second = int(match["first"]), int(match["second"])
            if 1 <= second <= 12 < first <= 31:
                proof.setdefault(DateOrder.DAY_FIRST, cell)
            elif 1 <= first <= 12 < second <= 31:
                proof.setdefault(DateOrder.MONTH_FIRST, cell)
    if len(proof) > 1:
        message = _(
            "The dates mix two orders: “%(value)s” has the day first and “%(other)s” the month. "
            "Correct the wrong ones, or say which order is meant."
        )
        other = shown(proof[DateOrder.MONTH_FIRST])
        raise refusal(message, proof[DateOrder.DAY_FIRST], other=other)
    return next(iter(proof), DateOrder.DAY_FIRST)


def _split(cell: object) -> tuple[str, time | None]:
    """The plain text of a cell's date, and the local time after it, if any."""
    text = value_text(cell)
    if WITH_OFFSET.fullmatch(text):
        try:
            moment = in_bangladesh(datetime.fromisoformat(text.upper()))
        except (ValueError, OverflowError):
            raise _not_in_calendar(cell) from None
        return moment.date().isoformat(), moment.time()
    clock = None
    if match := CLOCK.search(text):
        text, clock = text[: match.start()], read_time(match[1], cell)
    # What is left of "সাল" or "Monday," alone is not a blank date but an unreadable one.
    return ERA.sub("", WEEKDAY.sub("", text)) or text, clock


def _number(digits: str | None) -> int | None:
    return None if digits is None else int(digits)


def _ordered_date(match: re.Match[str], order: DateOrder, cell: object) -> PartialDate:
    day, month = int(match["first"]), int(match["second"])
    if order == DateOrder.MONTH_FIRST:
        day, month = month, day
    if day <= 12 < month <= 31:
        if order == DateOrder.MONTH_FIRST:
            message = _(
                "“%(value)s” has no month %(month)s. Type the month first, like 11/25/1997."
            )
        else:
            message = _("“%(value)s” has no month %(month)s. Type the day first, like 25/11/1997.")
        raise refusal(message, cell, month=month)
    return _checked(match["year"], month, day, cell)


def _checked(digits: str, month: int | None, day: int | None, cell: object) -> PartialDate:
    year = _past_year(int(digits), cell) if len(digits) == 2 else int(digits)
    if year not in YEARS:
        message = _("The year in “%(value)s” is out of range. Type a Gregorian year, like 1997.")
        raise refusal(message, cell)
    try:
        return PartialDate(year, month, day)
    except ValueError:
        raise _not_in_calendar(cell) from None


def _past_year(short_year: int, cell: object) -> int:
    """The latest year that ends in these two digits and has begun."""
    this_year = datetime.now(BANGLADESH).year
    year = this_year - (this_year - short_year) % 100
    if year < EARLIEST_SHORT_YEAR:
        message = _("The century in “%(value)s” is not clear. Type all four digits of the year.")
        raise refusal(message, cell)
    return year


def _not_in_calendar(cell: object) -> ParseError:
    return refusal(_("“%(value)s” is not in the calendar. Check the day and the month."), cell)
