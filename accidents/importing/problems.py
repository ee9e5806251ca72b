from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from django.utils.translation import gettext as _

from accidents.parsing.cells import shown


@dataclass(frozen=True, slots=True)
class Problem:
    """A sentence about a cell, a row, a column or the whole file."""

    message: str
    sheet: str = ""
    #: As a spreadsheet numbers it. In a JSON file, the record's place in the list.
    row: int | None = None
    column: str = ""
    value: str = ""

    def as_json(self) -> dict[str, Any]:
        names = ("row", "column", "message", "value", "sheet")
        return {name: getattr(self, name) for name in names}


@dataclass
class Complaint:
    """One sentence, and every row that it was said of."""

    message: str
    sheet: str
    column: str
    rows: list[int]
    #: Of the first row.
    value: str = ""
    count: int = 0

    SHOWN_ROWS = 8

    @property
    def row_list(self) -> str:
        listed = ", ".join(map(str, self.rows))
        if self.rows and (more := self.count - len(self.rows)):
            return _("%(rows)s and %(count)d more") % {"rows": listed, "count": more}
        return listed

    def __str__(self) -> str:
        places = [
            self.sheet and _("sheet “%(name)s”") % {"name": self.sheet},
            self.rows and _("row %(rows)s") % {"rows": self.row_list},
            self.column and _("column “%(name)s”") % {"name": self.column},
        ]
        place = ", ".join(text for text in places if isinstance(text, str) and text)
        return f"{place}: {self.message}" if place else self.message


def gather(problems: Iterable[Problem]) -> list[Complaint]:
    complaints: dict[tuple[str, str, str], Complaint] = {}
    for problem in problems:
        key = (problem.message, problem.sheet, problem.column)
        complaint = complaints.setdefault(key, Complaint(*key, [], shown(problem.value)))
        complaint.count += 1
        if problem.row and len(complaint.rows) < Complaint.SHOWN_ROWS:
            complaint.rows.append(problem.row)
    return list(complaints.values())
