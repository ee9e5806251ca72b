"""Times of day on the 24-hour clock, with am or pm, or as Bangla says them."""

import re
from datetime import datetime, time
from zoneinfo import ZoneInfo

from django.utils.translation import gettext as _

from accidents.parsing.cells import ParseError, refusal, value_text

BANGLADESH = ZoneInfo("Asia/Dhaka")

# The hours that each word can go with. No two are 12 apart, so the word settles the half of day.
HOURS_OF_PERIOD = {
    "am": range(12),
    "pm": range(12, 24),
    "এএম": range(12),
    "পিএম": range(12, 24),
    "পূর্বাহ্ন": range(12),
    "অপরাহ্ন": range(12, 24),
    "ভোররাত": range(1, 7),
    "ভোর": range(2, 8),
    "সকাল": range(4, 12),
    "বেলা": range(8, 18),
    "দুপুর": range(11, 17),
    "বিকাল": range(14, 20),
    "বিকেল": range(14, 20),
    "সন্ধ্যা": range(16, 22),
    "রাত": (*range(18, 24), *range(6)),
    "রাত্রি": (*range(18, 24), *range(6)),
}
MINUTES_OF_FRACTION = {"পৌনে": -15, "সোয়া": 15, "সাড়ে": 30}
SYNONYMS = {"noon": "12 pm", "12 noon": "12 pm", "দেড়": "1:30", "আড়াই": "2:30"}
SYNONYM = re.compile("^(?:12 )?noon$|দেড়|আড়াই")

PERIOD = "|".join(HOURS_OF_PERIOD)
TIME = re.compile(
    rf"(?:(?P<before>{PERIOD}) ?)?(?:(?P<fraction>{'|'.join(MINUTES_OF_FRACTION)}) ?)?"
    r"(?P<hour>[0-9]{1,2}?)"
    r"(?:(?:[:.hঃ]| ?টা )?(?P<minute>[0-9]{2})(?:[:.ঃ](?P<second>[0-9]{2})(?:\.[0-9]+)?)?)?"
    r" ?(?:টায়|টা|ঘটিকায়|ঘটিকা|মিনিটে?|hours|hrs?\.?|h|lt)?"
    rf" ?(?P<after>{PERIOD}|[ap]\. ?m\.?)?"
)
# A spreadsheet keeps a time as a fraction of a day: "0.25" may be 06:00 as well as 00:25.
DAY_FRACTION = re.compile(r"0\.[0-9]+")


def parse_time(cell: object) -> time | None:
    """Read "14:30", "14.30", "1430", "2:30 pm" or "দুপুর আড়াইটা"."""
    if isinstance(cell, datetime):
        return in_bangladesh(cell).time()
    if isinstance(cell, float) and cell.is_integer():
        cell = int(cell)
    elif isinstance(cell, float) and cell > 1 and cell == round(cell, 2):
        cell = f"{cell:.2f}"  # a spreadsheet keeps a typed 10.30 as 10.3
    text = value_text(cell)
    return read_time(text, cell) if text else None


def in_bangladesh(moment: datetime) -> datetime:
    """The moment on Bangladesh's clock. One without a time zone is local already."""
    return moment.astimezone(BANGLADESH) if moment.tzinfo else moment


def read_time(text: str, cell: object) -> time:
    """The time that `text`, a plain part of `cell`, spells."""
    text = SYNONYM.sub(lambda word: SYNONYMS[word[0]], text)
    match = TIME.fullmatch(text)
    if match is None or DAY_FRACTION.fullmatch(text) or (match["before"] and match["after"]):
        raise _not_a_time(cell)
    hour, minute, second = (int(part or 0) for part in match.group("hour", "minute", "second"))
    if hour > 23 or minute > 59 or second > 59 or (match["fraction"] and match["minute"]):
        raise _not_a_time(cell)
    if period := match["before"] or match["after"]:
        hour = _hour_in_period(hour, re.sub("[. ]", "", period), cell)
    elif 1 <= hour <= 12 and (not match["minute"] or "টা" in text):
        message = _("“%(value)s” could be morning or evening. Type it like 21:00 or 9 pm.")
        raise refusal(message, cell)
    elif text == "0":  # what many registers hold for a time that nobody entered
        raise _not_a_time(cell)
    minutes = hour * 60 + minute + MINUTES_OF_FRACTION.get(match["fraction"], 0)
    return time(minutes // 60 % 24, minutes % 60, second)


def _hour_in_period(hour: int, period: str, cell: object) -> int:
    candidates = (hour % 12, hour % 12 + 12) if 1 <= hour <= 12 else (hour,)
    for candidate in candidates:
        if candidate in HOURS_OF_PERIOD[period]:
            return candidate
    message = _("The hour in “%(value)s” is not in that part of the day. Type it like 14:30.")
    raise refusal(message, cell)


def _not_a_time(cell: object) -> ParseError:
    message = _("“%(value)s” is not a time from 00:00 to 23:59. Type it like 14:30 or 2:30 pm.")
    return refusal(message, cell)
