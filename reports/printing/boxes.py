"""A ruled form: rows of boxes, each with a label, written answers and tick boxes."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate

from analysis.blocks import Group, Line, Rect, Shape, Text, colours
from reports.fonts import text_width, wrap
from reports.pdf.pages import WIDTH, Bookmark, Strip

LINE, PADDING = 15, 5
LABEL_SIZE, ANSWER_SIZE = 9.5, 11.5
TICK_SIDE, TICK_INDENT = 9, 14
#: A taller row is cut into pieces of this many lines, so that it can run over a page.
MOST_LINES = 18

Lines = list[list[Shape]]


@dataclass(frozen=True)
class Answer:
    text: str
    label: str = ""
    #: How many lines to leave for a pen, if there is no text.
    room: int = 1
    is_withheld: bool = False

    def lines(self, width: float) -> Lines:
        """Beside its label if there is room for it there, and otherwise below."""
        label = _lines(self.label, width, LABEL_SIZE, colours.MUTED) if self.label else []
        colour = colours.MUTED if self.is_withheld else colours.INK
        if not self.text:
            return label + [[] for _ in range(self.room - bool(label))]
        indent = text_width(self.label, LABEL_SIZE) + 6
        needed = text_width(self.text, ANSWER_SIZE)
        if len(label) == 1 and "\n" not in self.text and indent + needed < width:
            return [[*label[0], Text(indent, LINE / 2, self.text, ANSWER_SIZE, colour=colour)]]
        return label + _lines(self.text, width, ANSWER_SIZE, colour)


@dataclass(frozen=True)
class Ticks:
    #: Each option's text, and whether it is ticked.
    options: Sequence[tuple[str, bool]]
    label: str = ""
    columns: int = 1

    def lines(self, width: float) -> Lines:
        pitch, length = width / self.columns, math.ceil(len(self.options) / self.columns)
        columns = [
            [
                line
                for text, is_ticked in self.options[n * length : (n + 1) * length]
                for line in _tick(text, is_ticked, pitch - 5)
            ]
            for n in range(self.columns)
        ]
        label = _lines(self.label, width, LABEL_SIZE, colours.MUTED) if self.label else []
        return label + _side_by_side(columns, [n * pitch for n in range(self.columns)])


@dataclass(frozen=True)
class Box:
    title: str
    entries: Sequence[Answer | Ticks]
    #: Its width, against the other boxes of its row.
    share: float = 1

    def lines(self, width: float) -> Lines:
        title = _lines(self.title, width, LABEL_SIZE, colours.PRIMARY, True) if self.title else []
        return title + [line for entry in self.entries for line in entry.lines(width)]


def banner(title: str) -> Strip:
    text = Text(PADDING, 11, title, 11.5, width=WIDTH - 2 * PADDING, height=16, bold=True)
    return Strip(
        22,
        [Rect(0, 0, WIDTH, 22, colours.BLUES[0], colours.MUTED), text],
        space_before=12,
        keep_with_next=True,
        bookmark=Bookmark(1, "", title),
    )


def row(*boxes: Box, keep_with_next: bool = False) -> Iterator[Strip]:
    widths = [WIDTH * box.share / sum(other.share for other in boxes) for box in boxes]
    edges = [0.0, *accumulate(widths)]
    columns = [box.lines(width - 2 * PADDING) for box, width in zip(boxes, widths, strict=True)]
    lines = _side_by_side(columns, [edge + PADDING for edge in edges[:-1]])
    for start in range(0, len(lines), MOST_LINES):
        piece = lines[start : start + MOST_LINES]
        is_first, is_last = start == 0, start + MOST_LINES >= len(lines)
        top = 3 if is_first else 0
        height = top + len(piece) * LINE + (5 if is_last else 0)
        rules = [[(x, 0.0), (x, height)] for x in edges]
        rules += [[(0, y), (WIDTH, y)] for y, shown in [(0, is_first), (height, is_last)] if shown]
        shapes: list[Shape] = [Line(points, colours.MUTED, 0.7) for points in rules]
        shapes += [Group(line, y=top + n * LINE) for n, line in enumerate(piece)]
        yield Strip(height, shapes, keep_with_next=keep_with_next and is_last)


def _side_by_side(columns: list[Lines], lefts: list[float]) -> Lines:
    return [
        [Group(lines[n], x=x) for lines, x in zip(columns, lefts, strict=True) if n < len(lines)]
        for n in range(max(map(len, columns)))
    ]


def _lines(text: str, width: float, size: float, colour: str, bold: bool = False) -> Lines:
    style = Text(0, LINE / 2, "", size, colour=colour, bold=bold)
    wrapped = wrap(text, size, width, "bold" if bold else "regular")
    return [[replace(style, text=line)] for line in wrapped]


def _tick(text: str, is_ticked: bool, width: float) -> Lines:
    words = _lines(text, width - TICK_INDENT, LABEL_SIZE, colours.INK, is_ticked)
    lines: Lines = [[Group(line, x=TICK_INDENT)] for line in words]
    lines[0].append(Rect(0, 3, TICK_SIDE, TICK_SIDE, None, colours.MUTED))
    if is_ticked:
        lines[0].append(Line([(1.5, 7), (4, 10.5), (10, 1.5)], colours.INK, 1.8))
    return lines
