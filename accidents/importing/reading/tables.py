"""Finding the table in a sheet: its headings, its rows, and the lines that are neither."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from django.utils.translation import gettext as _

from accidents.importing.files import Cell, Merge, Sheet, cell_text, limits
from accidents.importing.files.sheets import BijoyText
from accidents.importing.problems import Problem
from accidents.importing.reading.headings import ABOVE, Headings, is_subheading
from accidents.text import ascii_digits, clean_text

DITTO = frozenset(
    {"do", "Do", "DO", "-do-", "-Do-", "-DO-", "ditto", "Ditto", '"', "〃", "ঐ", "-ঐ-"}
)
#: ঐ, where the font is Bijoy.
BIJOY_DITTO = frozenset({"H", "-H-"})
ANY_DITTO = DITTO | BIJOY_DITTO


class Row(NamedTuple):
    table: "Table"
    number: int
    cells: Sequence[Cell]

    @property
    def original(self) -> Sequence[Cell]:
        return self.table.with_dittos.get(self.number, self.cells)

    def problem(self, message: str, column: int | None = None) -> Problem:
        if column is None:
            return Problem(message, self.table.sheet, self.number)
        heading, cell = self.table.headings[column], cell_text(self.cells[column])
        return Problem(message, self.table.sheet, self.number, heading, cell)


@dataclass(eq=False)
class Table:
    sheet: str
    headings: list[str]
    header_row: int = 0
    delimiter: str = ""
    #: How many filled rows the headings take.
    header_height: int = 0
    #: Each has a cell for every heading, or more if the file is at fault.
    rows: list[Row] = field(default_factory=list)
    #: By row number: the columns whose cell is merged with the one above.
    merged_down: dict[int, set[int]] = field(default_factory=dict)
    #: The numbers of the lines of a text file that ended before the last column.
    short_rows: set[int] = field(default_factory=set)
    #: By row number: the cells as typed, where ditto marks among them have been filled in.
    with_dittos: dict[int, Sequence[Cell]] = field(default_factory=dict)
    #: The sheet's rows that are struck through, from 0.
    struck_rows: set[int] = field(default_factory=set)
    #: Lines that hold something, but no accident.
    skipped: list[Problem] = field(default_factory=list)


def find_table(sheet: Sheet, names: Headings, header_row: int | None = None) -> Table | None:
    filled = sheet.filled_rows()
    if not filled or (header_row or 0) > len(sheet.rows):
        return None
    top = header_row - 1 if header_row else _header_index(sheet, filled, names)
    if not header_row and top - 1 in filled and _is_split_header(sheet, top - 1, names):
        top -= 1
    depth = 2 if _is_split_header(sheet, top, names) else 1
    if depth == 2 and top + 2 in filled and _holds_subheadings(sheet.rows[top + 2]):
        depth = 3
    below = [index for index in filled if index >= top + depth]
    headings = _headings(sheet, top, depth, _width(sheet, top, depth, below))
    table = Table(sheet.name, headings, top + 1, sheet.delimiter)
    title = _("A title above the headings.")
    table.skipped = [Problem(title, sheet.name, index + 1) for index in filled if index < top]
    table.header_height = len(filled) - len(below) - len(table.skipped)
    _add_rows(table, sheet, below, [_trimmed(cells) for cells in sheet.rows[top : top + depth]])
    return table


def continue_table(sheet: Sheet, earlier: Table) -> Table:
    """A sheet without headings, read under those of the sheet before it."""
    table = Table(sheet.name, earlier.headings)
    _add_rows(table, sheet, sheet.filled_rows(), [])
    return table


def _trimmed(cells: Sequence[Cell]) -> Sequence[Cell]:
    end = len(cells)
    while end and cells[end - 1] == "":
        end -= 1
    return cells[:end]


def _recognised(cells: Sequence[Cell], names: Headings) -> int:
    short = (cell for cell in cells if isinstance(cell, str) and 0 < len(cell) < 200)
    return len({names.target_of(cell) for cell in short} - {None, ""})


def _header_index(sheet: Sheet, filled: list[int], names: Headings) -> int:
    """The first row that is nearly as wide as the widest and has headings, known or not."""
    first = filled[: limits.MAX_TITLE_ROWS]
    scores = {index: _recognised(sheet.rows[index], names) for index in first}
    # A row of data can look like headings too: "Storm" and "Overloading" head columns of weights.
    if (best := max(scores.values())) >= 2:
        return next(index for index, score in scores.items() if score >= max(2, 0.6 * best))
    widths = {index: len(sheet.rows[index]) - sheet.rows[index].count("") for index in first}
    return next(index for index, width in widths.items() if width >= 0.6 * max(widths.values()))


def _is_split_header(sheet: Sheet, top: int, names: Headings) -> bool:
    """Whether this row and the next hold the headings between them, each with gaps."""
    if top + 1 >= len(sheet.rows):
        return False
    upper, lower = _trimmed(sheet.rows[top]), sheet.rows[top + 1]
    gaps = [cell for n, cell in enumerate(lower) if cell != "" and upper[n : n + 1] in ((), ("",))]
    has_figures = any(re.search(r"\d\d", cell_text(cell)) for cell in lower)
    is_banner = len(upper) - upper.count("") < 2
    return (
        bool(gaps)
        and not (has_figures or is_banner)
        and (
            _recognised(lower, names) + sum(is_subheading(cell_text(c)) for c in lower) >= 2
            or any((merge.top, merge.bottom) == (top, top + 1) for merge in sheet.merges)
        )
        and (
            any(cell != "" and lower[n : n + 1] in ((), ("",)) for n, cell in enumerate(upper))
            or any(merge.top == top and merge.right > merge.left for merge in sheet.merges)
        )
    )


def _holds_subheadings(cells: Sequence[Cell]) -> bool:
    texts = [cell_text(cell) for cell in cells if cell != ""]
    return len(texts) > 1 and all(map(is_subheading, texts))


def _width(sheet: Sheet, top: int, depth: int, below: list[int]) -> int:
    """In a text file, a cell past the end of the headings' line means that its row has slipped."""
    if not sheet.delimiter:
        return max(len(sheet.rows[index]) for index in [*range(top, top + depth), *below])
    header = sheet.rows[top : top + depth]
    named = max(len(_trimmed(cells)) for cells in header)
    longest = max(map(len, header))
    if named == longest:
        return named
    return min(longest, max([named, *(len(_trimmed(sheet.rows[index])) for index in below)]))


def _headings(sheet: Sheet, top: int, depth: int, width: int) -> list[str]:
    lines = [
        [" ".join(clean_text(cell_text(cell)).split()) for cell in [*cells, *[""] * width][:width]]
        for cells in sheet.rows[top : top + depth]
    ]
    headings, spanning, seen = [], [""] * depth, Counter[str]()
    for number, own in enumerate(zip(*lines, strict=True), start=1):
        levels = [level for level, text in enumerate(own) if text]
        path = [*spanning[: levels[0]], *own[levels[0] : levels[-1] + 1]] if levels else []
        # Only a heading that has another below it reaches over the next column.
        spanning = [*path[:-1], *[""] * depth]
        heading = ABOVE.join(filter(None, path)) or f"[{number}]"
        seen[heading] += 1
        headings.append(heading if seen[heading] == 1 else f"{heading} [{number}]")
    return headings


def _add_rows(table: Table, sheet: Sheet, below: list[int], header: list[Sequence[Cell]]) -> None:
    width, previous = len(table.headings), None
    table.struck_rows = sheet.struck_rows
    merged = _merged_down(sheet.merges, below, width)
    for index in below:
        cells = sheet.rows[index]
        if len(cells) != width:
            if len(cells) < width and sheet.delimiter:
                table.short_rows.add(index + 1)
            cells = _trimmed(cells)
            cells = (*cells, *[""] * (width - len(cells)))
        if any(line and cells[0] == line[0] and _trimmed(cells) == line for line in header):
            table.skipped.append(Problem(_("The headings again."), sheet.name, index + 1))
            continue
        if previous is None and _numbers_the_columns(cells):
            table.skipped.append(Problem(_("The columns' numbers."), sheet.name, index + 1))
            continue
        if index in merged:
            table.merged_down[index + 1] = set(merged[index])
            tops = {n: sheet.rows[top][n : n + 1] or [""] for n, top in merged[index].items()}
            cells = [tops[n][0] if n in tops else cell for n, cell in enumerate(cells)]
        if previous and not ANY_DITTO.isdisjoint(cells) and any(map(_is_ditto, cells)):
            table.with_dittos[index + 1] = cells
            cells = [previous[n] if n < width and _is_ditto(c) else c for n, c in enumerate(cells)]
        table.rows.append(Row(table, index + 1, cells))
        previous = cells


def _is_ditto(cell: Cell) -> bool:
    return cell in DITTO or (cell in BIJOY_DITTO and isinstance(cell, BijoyText))


def _merged_down(merges: list[Merge], below: list[int], width: int) -> dict[int, dict[int, int]]:
    """By row and column: the row above that holds the merged cell's value."""
    tops: dict[int, dict[int, int]] = {}
    for merge in merges:
        if below and merge.top >= below[0] and merge.left < width:
            for index in range(merge.top + 1, min(merge.bottom, below[-1]) + 1):
                tops.setdefault(index, {})[merge.left] = merge.top
    return tops


def _numbers_the_columns(cells: Sequence[Cell]) -> bool:
    """Government tables put 1, 2, 3 and so on under their headings."""
    numbers = [ascii_digits(cell_text(cell)).strip("().-") for cell in _trimmed(cells)]
    return len(numbers) > 2 and numbers == [str(n) for n in range(1, len(numbers) + 1)]
