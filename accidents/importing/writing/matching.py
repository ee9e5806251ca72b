"""How a row finds its record. A match is certain, or it is a question for a person.

The rules are tried in order, each on the rows and records that are still free. Nothing is paired
where a second row or record fits as well, unless they are identical.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable, Mapping
from dataclasses import dataclass
from typing import TypeVar

from accidents.importing.writing.likeness import Fit, Likeness
from accidents.importing.writing.marks import Facts, FileRow, Record, add_facts_as_imported

T = TypeVar("T")

#: The answers to a question, beside a record's key. SAME means the likeliest record.
SAME, NEW = "same", "new"
#: In place of a row, for an answer to every question that has none of its own.
EVERY_ROW = "all"

POINTS_TO_ASK = 4.5
POINTS_FOR_A_LOSS = 2.5
MOST_CANDIDATES = 3
#: Of the records that share one fact with a row. It keeps a large file from taking squared time.
MOST_COMPARED = 8


@dataclass(slots=True)
class Match:
    #: None for a new accident, and while a question is open.
    record: Record | None = None
    #: The records that a person is asked about, the likeliest first.
    candidates: tuple[Record, ...] = ()
    #: The person's answer: NEW or a record's key.
    answer: str = ""
    #: It is certain although the date or the vessel differs.
    is_corrected: bool = False
    #: Plainly another accident has its event number.
    is_clash: bool = False

    @property
    def is_open(self) -> bool:
        return bool(self.candidates) and not self.answer


def row_label(sheet: str, number: int) -> str:
    """How an answer names its row."""
    return f"{sheet}!{number}" if sheet else str(number)


class Matcher:
    """Pairs the accidents of a file with those of one source. A row without a match is new."""

    def __init__(self, rows: list[FileRow], records: list[Record], answers: Mapping[str, str]):
        self.rows, self.records = rows, records
        self.matches: dict[FileRow, Match] = {}
        self._rows, self._free = dict.fromkeys(rows), dict.fromkeys(records)
        self._numbered = {record.ref: record for record in records if record.ref}
        self._numbers_hold = True
        self._crowds = Counter((r.facts[0].date, r.facts[0].place) for r in records)

        self._pair_identical(lambda x: [(x.ref, x.digest)] if x.ref else [])
        add_facts_as_imported(list(self._free) if self._rows else [])
        self._reissued = _reissued(rows, records)
        self._numbers_hold = not self._have_numbers_moved()
        self._pair_by_number()
        self._pair_identical(lambda x: [(x.ref or getattr(x, "serial", ""), x.digest)])
        self._pair_identical(lambda x: [x.digest])
        self._pair_by(lambda f: f, self._is_enough_with_details)
        self._pair_by(lambda f: f[:3], self._is_enough)
        self._pair_by(lambda f: f.vessel and (f.date, f.vessel), self._is_same_voyage)
        # The same cells, read in another way: by another mapping, or by an earlier release.
        self._pair_identical(lambda x: x.cells if isinstance(x, Record) else [x.cells])
        self._pair_by(lambda f: f.vessel and (f.vessel, f.place), self._is_slip)
        self._pair_by(lambda f: f.place and f.date[2] and (f.date, f.place), self._is_slip)
        self._ask(answers)

    def is_reissued(self, record: Record) -> bool:
        """Whether this file is a new edition of one that held the record."""
        return record in self._reissued

    @property
    def left_out(self) -> int:
        """How many accidents of an earlier edition this one no longer has."""
        asked = {c for match in self.matches.values() if match.is_open for c in match.candidates}
        return len(self._reissued.intersection(self._free) - asked)

    def _is_enough_with_details(self, row: FileRow, record: Record, like: Likeness) -> bool:
        facts = row.facts
        return bool(facts.date[1] and (facts.vessel or facts.place)) or self.is_reissued(record)

    def _is_enough(self, row: FileRow, record: Record, like: Likeness) -> bool:
        """Date, vessel and place are the same, but some may be vague or unknown."""
        (_year, month, day), vessel, place, _details = row.facts
        if vessel and day:
            is_another = {"time", "registration_number"} <= like.differing
            return not is_another and not like.tells_another_story
        # One storm sinks several unnamed boats at one place.
        is_alone = day and self._crowds[row.facts.date, place] <= 1 and self.is_reissued(record)
        is_telling = (vessel and (month or place)) or is_alone
        return bool(is_telling) and len(like.differing) <= 1

    def _is_same_voyage(self, row: FileRow, record: Record, like: Likeness) -> bool:
        """Many boats share a name, so at another place the toll and all else have to agree."""
        is_borne_out = "deaths" in like.agreeing and not like.differing - {"district"}
        is_another = like.tells_another_story or (like.place is Fit.OTHER and not is_borne_out)
        is_dated = bool(row.facts.date[2]) or row.is_only_causes
        return is_dated and not is_another and "registration_number" not in like.differing

    def _is_slip(self, row: FileRow, record: Record, like: Likeness) -> bool:
        return self.is_reissued(record) and not like.count(Fit.OTHER) and not like.differing

    def _have_numbers_moved(self) -> bool:
        """Event numbers are trusted, unless rows are plainly records that have other numbers.

        A single sign may be chance: an identical row gives two.
        """
        known = _grouped((key, r) for r in self._free for key in _signs(r.digest, r.facts))
        strays = 0
        for row in self._rows:
            holder = self._numbered.get(row.ref)
            if holder and Likeness.of(row, holder).count(Fit.OTHER, Fit.CLOSE):
                signs = _signs("" if row.is_only_causes else row.digest, [row.facts])
                strays += sum(holder not in known.get(key, [holder]) for key in signs)
        return strays > 1 or (strays == 1 and self.rows[0].is_only_causes)

    def _pair_by_number(self) -> None:
        for row in list(self._rows) if self._numbers_hold else ():
            record = self._numbered.get(row.ref)
            if record and record in self._free and _bears_out_number(Likeness.of(row, record)):
                self._pair(row, record)

    def _pair_identical(self, keys: Callable[[FileRow | Record], Iterable[Hashable]]) -> None:
        if not self._rows:
            return
        # Reversed, so that taking from the end pairs identical rows in their order.
        records = _grouped((key, r) for r in reversed(self._free) for key in keys(r))
        for row in list(self._rows):
            if row.is_only_causes and not row.ref:
                continue  # many accidents have the same causes
            for found in filter(None, map(records.get, keys(row))):
                while found and found[-1] not in self._free:
                    found.pop()
                if found and self._may_be_identical(row, found[-1]):
                    self._pair(row, found.pop())

    def _may_be_identical(self, row: FileRow, record: Record) -> bool:
        if row.is_only_causes:
            return row.ref == record.ref
        is_distinctive = bool(row.facts.date[2] and row.facts.vessel)
        return is_distinctive or not self._are_numbered_apart(row, record)

    def _pair_by(
        self, key: Callable[[Facts], Hashable], test: Callable[[FileRow, Record, Likeness], bool]
    ) -> None:
        if not self._rows:
            return
        records = _grouped((k, r) for r in self._free for k in set(map(key, r.facts)))
        for value, (row, *others) in _grouped((key(r.facts), r) for r in self._rows).items():
            found = records.get(value, [])
            if others or len(found) != 1 or (record := found[0]) not in self._free:
                continue
            like = Likeness.of(row, record)
            if not self._are_numbered_apart(row, record) and test(row, record, like):
                self._pair(row, record, is_corrected=Fit.CLOSE in (like.date, like.vessel))

    def _are_numbered_apart(self, row: FileRow, record: Record) -> bool:
        """Two event numbers mean two accidents, but a table of causes may count in its own way."""
        differ = bool(row.ref and record.ref) and row.ref != record.ref
        return differ and self._numbers_hold and not row.is_only_causes

    def _pair(self, row: FileRow, record: Record, *, is_corrected: bool = False) -> None:
        self.matches[row] = Match(record, is_corrected=is_corrected)
        del self._rows[row], self._free[record]

    def _ask(self, answers: Mapping[str, str]) -> None:
        near = _grouped(
            (key, record)
            for record in (self._free if self._rows else ())
            for key in {key for facts in record.facts for key in _clues(facts, record.ref)}
        )
        for row in self._rows:
            clues = _clues(row.facts, row.ref or row.serial)
            others = {r for key in clues for r in near.get(key, [])[:MOST_COMPARED]}
            scored = sorted((-self._points(row, r), r.pk, r) for r in others)
            likely = [record for points, _pk, record in scored if -points >= POINTS_TO_ASK]
            if likely:
                self.matches[row] = Match(candidates=tuple(likely[:MOST_CANDIDATES]))
            elif self._numbers_hold and row.ref in self._numbered:
                self.matches[row] = Match(is_clash=True)
        for labels in (
            lambda r: (row_label(r.sheet, r.number), str(r.number)),
            lambda r: (EVERY_ROW,),
        ):
            for row in self._rows:
                if (match := self.matches.get(row)) and match.is_open:
                    self._answer(match, next(filter(None, map(answers.get, labels(row))), ""))

    def _answer(self, match: Match, answer: str) -> None:
        """An answer about a record that another row has taken leaves the question open."""
        chosen = match.candidates[:1] if answer == SAME else match.candidates
        if answer == NEW:
            match.answer = NEW
        for record in chosen:
            if answer in (SAME, str(record.pk)) and record in self._free:
                match.record, match.answer = record, str(record.pk)
                del self._free[record]

    def _points(self, row: FileRow, record: Record) -> float:
        like, is_reissued = Likeness.of(row, record), self.is_reissued(record)
        points = like.points(row.facts.date)
        if self._numbers_hold and row.ref and row.ref == record.ref:
            is_another = like.count(Fit.OTHER) > 1 and not like.count(Fit.SAME, Fit.CLOSE)
            return points if is_another and not is_reissued else max(points, 0) + POINTS_TO_ASK
        if not is_reissued:
            return points - 3 * self._are_numbered_apart(row, record)
        # The file has lost this record and gained this row, so far less is enough to ask.
        is_in_its_place = bool(record.ref) and record.ref in (row.ref, row.serial)
        is_that_year = row.facts.date[0] in {facts.date[0] for facts in record.facts}
        signs = (is_in_its_place, is_that_year, like.vessel >= Fit.CLOSE, "deaths" in like.agreeing)
        if sum(signs) > 1:
            points = max(points, POINTS_TO_ASK - POINTS_FOR_A_LOSS)
        points += POINTS_FOR_A_LOSS
        return points + is_in_its_place / 2 + bool(like.agreeing and not like.differing)


def _bears_out_number(like: Likeness) -> bool:
    """A number may have been used again, so the number alone is not enough."""
    if like.date is like.vessel is Fit.SAME:
        return True
    others, differing = like.count(Fit.OTHER), len(like.differing - {"district"})
    return others + differing <= 1 and (not others or like.count(Fit.SAME) > 0)


def _reissued(rows: list[FileRow], records: list[Record]) -> set[Record]:
    """The records of which the file holds half the companions, in their import or their source."""
    said = {key for row in rows for key in (row.digest, row.cells, row.facts[:3]) if key}
    held = {
        r
        for r in records
        if not said.isdisjoint((r.digest, *r.cells, *(facts[:3] for facts in r.facts)))
    }
    made, kept = (Counter(record.batch for record in pool) for pool in (records, held))

    def is_most(count: int, total: int, record: Record) -> bool:
        return 2 * (count - (record in held)) >= total - 1 > 0

    if any(row.is_only_causes for row in rows[:1]):
        return set()
    return {
        r
        for r in records
        if is_most(kept[r.batch], made[r.batch], r) or is_most(len(held), len(records), r)
    }


def _signs(digest: str, facts: list[Facts]) -> set[Hashable]:
    """What tells an accident by itself, whatever its number."""
    signs: set[Hashable] = {(f.date, f.vessel or f.place) for f in facts if f.vessel or f.place}
    return signs | {digest} if digest else signs


def _clues(facts: Facts, number: str) -> list[Hashable]:
    """A record that shares none of these with a row is not compared with it."""
    (year, month, day), vessel, place, _details = facts
    return [
        facts[:3],
        facts.date,
        number and ("number", number),
        vessel and ("vessel", vessel),
        vessel and (vessel, place),
        vessel and (vessel, year),
        place and (place, year),
        place and day and (place, month, day),
        place and ("place", place),
        facts.details,
    ]


def _grouped(pairs: Iterable[tuple[Hashable, T]]) -> dict[Hashable, list[T]]:
    """A key that is false is left out."""
    groups = defaultdict(list)
    for key, item in pairs:
        if key:
            groups[key].append(item)
    return groups
