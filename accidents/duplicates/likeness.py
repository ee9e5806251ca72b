"""How alike two records are. No one fact decides: each adds or takes away points.

The points are a judgement, not a fit to data. docs/duplicates.md lists them.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise
from rapidfuzz import fuzz

from accidents.duplicates.sketches import Sketch

THRESHOLD = 5.0
#: A night accident, or one dated by the newspaper, is often out by a day or two.
DAYS_APART = 2
LARGE_TOLL = 10
#: Out of 100.
LIKE_NAMES, UNLIKE_NAMES, LIKE_PLACES = 80, 60, 85
_KM_PER_DEGREE = 111.2


class Clue(NamedTuple):
    points: float
    #: Given for what speaks for a duplicate.
    reason: StrOrPromise = ""


def reasons_if_alike(first: Sketch, second: Sketch) -> list[str]:
    """What the two have in common, or nothing if that is too little to ask a person."""
    if not (date := _date(first, second)):
        return []
    clues = [date, *_vessels(first, second), *_place(first, second), *_outcome(first, second)]
    if sum(clue.points for clue in clues) < THRESHOLD:
        return []
    return [str(clue.reason) for clue in clues if clue.reason]


def _date(first: Sketch, second: Sketch) -> Clue | None:
    one, other = first.date, second.date
    if one.day and other.day:
        days = abs((one.earliest - other.earliest).days)
        if days > DAYS_APART:
            return None
        return Clue(1.5, _("A day or two apart")) if days else Clue(3, _("Same day"))
    if one.earliest > other.latest or other.earliest > one.latest:
        return None
    return Clue(1, _("Same month")) if one.month and other.month else Clue(0, _("Same year"))


def _vessels(first: Sketch, second: Sketch) -> Iterator[Clue]:
    if first.registrations & second.registrations:
        yield Clue(4, _("Same registration number"))
    elif first.vessel_names and second.vessel_names:
        best = max(name_ratio(a, b) for a in first.vessel_names for b in second.vessel_names)
        if best >= LIKE_NAMES:
            yield Clue(3, _("Same or similar vessel name"))
        elif best < UNLIKE_NAMES:
            yield Clue(-2)


def name_ratio(one: tuple[str, ...], other: tuple[str, ...]) -> float:
    numbers = [{word for word in name if word.isdigit()} for name in (one, other)]
    if all(numbers) and numbers[0] != numbers[1]:
        return UNLIKE_NAMES  # Sundarban-6 and Sundarban-8 are sister ships, unless one is a slip
    return fuzz.ratio(letters_of(one), letters_of(other))


def letters_of(name: tuple[str, ...]) -> str:
    return "".join(word for word in name if not word.isdigit()) or name[0]


def _place(first: Sketch, second: Sketch) -> Iterator[Clue]:
    km = _distance_km(first, second)
    if km is not None and km <= 5:
        yield Clue(2, _("Within 5 km"))
    elif km is not None and km > 50:
        yield Clue(-3)
    elif first.district_id and first.district_id == second.district_id:
        yield Clue(1.5, _("Same district"))
    elif first.district_id and second.district_id:
        yield Clue(-1)  # only a little: many rivers are district boundaries
    places = " ".join(first.place), " ".join(second.place)
    if all(places) and fuzz.token_set_ratio(*places) >= LIKE_PLACES:
        yield Clue(1, _("Similar place"))


def _distance_km(first: Sketch, second: Sketch) -> float | None:
    if not (first.position and second.position):
        return None
    (north, east), (other_north, other_east) = first.position, second.position
    across = (east - other_east) * math.cos(math.radians(north))
    return math.hypot(north - other_north, across) * _KM_PER_DEGREE


def _outcome(first: Sketch, second: Sketch) -> Iterator[Clue]:
    if first.type and first.type == second.type:
        yield Clue(0.5, _("Same type"))
    # Tolls that differ take nothing away: an early count may be a fraction of the last.
    low, high = sorted([first.toll or 0, second.toll or 0])
    if low and low >= 0.75 * high:
        yield Clue(2 if low >= LARGE_TOLL else 1, _("Similar toll"))
