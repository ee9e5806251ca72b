import hashlib
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from accidents.importing.problems import Problem
from accidents.importing.writing.amending import Change
from accidents.report import Report

COUNTS = (
    *("rows", "accidents", "created", "updated", "unchanged", "rejected_rows", "doubtful_rows"),
    *("unread_rows", "edits_kept", "renumbered"),
)


class Summary(NamedTuple):
    """An accident in a line, as a person would know it again."""

    text: str
    #: These three are of a record.
    pk: int = 0
    reference: str = ""
    url: str = ""

    def __str__(self) -> str:
        return f"{self.reference} ({self.text})" if self.text else self.reference


class Question(NamedTuple):
    """Is this row one of these accidents, or a new one?"""

    sheet: str
    row: int
    says: str
    candidates: list[Summary]
    #: "" while it is open.
    answer: str

    def as_json(self) -> dict[str, Any]:
        candidates = [
            {"id": each.pk, "reference": each.reference, "says": each.text}
            for each in self.candidates
        ]
        return {"sheet": self.sheet, "row": self.row, "says": self.says, "candidates": candidates}


class Changed(NamedTuple):
    row: int
    record: Summary
    changes: list[Change]


@dataclass
class Outcome:
    """What an import did, or would do. Every row is in an accident, rejected or doubtful."""

    rows: int
    accidents: int = 0
    created: int = 0
    updated: int = 0
    unchanged: int = 0
    rejected_rows: int = 0
    #: The rows of the open questions. They change nothing.
    doubtful_rows: int = 0
    #: Accidents in which a person's edit was left in place of the file's value.
    edits_kept: int = 0
    #: Accidents whose number in the source changes, whether or not anything else does.
    renumbered: int = 0
    errors: list[Problem] = field(default_factory=list)
    warnings: list[Problem] = field(default_factory=list)
    questions: list[Question] = field(default_factory=list)
    #: Those of the warnings that put the open questions.
    doubts: list[Problem] = field(default_factory=list)
    #: Titles, totals and footnotes, which are not among `rows`.
    skipped: list[Problem] = field(default_factory=list)
    #: Where each sheet's filled rows went.
    sheets: list[dict[str, Any]] = field(default_factory=list)
    #: The file as a whole is at fault, so skipping rows is no way round.
    is_unreadable: bool = False
    #: The errors stop the import.
    is_refused: bool = False
    #: Of a dry run: the first new accidents by row number, the first changes, and the first
    #: edits that differ from the file.
    new: list[tuple[int, Report]] = field(default_factory=list)
    changed: list[Changed] = field(default_factory=list)
    edited: list[Changed] = field(default_factory=list)
    _plan: "hashlib.blake2b" = field(default_factory=lambda: hashlib.blake2b(digest_size=16))

    def note(self, *step: object) -> None:
        """Add to the plan whatever decides one step of it."""
        self._plan.update(repr(step).encode())

    @property
    def plan(self) -> str:
        """Two passes with the same plan make the same changes to the same versions."""
        return self._plan.hexdigest()

    @property
    def unread_rows(self) -> int:
        """Those of the sheets that are hidden, left out or no list of accidents."""
        return sum(sheet["unread"] for sheet in self.sheets)

    @property
    def counts(self) -> dict[str, int]:
        return {name: getattr(self, name) for name in COUNTS}

    def as_json(self) -> dict[str, Any]:
        problems = {"rejected": self.errors, "warnings": self.warnings, "skipped": self.skipped}
        return {
            **self.counts,
            **({"created": 0, "updated": 0, "renumbered": 0} if self.is_refused else {}),
            **{name: [each.as_json() for each in listed] for name, listed in problems.items()},
            "questions": [question.as_json() for question in self.questions if not question.answer],
            "sheets": self.sheets,
        }
