"""The numbers that a source's accidents have after a file: those of the latest edition."""

from collections.abc import Callable
from dataclasses import dataclass, field

from accidents.importing.writing.marks import FileRow, Record
from accidents.importing.writing.matching import NEW, Match, Matcher


@dataclass
class Numbering:
    #: By a new accident's place in the file. One whose number is in use is left out.
    new: dict[int, str] = field(default_factory=dict)
    #: The records whose number changes. One that the file has dropped may be left with none.
    moved: dict[Record, str] = field(default_factory=dict)
    #: How many new rows have a serial number that stays with an accident of an earlier file.
    refused: int = 0


def renumbered(
    matcher: Matcher, *, has_event_numbers: bool, may_change: Callable[[Record], bool]
) -> Numbering:
    """A serial number never replaces an event number, or the number that another file gave."""
    matches = {row: matcher.matches.get(row) or Match() for row in matcher.rows}
    claims = {
        row: number
        for row, match in matches.items()
        if (number := row.source_ref or row.serial) and _may_claim(row, match)
    }
    by_event = any(row.source_ref for row in claims)
    claimed = {matches[row].record: number for row, number in claims.items()}
    replaced = {c for match in matches.values() if match.answer == NEW for c in match.candidates}

    def is_to_stay(record: Record) -> bool:
        if claimed.get(record) == record.source_ref or not may_change(record):
            return True
        if by_event:
            return not (record in claimed or record in replaced or matcher.is_reissued(record))
        is_serial = not record.ref or (record.ref.isdigit() and not has_event_numbers)
        return not (is_serial and matcher.is_reissued(record))

    staying = set(filter(is_to_stay, matcher.records))
    kept = {record.source_ref for record in staying}
    numbering, given = Numbering(), set()
    for row, number in claims.items():
        record = matches[row].record
        if number in kept or number in given or record in staying:
            numbering.refused += not record and not row.source_ref and number in kept
            continue
        given.add(number)
        if record:
            numbering.moved[record] = number
        else:
            numbering.new[row.index] = number
    for record in matcher.records:
        if record.source_ref in given:
            numbering.moved.setdefault(record, "")
    return numbering


def _may_claim(row: FileRow, match: Match) -> bool:
    return not (match.is_open or match.is_clash or (row.is_only_causes and match.record))
