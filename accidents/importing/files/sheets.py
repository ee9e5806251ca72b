"""A sheet and its cells, whatever the file's format."""

import datetime
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

#: Text without spaces around it, or a spreadsheet's own value. A blank cell is "".
Cell = str | int | float | datetime.date | datetime.time


class BijoyText(str):
    """Text that is wholly or partly in a Bijoy font. It equals the text as it is stored."""

    #: What the font makes of it.
    unicode: str


class Month(str):
    """A date cell that shows no day, as "1997-11". Spreadsheets store it as the first."""


class FormulaError(str):
    """A cell that shows an error, such as #REF!."""


class Uncalculated(str):
    """A formula that a program wrote, and that no spreadsheet has worked out yet."""


class Merge(NamedTuple):
    """Cells merged into one, counted from 0 and including both ends."""

    top: int
    left: int
    bottom: int
    right: int


@dataclass
class Sheet:
    #: Empty for a text file, which has only the one.
    name: str
    #: Blank rows are kept, so that a row's number is the one that a spreadsheet shows.
    #: A workbook's row ends at its last filled cell.
    rows: list[Sequence[Cell]]
    merges: list[Merge] = field(default_factory=list)
    is_hidden: bool = False
    #: What separated the cells of a text file.
    delimiter: str = ""
    #: These three count from 0.
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    struck_rows: set[int] = field(default_factory=set)

    @property
    def width(self) -> int:
        return max(map(len, self.rows), default=0)

    def filled_rows(self) -> list[int]:
        return [n for n, cells in enumerate(self.rows) if cells and cells.count("") < len(cells)]


def cell_text(cell: Cell) -> str:
    return cell if isinstance(cell, str) else str(cell).removesuffix(" 00:00:00")


def seen(cell: Cell) -> Cell:
    """The cell as its font shows it."""
    return cell.unicode if isinstance(cell, BijoyText) else cell
