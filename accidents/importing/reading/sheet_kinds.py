"""Telling a list of accidents from a table of totals, and from a sheet of something else."""

from contextlib import suppress
from enum import Enum, auto

from accidents.importing.files import Cell, cell_text
from accidents.importing.files.sheets import seen
from accidents.importing.mapping import Mapping
from accidents.importing.reading.headings import counts_accidents
from accidents.importing.reading.tables import Table
from accidents.importing.reading.targets import CAUSES, COUNTS, TOLLS, Target
from accidents.parsing import DateOrder, ParseError, parse_date

#: A sheet with nothing else is a summary by year or month.
SUMMING = {"year", "month", "serial", "notes", *COUNTS}
SAMPLE_ROWS = 200
FEWEST_PERIODS = 3


class SheetKind(Enum):
    ACCIDENTS = auto()
    #: It lists accidents, but no column is known to hold their dates.
    UNDATED = auto()
    TOTALS = auto()
    OTHER = auto()


def kind_of(
    table: Table, targets: dict[int, Target], mapping: Mapping, *, is_alone: bool
) -> SheetKind:
    keys = {target.key for target in targets.values()}
    if not mapping.read_anyway and _holds_totals(table, targets, is_alone=is_alone):
        return SheetKind.TOTALS
    if keys & {"date", "year"} or (keys and "year" in mapping.constants):
        return SheetKind.ACCIDENTS
    # Without dates, a table can only add causes to accidents that it names by number.
    if "source_ref" in keys and any(t.fills[0] in (CAUSES, "weight") for t in targets.values()):
        return SheetKind.ACCIDENTS
    has_events = bool(keys & {*TOLLS, "type", "reason"}) and bool(keys & {"vessel1_name", "place"})
    return SheetKind.UNDATED if has_events else SheetKind.OTHER


def likely_date_column(table: Table) -> int | None:
    """The first column in which most cells are whole dates."""
    for index in range(len(table.headings)):
        cells = [row.cells[index] for row in table.rows[:20] if row.cells[index] != ""]
        if 2 * sum(map(_is_day, cells)) > len(cells):
            return index
    return None


def _holds_totals(table: Table, targets: dict[int, Target], *, is_alone: bool) -> bool:
    index_of = {target.key: index for index, target in targets.items()}
    rows = [row.cells for row in table.rows[:SAMPLE_ROWS]]
    if "vessel1_name" in index_of or not index_of.keys() & {"date", "year"}:
        return False
    if "date" in index_of and any(_is_day(cells[index_of["date"]]) for cells in rows):
        return False
    if any(
        counts_accidents(text) and _holds_figures(table, n) for n, text in enumerate(table.headings)
    ):
        return True
    if "year" not in index_of or not index_of.keys() <= SUMMING:
        return False
    period = [index_of[key] for key in ("year", "month") if key in index_of]
    is_each_once = len({tuple(cells[n] for n in period) for cells in rows}) == len(rows)
    others = [index for index in range(len(table.headings)) if index not in targets]
    return not is_alone or (
        is_each_once
        and len(rows) >= FEWEST_PERIODS
        and all(_holds_figures(table, n) for n in others)
    )


def _holds_figures(table: Table, index: int) -> bool:
    texts = [cell_text(row.cells[index]) for row in table.rows[:SAMPLE_ROWS]]
    return 2 * sum(text[:1].isalpha() for text in texts) < max(1, len(texts))


def _is_day(cell: Cell) -> bool:
    for order in DateOrder:
        with suppress(ParseError):
            date = parse_date(seen(cell), order)
            return bool(date and date.day)
    return False
