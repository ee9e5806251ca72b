import datetime
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

#: Text without spaces around it, or a spreadsheet's own value. A blank cell is "".
Cell = str | int | float | datetime.date | datetime.time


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
    rows: list[Sequence[Cell]]
    merges: list[Merge] = field(default_factory=list)
    is_hidden: bool = False
    #: What separated the cells of a text file.
    delimiter: str = ""


def cell_text(cell: Cell) -> str:
    return cell if isinstance(cell, str) else str(cell).removesuffix(" 00:00:00")
