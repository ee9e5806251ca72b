"""One accident as a file states it, whatever the file's format."""

from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass, field
from typing import Any, Protocol

from accidents.importing.files import Sheet
from accidents.importing.problems import Problem
from accidents.importing.reading.readers import Values
from accidents.importing.reading.tables import Row, Table
from accidents.models import Part, Versioned

#: The fields that a file has a place for. An update leaves all others as they are.
Scope = dict[type[Versioned], frozenset[str]]


@dataclass(slots=True)
class Entry:
    rows: list[Row]
    scope: Scope
    accident: Values = field(default_factory=dict)
    parts: dict[type[Part], list[Values]] = field(default_factory=dict)
    #: Only an export of ours says these: the source, number, status and office that it had.
    origin: Values = field(default_factory=dict)
    source_ref: str = ""
    #: The row's number in a column of serial numbers, which shift when a row is put in.
    serial: str = ""
    #: The causes were read from a wording such as "overloading", not from codes or weights.
    has_implied_causes: bool = False
    #: The file only adds causes to the accident, which its date and vessel merely identify.
    is_only_causes: bool = False
    #: The vessel (0 for the accident) and field of each cell that could not be read, or not all
    #: of it. An update keeps what the record has there.
    unread: set[tuple[int, str]] = field(default_factory=set)
    errors: list[Problem] = field(default_factory=list)
    warnings: list[Problem] = field(default_factory=list)

    def reject(self, message: str) -> None:
        self.errors.append(self.rows[0].problem(message))


class Grids(Protocol):
    """What the pages and the marked copy need of a file that has rows and columns."""

    sheets: list[Sheet]
    tables: list[Table]

    @property
    def plans(self) -> Collection[Table]:
        """The tables that are read."""

    def describe(self) -> dict[str, Any]:
        """Its sheets, columns and wordings, for a person to map."""


@dataclass
class Register:
    """An opened file."""

    #: Each call reads the file's accidents afresh, in the same order.
    entries: Callable[[], Iterator[Entry]]
    row_count: int
    #: Puts a sentence about a field of an accident or vessel beside the cell that gave it.
    locate: Callable[[Entry, type[Versioned], str, str], Problem]
    errors: list[Problem] = field(default_factory=list)
    warnings: list[Problem] = field(default_factory=list)
    skipped: list[Problem] = field(default_factory=list)
    #: For each sheet, how many of its filled rows are `headings`, `rows`, `skipped` or `unread`.
    sheet_counts: list[dict[str, Any]] = field(default_factory=list)
    #: The settings of a mapping that the file's own cells prove, where they are not the usual.
    proven: dict[str, str] = field(default_factory=dict)
    #: What an export of ours says of each of its sources, by key.
    sources: dict[str, dict[str, Any]] = field(default_factory=dict)
    #: The sources that its records come from.
    source_keys: set[str] = field(default_factory=set)
    #: None for a JSON export, which has no columns to map.
    spreadsheet: Grids | None = None
