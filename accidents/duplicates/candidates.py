"""Which records are worth comparing with one, so that the work stays near linear.

Each record is filed under some periods and tokens, and looks for its twins under others. Records
that are close in date need little else in common, so any one token will do. A record dated only by
year shares its period with thousands, but needs far more in common to reach the threshold, so
there a token is a combination of facts. `likeness` has the points that these follow from.
"""

import datetime
import math
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator
from itertools import product
from typing import NamedTuple

from rapidfuzz import fuzz, process

from accidents.dates import PartialDate
from accidents.duplicates.likeness import (
    DAYS_APART,
    LARGE_TOLL,
    LIKE_NAMES,
    LIKE_PLACES,
    letters_of,
)
from accidents.duplicates.sketches import Sketch


class _Token(NamedTuple):
    filed_as: list[Hashable]
    sought_as: list[Hashable]
    #: With a text, only those records under the token are compared whose text is like it.
    text: str = ""
    scorer: Callable[..., float] = fuzz.ratio
    least_score: int = 0


class Candidates:
    def __init__(self, everybody: list[Sketch]) -> None:
        self._vague_years = {sketch.date.year for sketch in everybody if not sketch.date.month}
        self._filed: list[Sketch] = []
        #: By a key's hash, the texts under it by their places in `_filed`. Holding only numbers
        #: and strings, these many small tables give the garbage collector no work.
        self._drawers: dict[int, dict[int, str]] = defaultdict(dict)

    def add(self, sketch: Sketch) -> None:
        for periods, _sought, token in self._tokens(sketch):
            for key in product(periods, token.filed_as):
                self._drawers[hash(key)][len(self._filed)] = token.text
            self._filed.append(sketch)

    def like(self, sketch: Sketch) -> list[Sketch]:
        """Those of the records added so far that could be of the same accident."""
        found: set[int] = set()
        for _filed, periods, token in self._tokens(sketch):
            for key in product(periods, token.sought_as):
                if drawer := self._drawers.get(hash(key)):
                    found.update(_with_like_text(drawer, token) if token.text else drawer)
        return list(dict.fromkeys(self._filed[place] for place in sorted(found)))

    def _tokens(self, sketch: Sketch) -> Iterator[tuple[list[Hashable], list[Hashable], _Token]]:
        """Each with the periods that it is filed under, and those that it is sought under."""
        date = sketch.date
        if date.month:
            facts = _single_facts(sketch)
            yield *_close_periods(date), _Token(facts, facts)
        if date.year in self._vague_years:
            vague, within = ("year", date.year), ("in year", date.year)
            for token in _combined_facts(sketch):
                yield (
                    ([within], [vague], token) if date.month else ([vague], [vague, within], token)
                )


def _with_like_text(drawer: dict[int, str], token: _Token) -> list[int]:
    matches = process.extract(
        token.text, drawer, scorer=token.scorer, score_cutoff=token.least_score, limit=None
    )
    return [place for _text, _score, place in matches]


def _close_periods(date: PartialDate) -> tuple[list[Hashable], list[Hashable]]:
    vague, within = ("month", date.year, date.month), ("in month", date.year, date.month)
    if not date.day:
        return [vague], [vague, within]
    days = (datetime.timedelta(days=n) for n in range(-DAYS_APART, DAYS_APART + 1))
    return [date.earliest, within], [*(date.earliest + step for step in days), vague]


def _single_facts(sketch: Sketch) -> list[Hashable]:
    facts: list[Hashable] = [*sorted(sketch.registrations), *_areas(sketch)]
    facts += [end for name in sketch.vessel_names for end in _ends(name)]
    facts += [("place", word) for word in sketch.place]
    if (sketch.toll or 0) >= LARGE_TOLL:
        facts.append(("large toll",))
    return facts


def _combined_facts(sketch: Sketch) -> Iterator[_Token]:
    """A registration number; a name with an area or a toll; or a place, area and large toll."""
    numbers: list[Hashable] = [*sorted(sketch.registrations)]
    yield _Token(numbers, numbers)
    is_large = (sketch.toll or 0) >= LARGE_TOLL
    areas, tolls = _areas(sketch), _tolls(sketch) if is_large or sketch.place else []
    for name in sketch.vessel_names:
        # Sister ships differ in their numbers. A name without a number may be any of them.
        own = frozenset(word for word in name if word.isdigit())
        filed: list[Hashable] = [own, "any"]
        sought: list[Hashable] = [own, frozenset()] if own else ["any"]
        ends, contexts = _ends(name), [*areas, *tolls]
        yield _Token(
            list(product(ends, contexts, filed)),
            list(product(ends, contexts, sought)),
            letters_of(name),
            least_score=LIKE_NAMES,
        )
    if is_large and sketch.place:
        both: list[Hashable] = list(product(areas, tolls))
        yield _Token(both, both, " ".join(sketch.place), fuzz.token_set_ratio, LIKE_PLACES)


def _ends(name: tuple[str, ...]) -> list[Hashable]:
    """Both ends of a name, since one slip cannot spoil the two."""
    letters = letters_of(name)
    return [("starts", letters[:3]), ("ends", letters[-3:])]


def _areas(sketch: Sketch) -> list[Hashable]:
    areas: list[Hashable] = [sketch.district_id] if sketch.district_id else []
    if sketch.position:
        # Two positions within 5 km of each other share a cell of one of these four shifted grids.
        north, east = (degrees * 4 for degrees in sketch.position)
        shifts = product((0, 0.5), repeat=2)
        areas += [(dy, dx, (north + dy) // 1, (east + dx) // 1) for dy, dx in shifts]
    return areas


def _tolls(sketch: Sketch) -> list[Hashable]:
    """Two tolls within a quarter of each other share a step of one of these two shifted scales."""
    toll = sketch.toll
    return [("toll", shift, (math.log2(toll) + shift) // 1) for shift in (0, 0.5)] if toll else []
