"""Headings, paragraphs, notes, lists and key figures as strips."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from analysis.blocks import Bullets, Circle, Figure, Heading, Line, Note, Rect, Shape, Text, colours
from reports.charts.geometry import text_height
from reports.fonts import face_of, wrap
from reports.pdf.pages import WIDTH, Bookmark, Strip

BODY_SIZE = 13
LINE_SPACING = 1.48


def lines(
    text: str,
    *,
    size: float = BODY_SIZE,
    x: float = 0,
    width: float = WIDTH,
    colour: str = colours.INK,
    bold: bool = False,
    space_before: float = 10,
) -> list[Strip]:
    """One strip a line, tied so that no line stands alone at the top or foot of a page."""
    wrapped = wrap(text, size, width, face_of(bold=bold))
    height = size * LINE_SPACING
    return [
        Strip(
            height,
            [Text(x, height / 2, line, size, colour=colour, bold=bold)],
            space_before=0 if index else space_before,
            keep_with_next=index in {0, len(wrapped) - 2} and index < len(wrapped) - 1,
        )
        for index, line in enumerate(wrapped)
    ]


def kept(strips: Sequence[Strip]) -> list[Strip]:
    return [replace(strip, keep_with_next=True) for strip in strips]


def caption(number: str, title: str) -> list[Strip]:
    if not title:
        return [Strip(0, space_before=12, keep_with_next=True)]
    text = f"{number}. {title}" if number else title
    strips = lines(text, size=12, colour=colours.PRIMARY, bold=True, space_before=20)
    return kept([*strips, Strip(5)])


def footnote(text: str) -> list[Strip]:
    return lines(text, size=10.5, colour=colours.MUTED, space_before=5) if text else []


def heading(block: Heading, number: str = "") -> Strip:
    shapes: list[Shape] = []
    indent = 38 if number else 0
    size, space = {1: (22, 38), 2: (15.5, 24)}.get(
        block.level, (13, 16 if block.level == 3 else 12)
    )
    title = Text(indent, 0, block.text, size, valign="top", width=WIDTH - indent)
    title = replace(title, colour=colours.PRIMARY, bold=True, serif=block.level < 3)
    height = text_height(title)
    if number:
        shapes.append(replace(title, x=0, text=number, colour=colours.ACCENT))
    if block.level == 1:
        height += 8
        shapes.append(Line([(0, height - 2), (WIDTH, height - 2)], colours.PRIMARY, 1.2))
    bookmark = Bookmark(block.level, number, str(block.text)) if block.level < 3 else None
    return Strip(height, [*shapes, title], space, keep_with_next=True, bookmark=bookmark)


def note(block: Note) -> Iterator[Strip]:
    edge, fill = (
        (colours.ACCENT, colours.HEAT[0]) if block.warning else (colours.PRIMARY, colours.TINT)
    )
    body = lines(block.text, size=12, x=16, width=WIDTH - 30, space_before=0)
    for strip in [*kept([Strip(8, space_before=14), *body]), Strip(8)]:
        # The backgrounds overlap a little, or viewers show hairlines between them.
        back = [Rect(0, 0, w, strip.height + 0.6, c, None) for w, c in ((WIDTH, fill), (3, edge))]
        yield replace(strip, shapes=[*back, *strip.shapes])


def bullets(block: Bullets) -> Iterator[Strip]:
    for index, item in enumerate(block.items):
        first, *rest = lines(item, x=18, width=WIDTH - 18, space_before=5 if index else 8)
        dot = Circle(5, first.height / 2, 2.2, colours.ACCENT, None)
        yield from [replace(first, shapes=[dot, *first.shapes]), *rest]


def key_figures(figures: Sequence[Figure]) -> Iterator[Strip]:
    if not figures:
        return
    across = math.ceil(len(figures) / math.ceil(len(figures) / 4))
    gap, padding = 10, 12
    width = (WIDTH + gap) / across - gap
    inner = Text(padding, 0, "", valign="top", width=width - 2 * padding)
    for start in range(0, len(figures), across):
        row = figures[start : start + across]
        tiers = [
            [replace(inner, text=f.label, size=11.5, bold=True) for f in row],
            [
                replace(inner, text=f.text, size=26, height=36, serif=True, colour=colours.PRIMARY)
                if len(f.text) <= 3 * 12 // across
                else replace(inner, text=f.text, size=16, serif=True, colour=colours.PRIMARY)
                for f in row
            ],
            [replace(inner, text=f.note, size=10, colour=colours.MUTED) for f in row],
        ]
        texts: list[Shape] = []
        y = 12.0
        for tier in tiers:
            texts += [replace(t, x=t.x + n * (width + gap), y=y) for n, t in enumerate(tier)]
            y += max(text_height(text) if text.text else 0 for text in tier) + 2
        cards = [
            Rect(index * (width + gap), 0, width, height, fill, None)
            for index in range(len(row))
            for height, fill in ((y + 8, colours.TINT), (2.5, colours.PRIMARY))
        ]
        yield Strip(y + 8, [*cards, *texts], space_before=gap if start else 16)
