"""What an accident is known again by, in a file and in the register."""

import hashlib
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from accidents.choices import Action, Status
from accidents.importing.files import cell_text
from accidents.importing.models import Import, ImportedRecord
from accidents.importing.reading.entries import Entry
from accidents.importing.writing.amending import Slot
from accidents.importing.writing.timelines import read_timelines
from accidents.models import Accident, InvolvedVessel, Revision, Source
from accidents.text import search_key

Date = tuple[int | None, int | None, int | None]

#: These never identify an accident, but two accounts of one accident mostly agree in them.
DETAILS = ("type", "deaths", "missing", "injured", "time", "district")
VESSEL_DETAILS = ("registration_number", "vessel_type")
_OF_ACCIDENT = ("year", "month", "day", "place", *DETAILS)
_OF_VESSEL = ("name", *VESSEL_DETAILS)
_AT_A_TIME = 1000


class Facts(NamedTuple):
    date: Date
    vessel: str
    place: str
    #: In the order of DETAILS and VESSEL_DETAILS. None is unknown.
    details: tuple[Any, ...]


@dataclass(slots=True, eq=False)
class FileRow:
    """One accident of a file, which may take several rows."""

    #: Its place among the file's accidents.
    index: int
    sheet: str
    number: int
    facts: Facts
    digest: str
    cells: int
    #: The event number, which is to stay the same from file to file, or else the report number.
    ref: str
    source_ref: str
    serial: str
    is_only_causes: bool


@dataclass(slots=True, eq=False)
class Record:
    """One accident of the source."""

    pk: int
    version: int
    #: As it is now, and as it was last imported if people have changed that since.
    facts: list[Facts]
    source_ref: str
    report_number: str
    #: Something other than an import has written to it.
    is_touched: bool
    #: The import that made it.
    batch: int | None = None
    #: Of the row as last imported.
    digest: str = ""
    #: Of each row that it has been imported from.
    cells: list[int] = field(default_factory=list)

    @property
    def ref(self) -> str:
        return self.source_ref or self.report_number


def digest_of(entry: Entry) -> str:
    rows = [entry.accident, *(values for parts in entry.parts.values() for values in parts)]
    plain = [[(name, getattr(value, "pk", value)) for name, value in row.items()] for row in rows]
    return hashlib.blake2b(repr(plain).encode(), digest_size=16).hexdigest()


def row_of(entry: Entry, index: int) -> FileRow:
    first, vessels = entry.rows[0], entry.parts.get(InvolvedVessel) or [{}]
    return FileRow(
        index,
        first.table.sheet,
        first.number,
        _facts(entry.accident, vessels[0]),
        digest_of(entry),
        _cells_key(map(cell_text, first.original)),
        entry.source_ref or entry.origin.get("number", ""),
        entry.source_ref,
        entry.serial,
        entry.is_only_causes,
    )


def records_of(source: Source) -> list[Record]:
    """All but those that an undone import made."""
    imported = ImportedRecord.objects.filter(accident__source=source)
    undone = imported.made().filter(
        batch__status=Import.Status.UNDONE, accident__status=Status.WITHDRAWN
    )
    revisions = Revision.objects.filter(accident__source=source).exclude(action=Action.IMPORTED)
    touched = set(revisions.order_by().values_list("accident", flat=True))
    first_vessels = InvolvedVessel.objects.filter(accident__source=source, position=1).order_by()
    vessels = {v.pop("accident"): v for v in first_vessels.values("accident", *_OF_VESSEL)}
    accidents = source.accidents.exclude(pk__in=undone.values("accident")).order_by("pk")
    records = {}
    for a in accidents.values("pk", "version", "source_ref", "number", *_OF_ACCIDENT).iterator():
        facts = _facts(a, vessels.pop(pk := a["pk"], {}))
        records[pk] = Record(pk, a["version"], [facts], a["source_ref"], a["number"], pk in touched)
    standing = imported.standing().values_list("accident", "batch", "digest", "rows")
    for pk, batch, digest, rows in standing.iterator():
        if record := records.get(pk):
            record.batch, record.digest = record.batch or batch, digest
            record.cells += [_cells_key(row["cells"]) for row in rows[:1]]
    return list(records.values())


def add_facts_as_imported(records: Sequence[Record]) -> None:
    """So that a row finds its record whatever people have corrected in the register."""
    touched = [record for record in records if record.is_touched]
    for start in range(0, len(touched), _AT_A_TIME):
        some = {record.pk: record for record in touched[start : start + _AT_A_TIME]}
        for pk, timeline in read_timelines(some).items():
            state = timeline.as_imported()
            facts = _facts(
                {name: state.get(Slot(Accident, 0, name)) for name in _OF_ACCIDENT},
                {name: state.get(Slot(InvolvedVessel, 1, name)) for name in _OF_VESSEL},
            )
            if state and facts not in some[pk].facts:
                some[pk].facts.append(facts)


def _facts(accident: Mapping[str, Any], vessel: Mapping[str, Any]) -> Facts:
    get: Callable[[str], Any] = accident.get
    details = (*map(get, DETAILS), *map(vessel.get, VESSEL_DETAILS))
    return Facts(
        (get("year"), get("month"), get("day")),
        search_key(vessel.get("name") or ""),
        search_key(get("place") or ""),
        tuple(None if value == "" else getattr(value, "pk", value) for value in details),
    )


def _cells_key(cells: Iterable[str]) -> int:
    """Zero where there are none. It is never stored, since `hash` differs between processes."""
    filled = tuple(filter(None, cells))
    return hash(filled) if filled else 0
