"""Telling which of a source's accidents a file speaks of again."""

import hashlib
from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass
from typing import Any

from accidents.choices import Status
from accidents.importing.models import Import, ImportedRecord
from accidents.importing.reading.entries import Entry
from accidents.models import InvolvedVessel, Source
from accidents.text import search_key


@dataclass(slots=True, eq=False)
class Marks:
    """What an accident is known again by, in a file or in the register."""

    ref: str
    date: tuple[int | None, ...]
    vessel: str
    place: str
    digest: str = ""
    #: In a file: it only adds causes to an accident.
    is_only_causes: bool = False
    pk: int = 0
    #: In the register: the import that made it, and whether it is as the last import left it.
    batch: int | None = None
    is_untouched: bool = True

    def contradicts(self, other: "Marks") -> bool:
        """Whether the two are plainly different accidents, whatever their numbers say."""
        pairs = [(self.vessel, other.vessel), (self.place, other.place)]
        agreements = [one == two for one, two in pairs if one and two]
        is_dated_otherwise = bool(self.date[0]) and self.date != other.date
        return is_dated_otherwise and bool(agreements) and not any(agreements)


@dataclass(slots=True)
class Match:
    stored: Marks
    #: It was matched although its date, vessel or place differs.
    is_loose: bool = False
    #: It has the number of `stored`, but is another accident.
    is_clash: bool = False


Key = Callable[[Marks], Hashable]

#: Any of these tells an accident again. A key that is false is not used.
FIRM_KEYS: list[Key] = [
    lambda m: m.digest,
    lambda m: (m.vessel or (m.place and m.date[2])) and (m.date, m.vessel, m.place),
    lambda m: m.vessel and m.date[1] and (m.date, m.vessel),
]
#: These do so only in a new edition of an earlier file, and only if no other accident fits.
LOOSE_KEYS: list[Key] = [
    lambda m: (m.date, m.vessel, m.place),
    lambda m: m.vessel and (m.vessel, m.place),
    lambda m: m.place and (m.date, m.place),
    lambda m: m.date,
    lambda m: m.vessel,
]


def digest_of(entry: Entry) -> str:
    rows = [entry.accident, *(values for parts in entry.parts.values() for values in parts)]
    plain = [[(name, getattr(value, "pk", value)) for name, value in row.items()] for row in rows]
    return hashlib.blake2b(repr(plain).encode(), digest_size=16).hexdigest()


def marks_of(entry: Entry) -> Marks:
    accident, vessels = entry.accident, entry.parts.get(InvolvedVessel)
    return Marks(
        entry.source_ref or entry.origin.get("number", ""),
        (accident.get("year"), accident.get("month"), accident.get("day")),
        search_key(vessels[0].get("name", "")) if vessels else "",
        search_key(accident.get("place", "")),
        digest_of(entry),
        entry.is_only_causes,
    )


def stored_marks(source: Source) -> list[Marks]:
    records = ImportedRecord.objects.filter(accident__source=source)
    made = records.filter(version=1)
    undone = made.filter(batch__status=Import.Status.UNDONE, accident__status=Status.WITHDRAWN)
    batches = dict(made.values_list("accident", "batch"))
    standing = records.filter(batch__status=Import.Status.DONE)
    latest = {pk: rest for pk, *rest in standing.values_list("accident", "digest", "version")}
    first_vessels = InvolvedVessel.objects.filter(accident__source=source, position=1)
    names = dict(first_vessels.order_by().values_list("accident", "name"))
    accidents = source.accidents.exclude(pk__in=undone.values("accident")).order_by("pk")
    columns = ("pk", "version", "source_ref", "number", "place", "year", "month", "day")
    found = []
    for pk, version, ref, number, place, *date in accidents.values_list(*columns).iterator():
        digest, imported = latest.get(pk, ("", 1))
        words = search_key(names.get(pk, "")), search_key(place)
        marks = Marks(ref or number, tuple(date), *words, str(digest), pk=pk, batch=batches.get(pk))
        marks.is_untouched = version == imported
        found.append(marks)
    return found


class Matcher:
    """Pairs a file's accidents, by their places in it, with those that one source holds."""

    def __init__(self, given: dict[int, Marks], stored: list[Marks]) -> None:
        self.matches: dict[int, Match] = {}
        self._given, self._free = dict(given), dict.fromkeys(stored)
        self._by_number({marks.ref: marks for marks in stored if marks.ref})
        for key in FIRM_KEYS:
            self._by_key(key, self._free, is_loose=False)
        made, left = (Counter(marks.batch for marks in pool) for pool in (stored, self._free))
        reissued = {batch for batch, count in left.items() if 2 * count <= made[batch]}
        for key in LOOSE_KEYS:
            self._by_key(key, [m for m in self._free if m.batch in reissued], is_loose=True)
        #: Accidents of an earlier edition of the file that this one no longer has.
        self.left_out = sum(marks.batch in reissued for marks in self._free)

    def _by_number(self, numbered: dict[str, Marks]) -> None:
        for place, marks in list(self._given.items()):
            if not (stored := numbered.get(marks.ref)):
                continue
            if stored in self._free and (
                marks.digest == stored.digest or not marks.contradicts(stored)
            ):
                self._pair(place, stored)
            else:
                self.matches[place] = Match(stored, is_clash=True)

    def _by_key(self, key: Key, pool: Iterable[Marks], *, is_loose: bool) -> None:
        if not self._given:
            return
        candidates = _grouped((key(marks), marks) for marks in pool)
        for value, places in _grouped((key(m), place) for place, m in self._given.items()).items():
            found = candidates.get(value, [])
            if is_loose and not len(places) == len(found) == 1:
                continue
            for place, stored in zip(places, found, strict=False):
                marks = self._given[place]
                # Two numbers mean two accidents, but a table of causes may count in its own way.
                if not (marks.ref and stored.ref) or marks.is_only_causes:
                    self._pair(place, stored, is_loose=is_loose)

    def _pair(self, place: int, stored: Marks, *, is_loose: bool = False) -> None:
        self.matches[place] = Match(stored, is_loose)
        del self._given[place], self._free[stored]


def _grouped(pairs: Iterable[tuple[Hashable, Any]]) -> dict[Hashable, list[Any]]:
    groups = defaultdict(list)
    for key, item in pairs:
        if key:
            groups[key].append(item)
    return groups
