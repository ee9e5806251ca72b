from dataclasses import dataclass, field
from typing import Any

from accidents.importing.problems import Problem
from accidents.importing.writing.amending import Change
from accidents.models import Accident
from accidents.report import Report

COUNTS = ("rows", "accidents", "created", "updated", "unchanged", "rejected_rows", "edits_kept")


@dataclass
class Outcome:
    """What an import did, or would do. Every row is in an accident or among the rejected."""

    rows: int
    accidents: int = 0
    created: int = 0
    updated: int = 0
    unchanged: int = 0
    rejected_rows: int = 0
    #: Accidents in which a person's edit was left in place of the file's value.
    edits_kept: int = 0
    errors: list[Problem] = field(default_factory=list)
    warnings: list[Problem] = field(default_factory=list)
    #: Titles, totals and footnotes, which are not among `rows`.
    skipped: list[Problem] = field(default_factory=list)
    #: The file as a whole is at fault, so skipping rows is no way round.
    is_unreadable: bool = False
    #: The errors stop the import.
    is_refused: bool = False
    #: Of a dry run: the first new accidents by row number, and the first changes.
    new: list[tuple[int, Report]] = field(default_factory=list)
    changed: list[tuple[int, Accident, list[Change]]] = field(default_factory=list)

    @property
    def counts(self) -> dict[str, int]:
        return {name: getattr(self, name) for name in COUNTS}

    def as_json(self) -> dict[str, Any]:
        problems = {"rejected": self.errors, "warnings": self.warnings, "skipped": self.skipped}
        return {
            **self.counts,
            **({"created": 0, "updated": 0} if self.is_refused else {}),
            **{name: [each.as_json() for each in listed] for name, listed in problems.items()},
        }
