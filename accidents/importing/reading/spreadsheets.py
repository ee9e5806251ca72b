"""A spreadsheet as a register: which sheets to read, and how."""

from collections.abc import Iterator
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from accidents.exporting import schema
from accidents.importing.files import Sheet, limits
from accidents.importing.mapping import Mapping
from accidents.importing.problems import Problem
from accidents.importing.reading import descriptions
from accidents.importing.reading.assembling import assemble
from accidents.importing.reading.conventions import Notes
from accidents.importing.reading.entries import Entry, Register
from accidents.importing.reading.grouping import group_rows
from accidents.importing.reading.plans import Plan, Planner
from accidents.importing.reading.sheet_kinds import SheetKind, kind_of, likely_date_column
from accidents.importing.reading.sheet_readings import SheetReading
from accidents.importing.reading.tables import Table, continue_table, find_table
from accidents.importing.reading.targets import CAUSES, find_target, targets
from accidents.importing.reading.totals import set_aside_other_lines
from accidents.importing.reading.vocabulary import HAPPENING, Vocabularies, wording_key
from accidents.models import AccidentCause, InvolvedVessel, Versioned

#: What a source's next file is to start from, if this file shows it.
UNUSUAL = {"date_order": "month-first", "decimal_mark": ","}


class Spreadsheet:
    def __init__(self, sheets: list[Sheet], mapping: Mapping) -> None:
        self.sheets, self.mapping, self.notes = sheets, mapping, Notes()
        self.lists = Vocabularies(mapping, self.notes.warnings)
        self.plans: dict[Table, Plan] = {}
        self.pages = [SheetReading(sheet, len(sheet.filled_rows())) for sheet in sheets]
        for page in self.pages:
            self._open(page)
        #: Every table that was found, whether or not its headings make sense yet.
        self.tables = [page.table for page in self.pages if page.table]
        if not any(table.rows for table in self.tables):
            raise ValidationError(_("The file has no rows under its headings."))
        if all(plan.fault for plan in self.plans.values()):
            self._refuse()
        self._check_mapping()

    def register(self) -> Register:
        row_count = sum(len(table.rows) for table in self.plans)
        limits.check_rows(row_count)
        notes = self.notes
        groups = group_rows(self.plans, notes.warnings)

        def entries() -> Iterator[Entry]:
            return (self._checked(assemble(rows, self.plans)) for rows in groups)

        skipped = [line for table in self.plans for line in table.skipped]
        register = Register(entries, row_count, self._locate, notes.errors, notes.warnings, skipped)
        register.spreadsheet = self
        register.sheet_counts = [page.counts() for page in self.pages if page.filled]
        register.proven = {key: v for key, v in UNUSUAL.items() if notes.shown.get(key) == {v}}
        for table, plan in self.plans.items():
            _note_sources(register, table, plan)
        return register

    def describe(self) -> dict[str, Any]:
        return descriptions.describe(self.pages, self.mapping, self.lists)

    def _open(self, page: SheetReading) -> None:
        sheet, mapping = page.sheet, self.mapping.of_sheet(page.sheet.name)
        planner = Planner(mapping, self.lists, self.notes)
        if sheet.name in mapping.skipped_sheets:
            page.reason = _("The sheet is left out, as the mapping says.")
        elif sheet.rows and sheet.rows[0] and sheet.rows[0][0] == schema.FORMAT:
            page.reason = _("The sheet holds Noupath's own notes.")
        elif table := find_table(sheet, planner.names, mapping.header_row):
            page.table, page.targets = table, planner.targets_of(table)
            self._read(page, table, planner)
        elif page.filled:
            self._leave(page, _("The sheet ends above the row of headings, so it is not read."))

    def _read(self, page: SheetReading, table: Table, planner: Planner) -> None:
        sheet, mapping = page.sheet, planner.mapping
        is_alone = sum(bool(other.filled) for other in self.pages) == 1
        kind = kind_of(table, page.targets, mapping, is_alone=is_alone)
        page.is_held_back = kind == SheetKind.TOTALS or (
            sheet.is_hidden and not mapping.read_anyway
        )
        if sheet.is_hidden and page.is_held_back:
            return self._leave(page, _("The sheet is hidden, so it is not read."))
        if kind == SheetKind.TOTALS:
            message = _(
                "This is a table of totals, so it is not read. An import needs a row for each "
                "accident."
            )
            return self._leave(page, message)
        if kind != SheetKind.ACCIDENTS and (earlier := self._continued(sheet)):
            table = page.table = continue_table(sheet, earlier)
            page.targets, kind = planner.targets_of(table), SheetKind.ACCIDENTS
            message = _("The sheet has no headings, so those of “%(name)s” are used.")
            self.notes.warnings.append(Problem(message % {"name": earlier.sheet}, sheet.name))
        if kind != SheetKind.ACCIDENTS:
            page.likely_date = likely_date_column(table)
        if kind == SheetKind.OTHER and (page.likely_date is None or not page.targets):
            message = _("The sheet does not look like a list of accidents, so it is not read.")
            return self._leave(page, message)
        plan = page.plan = self.plans[table] = planner.plan(table, page.targets)
        if kind != SheetKind.ACCIDENTS:
            message = _(
                "No column of this sheet is read as the date. Map one, or leave the sheet out."
            )
            plan.fault = f"{message} {page.date_advice()}".strip()
        of_totals = set_aside_other_lines(table, plan)
        unread = planner.unread_columns(table, page.targets)
        page.has_unread_columns = bool(unread)
        self.notes.warnings += [*unread, *of_totals, *page.hidden_parts()]
        return None

    def _leave(self, page: SheetReading, reason: str) -> None:
        page.reason = reason
        self.notes.warnings.append(Problem(reason, page.sheet.name))

    def _refuse(self) -> None:
        """No sheet can be read, which is a fault of the file and not of its rows."""
        page = max(
            self.pages, key=lambda p: (bool(p.plan), bool(p.table and p.table.rows), p.is_held_back)
        )
        assert page.table
        message = _(
            "No column is recognised as the date of the accident. "
            "Head one “Date”, or map it. The headings found are: %(headings)s."
        )
        message %= {"headings": ", ".join(page.table.headings[:20])[:400]}
        message = page.reason if page.is_held_back else f"{message} {page.date_advice()}".strip()
        self.notes.errors.append(Problem(message))
        self.notes.warnings[:] = [
            problem
            for problem in self.notes.warnings
            if (problem.sheet, problem.message) != (page.sheet.name, page.reason)
        ]
        self.plans.clear()
        for undated in (page for page in self.pages if page.plan):
            undated.reason, undated.plan = message, None

    def _check_mapping(self) -> None:
        """A mapping may name what a file lacks. That is said where it looks like a slip."""
        mapping, headings = self.mapping, {wording_key(h) for t in self.tables for h in t.headings}
        lists = {HAPPENING, *(target.fills[0] for target in targets().values())}
        unused = [name for name in mapping.values if name not in lists and not find_target(name)]
        if any(page.has_unread_columns for page in self.pages):
            named = [
                *(h for h, key in mapping.columns.items() if key),
                *mapping.units,
                *mapping.bijoy,
            ]
            unused += [heading for heading in named if wording_key(heading) not in headings]
            unused += [name for name in mapping.sheets if all(s.name != name for s in self.sheets)]
        if unused:
            message = _("The mapping names these, but nothing in the file has the name: %(names)s.")
            self.notes.warnings.append(Problem(message % {"names": ", ".join(unused)[:400]}))

    def _continued(self, sheet: Sheet) -> Table | None:
        """The table before, if this sheet's first row could be a row of it."""
        if not self.plans:
            return None
        table, plan = list(self.plans.items())[-1]
        first, date = sheet.rows[sheet.filled_rows()[0]], plan.by_key.get("date")
        fits = date and date.index < len(first) <= len(table.headings)
        return table if date and fits and "day" in date.read(first[date.index]).values else None

    def _checked(self, entry: Entry) -> Entry:
        row = entry.rows[0]
        plan = self.plans[row.table]
        if plan.fault:
            entry.errors, entry.warnings = [row.problem(plan.fault)], []
        for struck in (r for r in entry.rows if r.number - 1 in r.table.struck_rows):
            message = _("The row is struck through. Delete it, or take the line away.")
            entry.errors.append(struck.problem(message))
        if len(plan.columns) > 2 and len(row.cells) - row.cells.count("") == 1 and not entry.errors:
            message = _(
                "The row has only one cell. If it is a subheading or a note, delete it. "
                "If it is an accident, say more about it."
            )
            entry.errors.append(
                row.problem(message, next(n for n, c in enumerate(row.cells) if c != ""))
            )
        return entry

    def _locate(self, entry: Entry, model: type[Versioned], name: str, message: str) -> Problem:
        row = entry.rows[0]
        name = CAUSES if model is AccidentCause else name
        return row.problem(
            message, self.plans[row.table].index_of(name, of_vessel=model is InvolvedVessel)
        )


def _note_sources(register: Register, table: Table, plan: Plan) -> None:
    if key := plan.by_key.get("source_key"):
        flag = plan.by_key.get("synthetic")
        for row in table.rows:
            if slug := key.read(row.cells[key.index]).values.get("source_key"):
                is_synthetic = flag and flag.read(row.cells[flag.index]).values.get("synthetic")
                register.source_keys.add(slug)
                register.sources[slug] = {"is_synthetic": bool(is_synthetic)}
