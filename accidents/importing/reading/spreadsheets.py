"""A spreadsheet as a register: which sheets to read, and how."""

from collections.abc import Iterator

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from accidents.exporting import schema
from accidents.importing.files import Sheet, limits
from accidents.importing.mapping import Mapping
from accidents.importing.problems import Problem
from accidents.importing.reading.assembling import Plan, assemble
from accidents.importing.reading.columns import Column, Planner
from accidents.importing.reading.entries import Entry, Register
from accidents.importing.reading.grouping import group_rows, set_aside_other_lines
from accidents.importing.reading.headings import Headings
from accidents.importing.reading.readers import Style, Values
from accidents.importing.reading.tables import Table, continue_table, find_table
from accidents.importing.reading.targets import CAUSES, COUNTS, Target
from accidents.models import AccidentCause, InvolvedVessel, Versioned

DATING = {"date", "year"}
#: A sheet with nothing else is a summary by year, not a list of accidents.
SUMMING = {"year", "month", "serial", "notes", *COUNTS}


class Spreadsheet:
    def __init__(self, sheets: list[Sheet], mapping: Mapping) -> None:
        self.mapping, self.planner = mapping, Planner(mapping, Headings(mapping))
        self.sheets = sheets
        #: Every table that was found, whether or not its headings make sense yet.
        self.tables: list[Table] = []
        self.plans: dict[Table, Plan] = {}
        for sheet in sheets:
            is_our_own = sheet.rows and sheet.rows[0] and sheet.rows[0][0] == schema.FORMAT
            if sheet.name not in mapping.skipped_sheets and not is_our_own:
                self._add(sheet, is_alone=len(sheets) == 1)
        if not any(table.rows for table in self.tables):
            raise ValidationError(_("The file has no rows under its headings."))
        if not self.plans:
            message = _(
                "No column is recognised as the date of the accident. "
                "Head one “Date”, or map it. The headings found are: %(headings)s."
            )
            headings = ", ".join(self.tables[0].headings[:20])[:400]
            self.planner.errors.append(Problem(message % {"headings": headings}))

    def register(self) -> Register:
        row_count = sum(len(table.rows) for table in self.plans)
        limits.check_rows(row_count)
        groups = group_rows(self.plans, self.planner.warnings)

        def entries() -> Iterator[Entry]:
            return (self._checked(assemble(rows, self.plans)) for rows in groups)

        skipped = [line for table in self.plans for line in table.skipped]
        planner = self.planner
        register = Register(
            entries, row_count, self._locate, planner.errors, planner.warnings, skipped
        )
        register.spreadsheet = self
        for table, plan in self.plans.items():
            _note_sources(register, table, plan)
        return register

    def _add(self, sheet: Sheet, *, is_alone: bool) -> None:
        planner = self.planner
        if not (table := find_table(sheet, planner.names, self.mapping.header_row)):
            return
        if sheet.is_hidden:
            planner.warnings.append(
                Problem(_("The sheet is hidden, so it is not read."), sheet.name)
            )
            return
        targets = planner.targets_of(table)
        if not _lists_accidents(targets, is_alone=is_alone) and (earlier := self._continued(sheet)):
            table, targets = continue_table(sheet, earlier), planner.targets_of(earlier)
            message = _("The sheet has no headings, so those of “%(name)s” are used.")
            planner.warnings.append(Problem(message % {"name": earlier.sheet}, sheet.name))
        self.tables.append(table)
        if _lists_accidents(targets, is_alone=is_alone):
            plan = Plan(
                planner.columns_of(table, targets), self._constants(), self.mapping.tolls == "added"
            )
            planner.warnings += set_aside_other_lines(table, plan)
            self.plans[table] = plan
        elif not is_alone:
            message = _("The sheet does not look like a list of accidents, so it is not read.")
            planner.warnings.append(Problem(message, sheet.name))

    def _continued(self, sheet: Sheet) -> Table | None:
        """The table before, if this sheet's first row could be a row of it."""
        if not self.plans:
            return None
        table, plan = list(self.plans.items())[-1]
        first, date = next(cells for cells in sheet.rows if any(cells)), plan.by_key.get("date")
        fits = date and date.index < len(first) <= len(table.headings)
        return table if date and fits and "day" in date.read(first[date.index]).values else None

    def _constants(self) -> Values:
        constants: Values = {}
        for key, text in self.mapping.constants.items():
            target = self.planner.target(key)
            values, doubt = Column(0, Style(target, self.planner.lists, decimal_mark=".")).read(
                text
            )
            if doubt or target.vessel or not target.field or target.fills[0] not in values:
                message = _("The mapping cannot give every accident “%(text)s” as %(key)s.")
                raise ValidationError(message % {"text": text, "key": key})
            constants[target.fills[0]] = values[target.fills[0]]
        return constants

    def _checked(self, entry: Entry) -> Entry:
        row = entry.rows[0]
        columns = self.plans[row.table].columns
        if len(columns) > 2 and len(row.cells) - row.cells.count("") == 1 and not entry.errors:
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


def _lists_accidents(targets: dict[int, Target], *, is_alone: bool) -> bool:
    keys = {target.key for target in targets.values()}
    if keys & DATING:
        return is_alone or not keys <= SUMMING
    # Without dates, a table can only add causes to accidents that it names by number.
    return "source_ref" in keys and any(
        target.fills[0] in (CAUSES, "weight") for target in targets.values()
    )
