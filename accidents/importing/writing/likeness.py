"""How a row compares with a record, fact by fact."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import IntEnum
from typing import Self

from rapidfuzz import fuzz

from accidents.importing.writing.marks import DETAILS, VESSEL_DETAILS, Date, FileRow, Record
from accidents.search import spoken_words

_LEAST_RATIO = 80


class Fit(IntEnum):
    OTHER = 0
    #: One of the two does not say.
    UNKNOWN = 1
    #: A slip of the pen apart.
    CLOSE = 2
    SAME = 3


@dataclass(frozen=True, slots=True)
class Likeness:
    """Each fact takes its better fit: with the record now, or with the row as last imported."""

    date: Fit
    vessel: Fit
    place: Fit
    #: The names of the details that both give.
    agreeing: set[str]
    differing: set[str]

    @classmethod
    def of(cls, row: FileRow, record: Record) -> Self:
        facts, known = row.facts, record.facts
        agreeing, differing = set[str](), set[str]()
        for each in known:
            names = (*DETAILS, *VESSEL_DETAILS)
            for name, one, other in zip(names, facts.details, each.details, strict=True):
                if one is not None and other is not None:
                    (agreeing if one == other else differing).add(name)
        return cls(
            max(_date_fit(facts.date, each.date) for each in known),
            max(_name_fit(facts.vessel, each.vessel, fuzz.ratio) for each in known),
            max(_name_fit(facts.place, each.place, fuzz.token_set_ratio) for each in known),
            agreeing,
            differing - agreeing,
        )

    @property
    def tells_another_story(self) -> bool:
        """A type or a toll may be corrected, but hardly both at once."""
        return "type" in self.differing and len(self.differing - {"district"}) > 1

    def count(self, *fits: Fit) -> int:
        return sum(fit in fits for fit in (self.date, self.vessel, self.place))

    def points(self, date: Date) -> float:
        """For whether to ask a person. They are a judgement, not a fit to data."""
        same_date = 3 if date[2] else 2 if date[1] else 1
        return (
            (-1.5, 0, min(2, same_date), same_date)[self.date]
            + (-0.5, 1, 2, 3)[self.vessel]
            + (-0.5, 1, 1.5, 2)[self.place]
            + len(self.agreeing) / 2
            - ("type" in self.differing and not self.agreeing)  # a toll is often corrected
        )


def _date_fit(one: Date, other: Date) -> Fit:
    if not (one[0] and other[0]):
        return Fit.UNKNOWN
    if one == other:
        return Fit.SAME
    unequal = sum(a != b for a, b in zip(one, other, strict=True) if a and b)
    is_swapped = one == (other[0], other[2], other[1])
    is_slip = bool(one[2] and other[2]) and (unequal == 1 or is_swapped)
    return Fit.CLOSE if is_slip or not unequal else Fit.OTHER


def _name_fit(one: str, other: str, ratio: Callable[[str, str], float]) -> Fit:
    if not (one and other):
        return Fit.UNKNOWN
    if one == other:
        return Fit.SAME
    names = spoken_words(one), spoken_words(other)
    numbers = [[word for word in name if word.isdigit()] for name in names]
    if numbers[0] != numbers[1]:
        return Fit.OTHER  # Sundarban-6 and Sundarban-8 are sister ships
    is_close = all(names) and ratio(" ".join(names[0]), " ".join(names[1])) >= _LEAST_RATIO
    return Fit.CLOSE if is_close else Fit.OTHER
