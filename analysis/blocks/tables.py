"""Tables, whose numbers stay numbers until they are shown."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from numbers import Real

from analysis.blocks.numbers import format_number

Value = str | float | None


@dataclass(frozen=True)
class Column:
    """A column of text or, given a format such as ",d" or ".1%", of numbers."""

    label: str
    format: str = ""


@dataclass(frozen=True)
class Cell:
    """A value that needs a link, a format of its own, or a shade from 0 (light) to 4 (dark)."""

    value: Value
    link: str = ""
    format: str = ""
    shade: int | None = None
    #: The number is a lower bound, and is written "200+".
    at_least: bool = False

    @property
    def text(self) -> str:
        if self.value is None or isinstance(self.value, Real):
            return format_number(self.value, self.format or "g") + "+" * self.at_least
        return str(self.value)


Row = Sequence[Value | Cell]


@dataclass(frozen=True)
class Table:
    """Rows of values. The first column names the row; `links` has one address a row."""

    title: str
    columns: Sequence[Column]
    rows: Sequence[Row]
    total: Row | None = None
    links: Sequence[str] = ()
    note: str = ""

    def __post_init__(self) -> None:
        for row in [*self.rows, *([self.total] if self.total else [])]:
            if len(row) != len(self.columns):
                raise ValueError(
                    f"A row of {self.title!r} needs {len(self.columns)} values, not {len(row)}."
                )

    def body_cells(self) -> list[list[Cell]]:
        """Every row as cells that carry their column's format and their row's link."""
        rows = [self._cells(row) for row in self.rows]
        for cells, link in zip(rows, self.links, strict=False):
            cells[0] = replace(cells[0], link=cells[0].link or link)
        return rows

    def total_cells(self) -> list[Cell]:
        return self._cells(self.total) if self.total else []

    def _cells(self, row: Row) -> list[Cell]:
        return [
            replace(value, format=value.format or column.format)
            if isinstance(value, Cell)
            else Cell(value, format=column.format)
            for value, column in zip(row, self.columns, strict=True)
        ]


@dataclass(frozen=True)
class Matrix:
    """A grid of shaded cells, such as a risk matrix. `cells[row][column]` sets its own shade."""

    title: str
    rows: Sequence[str]
    columns: Sequence[str]
    cells: Sequence[Row]
    row_label: str = ""
    column_label: str = ""
    format: str = ",d"
    note: str = ""

    def as_table(self) -> Table:
        axes = [(self.row_label, "↓"), (self.column_label, "→")]
        corner = "\n".join(f"{label} {arrow}" for label, arrow in reversed(axes) if label)
        return Table(
            self.title,
            [Column(corner), *(Column(label, self.format) for label in self.columns)],
            [[label, *cells] for label, cells in zip(self.rows, self.cells, strict=True)],
            note=self.note,
        )
