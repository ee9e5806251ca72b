"""What became of one sheet of a file."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from django.utils.translation import gettext as _

from accidents.importing.files import Sheet
from accidents.importing.problems import Problem
from accidents.importing.reading.plans import Plan
from accidents.importing.reading.tables import Table
from accidents.importing.reading.targets import Target


@dataclass
class SheetReading:
    sheet: Sheet
    #: How many of its rows hold something.
    filled: int
    table: Table | None = None
    targets: dict[int, Target] = field(default_factory=dict)
    #: None if the sheet is not read, and then `reason` says why.
    plan: Plan | None = None
    reason: str = ""
    #: It is hidden or looks like totals, and is read only if a person insists.
    is_held_back: bool = False
    #: Where no heading names the date: a column that holds dates.
    likely_date: int | None = None
    has_unread_columns: bool = False

    def counts(self) -> dict[str, Any]:
        """Each filled row is in exactly one of the four."""
        table = self.table if self.plan else None
        return {
            "sheet": self.sheet.name,
            "headings": table.header_height if table else 0,
            "rows": len(table.rows) if table else 0,
            "skipped": len(table.skipped) if table else 0,
            "unread": 0 if table else self.filled,
            "reason": self.reason,
        }

    def date_advice(self) -> str:
        if not self.table or self.likely_date is None:
            return ""
        return _("“%(heading)s” holds dates.") % {"heading": self.table.headings[self.likely_date]}

    def hidden_parts(self) -> Iterator[Problem]:
        """A filter hides rows as readily as a person does, so they are read, and named."""
        assert self.table
        for row in self.table.rows if self.sheet.hidden_rows else ():
            if row.number - 1 in self.sheet.hidden_rows:
                yield row.problem(
                    _("The row is hidden, but it is read. Delete it if it is not wanted.")
                )
        for index in sorted(self.sheet.hidden_columns & self.targets.keys()):
            message = _("The column is hidden, but it is read.")
            yield Problem(message, self.sheet.name, column=self.table.headings[index])
