"""What calamine does not say of a sheet, or says only after it has taken the memory."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import IO
from xml.parsers import expat

from accidents.importing.files.sheets import Merge

Attributes = dict[str, str]


@dataclass
class Layout:
    height: int = 0
    width: int = 0
    filled_rows: int = 0
    merges: list[Merge] = field(default_factory=list)
    #: Date cells that show only a month or a year, with the strftime pattern of what they show.
    #: A spreadsheet stores a typed "Nov 1997" as the first of November.
    partial_dates: dict[tuple[int, int], str] = field(default_factory=dict)
    #: Cells that show an error, which calamine gives as blank.
    errors: dict[tuple[int, int], str] = field(default_factory=dict)

    def reach(self, height: int, width: int) -> None:
        if height > self.height:
            self.height = height
        if width > self.width:
            self.width = width


def partial_date_pattern(*, day: bool, month: bool, year: bool) -> str:
    if day or not year:
        return ""
    return "%Y-%m" if month else "%Y"


def visit_elements(file: IO[bytes], visit: Callable[[str, Attributes], None]) -> None:
    """Call `visit` with each element's name and attributes, without building a tree."""

    def refuse(*declaration: object) -> None:
        raise expat.ExpatError("no spreadsheet declares a document type")

    parser = expat.ParserCreate()
    parser.StartDoctypeDeclHandler = refuse
    parser.StartElementHandler = visit
    parser.ParseFile(file)
