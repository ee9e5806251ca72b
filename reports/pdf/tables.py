"""Tables as strips, one a row, so that they run over pages under a repeated header."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Literal

from analysis.blocks import Cell, Column, Group, Line, Rect, Shape, Table, Text, colours
from reports.fonts import face_of, text_width, wrap
from reports.pdf.pages import WIDTH, Strip

PADDING = 6
SIZES = (11, 10, 9)
LONGEST_WORD = 150  # A longer one is cut rather than allowed to squeeze the other columns.
MOST_LINES = 30  # A taller row is cut, so that it can run over a page.
KEPT_WHOLE = 7  # A table of up to this many rows is not split.
LEAST_TO_BEGIN, CAPTION_ROOM = 240, 44  # A longer table is not begun in less room than this.
BAR_ROOM = "\N{EM SPACE}" * 9  # An invisible label that keeps a column wide enough for bars.

Anchor = Literal["start", "middle", "end"]


@dataclass(frozen=True)
class Grid:
    """The columns of a table that are printed side by side."""

    indexes: Sequence[int]
    widths: Sequence[float]
    anchors: Sequence[Anchor]
    size: float
    row_padding: float

    def bar(self, share: float, height: float) -> Rect:
        """A bar in the second column."""
        length = max(share * (self.widths[1] - 2 * PADDING), 1) if share > 0 else 0
        return Rect(self.widths[0] + PADDING, height / 2 - 5.5, length, 11, colours.BLUES[3], None)

    def strips(self, cells: Sequence[Cell], kind: str = "body") -> Iterator[Strip]:
        bold = kind != "body"
        shown = [cells[index] for index in self.indexes]
        wrapped = [
            wrap(cell.text, self.size, width - 2 * PADDING, face_of(bold=bold))
            for cell, width in zip(shown, self.widths, strict=True)
        ]
        for start in range(0, max(map(len, wrapped)), MOST_LINES):
            yield self._strip(shown, [lines[start : start + MOST_LINES] for lines in wrapped], kind)

    def _strip(self, cells: list[Cell], wrapped: list[list[str]], kind: str) -> Strip:
        leading = self.size * 1.4
        tallest = max(map(len, wrapped))
        height = tallest * leading + 2 * self.row_padding
        shapes: list[Shape] = []
        if is_bold := kind != "body":
            shapes.append(Rect(0, 0, WIDTH, height, colours.TINT, None))
        x = 0.0
        for cell, lines, width, anchor in zip(
            cells, wrapped, self.widths, self.anchors, strict=True
        ):
            colour = colours.PRIMARY if kind == "header" else colours.INK
            if cell.shade is not None:
                fill = colours.HEAT[cell.shade]
                shapes.append(Rect(x + 0.5, 0.5, width - 1, height - 1, fill, None))
                colour = colours.text_on(fill)
            at = x + {"start": PADDING, "middle": width / 2, "end": width - PADDING}[anchor]
            top = self.row_padding + leading * (tallest - len(lines) if kind == "header" else 0)
            for n, line in enumerate(lines):
                y = top + leading * (n + 0.5)
                shapes.append(Text(at, y, line, self.size, anchor, colour=colour, bold=is_bold))
            x += width
        rule = (colours.RULE, 0.6) if kind == "body" else (colours.PRIMARY, 1)
        return Strip(height, [*shapes, Line([(0, height - 0.5), (WIDTH, height - 0.5)], *rule)])


def table_strips(
    table: Table, *, matrix: bool = False, bars: Sequence[float] = (), continued: str = ""
) -> Iterator[Strip]:
    """A table too wide for the page is printed in parts, each with the first column.

    `bars`, one a row and from 0 to 1, are drawn after the first column. `continued` stands over
    the header where it is repeated.
    """
    table = _with_bar_column(table) if bars else table
    labels = [Cell(str(column.label)) for column in table.columns]
    body, total = table.body_cells(), table.total_cells()
    for part, grid in enumerate(_grids(table, labels, [*body, *filter(None, [total])], matrix)):
        header = next(grid.strips(labels, "header"))
        rows: list[Strip] = []
        for index, cells in enumerate(body):
            first, *rest = grid.strips(cells)
            if bars and not part:
                first = replace(first, shapes=[*first.shapes, grid.bar(bars[index], first.height)])
            rows += [first, *rest]
        rows += grid.strips(total, "total") if total else []
        whole = CAPTION_ROOM + sum(strip.height for strip in [header, *rows])
        yield replace(
            header,
            keep_with_next=bool(rows),
            space_before=14 if part else 0,
            wants_room=min(whole, LEAST_TO_BEGIN) if len(rows) > KEPT_WHOLE else 0,
        )
        if continued:
            label = Text(0, 8, continued, 11, colour=colours.MUTED)
            header = Strip(header.height + 22, [label, Group(header.shapes, y=22)])
        for index, row in enumerate(rows):
            left = len(rows) - 1 - index
            keep = left > 0 and (len(rows) <= KEPT_WHOLE or index < 2 or left < 3)
            yield replace(row, header=header, keep_with_next=keep)


def _with_bar_column(table: Table) -> Table:
    return replace(
        table,
        columns=[table.columns[0], Column(BAR_ROOM), *table.columns[1:]],
        rows=[[row[0], "", *row[1:]] for row in table.rows],
        total=table.total and [table.total[0], "", *table.total[1:]],
    )


def _grids(
    table: Table, labels: list[Cell], rows: list[list[Cell]], matrix: bool
) -> Iterator[Grid]:
    needs = [
        _needs(
            label.text, {row[n].text for row in rows}, numeric=bool(column.format) and not matrix
        )
        for n, (label, column) in enumerate(zip(labels, table.columns, strict=True))
    ]
    for size in SIZES:
        least = [min(low * size, LONGEST_WORD) + 2 * PADDING for low, _ in needs]
        if sum(least) <= WIDTH:
            break
    wanted = [high * size + 2 * PADDING for _, high in needs]
    numbers: Anchor = "middle" if matrix else "end"
    for indexes in _parts(least):
        anchors: list[Anchor] = [numbers if table.columns[n].format else "start" for n in indexes]
        widths = _share_out([least[n] for n in indexes], [wanted[n] for n in indexes])
        if matrix and len(widths) > 1:
            even = (WIDTH - widths[0]) / (len(widths) - 1)
            if all(even >= least[n] for n in indexes[1:]):
                widths[1:] = [even] * (len(widths) - 1)
        yield Grid(indexes, widths, anchors, size, 9 if matrix else 3.2)


def _needs(label: str, texts: set[str], *, numeric: bool) -> tuple[float, float]:
    """The least and the most width that a column can use, in text sizes."""
    lines = [line for text in texts for line in wrap(text, 1, None)]
    unbroken = lines if numeric else [w for line in lines for w in re.split(" |(?<=–)", line)]
    least = max(
        (text_width(t, 1, "bold") for t in [*unbroken, *label.replace("\n", " ").split(" ")]),
        default=0,
    )
    most = max(text_width(text, 1, "bold") for text in [*lines, *wrap(label, 1, 7, "bold")])
    return least, max(least, most)


def _parts(least: list[float]) -> list[list[int]]:
    parts = [[0]]
    for index in range(1, len(least)):
        if sum(least[n] for n in parts[-1]) + least[index] > WIDTH:
            parts.append([0])
        parts[-1].append(index)
    return parts


def _share_out(least: list[float], wanted: list[float]) -> list[float]:
    """Give each column its least, then satisfy modest wishes before greedy ones."""
    widths = list(least)
    order = sorted(range(len(least)), key=lambda n: wanted[n] - least[n])
    for served, index in enumerate(order):
        fair = (WIDTH - sum(widths)) / (len(order) - served)
        widths[index] += min(wanted[index] - least[index], fair)
    spare = (WIDTH - sum(widths)) / len(widths)
    return [width + spare for width in widths]
