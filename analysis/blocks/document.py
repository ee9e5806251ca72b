"""What a block is, and a list of them as a file."""

from collections.abc import Sequence
from dataclasses import dataclass

from analysis.blocks.charts import BarChart, LineChart
from analysis.blocks.drawing import Drawing
from analysis.blocks.maps import Map
from analysis.blocks.tables import Matrix, Table
from analysis.blocks.text import Bullets, Heading, KeyFigures, Note, PageBreak, Paragraph

Picture = BarChart | LineChart | Map | Drawing
Block = Heading | Paragraph | Note | Bullets | KeyFigures | PageBreak | Table | Matrix | Picture


@dataclass(frozen=True)
class Document:
    """Blocks with what a PDF or a workbook says about itself.

    `details` are (label, value) pairs such as the sources and the date. `mark` is a warning for
    every page and sheet, such as "Synthetic data". `contents` adds a table of contents and numbers
    the sections, tables and figures. `signatures` label blank lines at the foot of the cover.
    `emblem` is a PNG for the first page. `more_tables` are too long to print: only a workbook
    holds them.
    """

    title: str
    blocks: Sequence[Block]
    subtitle: str = ""
    publisher: str = ""
    details: Sequence[tuple[str, str]] = ()
    mark: str = ""
    footer: str = ""
    cover: bool = False
    contents: bool = False
    signatures: Sequence[str] = ()
    emblem: bytes = b""
    more_tables: Sequence[Table] = ()


def table_of(block: Block) -> Table | None:
    """The figures in a block, if it has any in rows."""
    match block:
        case Table():
            return block
        case Matrix():
            return block.as_table()
        case BarChart() | LineChart() | Map():
            table = block.table or block.as_table()
            return table if table.rows else None
        case Drawing():
            return block.table
    return None
