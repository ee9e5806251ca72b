"""What surrounds the body: cover, title, contents, and each page's header and footer."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from django.utils.translation import gettext as _

from analysis.blocks import (
    Document,
    Group,
    Heading,
    Line,
    Polygon,
    Rect,
    Shape,
    Text,
    colours,
    format_number,
)
from reports.charts.geometry import text_height
from reports.fonts import MISSING, is_printable, text_width
from reports.pdf import prose
from reports.pdf.pages import A4, SIDE, WIDTH, Bookmark, Page, Strip, paginate

SHORE = 700  # Where the cover's colour meets the white.
EMBLEM = 84  # The side of its square.
EMBLEM_ROOM = EMBLEM + 20


def with_front_matter(document: Document, body: list[Page]) -> list[Page]:
    front = [_cover(document)] if document.cover else []
    if document.contents:
        # The contents take the same room whatever page numbers they show.
        first = len(front) + len(_contents(body, 0)) + 1
        front += _contents(body, first)
    return front + body


def title_strips(document: Document) -> list[Strip]:
    """The head of a document that has no cover."""
    width = WIDTH - EMBLEM_ROOM if document.emblem else WIDTH
    title = Text(0, 0, document.title, 26, valign="top", width=width, height=240, serif=True)
    strips = prose.lines(document.publisher, width=width, bold=True) if document.publisher else []
    strips.append(Strip(text_height(title), [replace(title, colour=colours.PRIMARY)]))
    if document.subtitle:
        strips += prose.lines(
            document.subtitle, size=15, width=width, colour=colours.MUTED, space_before=2
        )
    if document.emblem:
        strips.append(Strip(max(0, EMBLEM - sum(strip.height for strip in strips))))
    return strips + _details(document)


def emblem_box(document: Document) -> Rect:
    """Where the emblem stands on the first page."""
    return Rect(SIDE if document.cover else SIDE + WIDTH - EMBLEM, 90, EMBLEM, EMBLEM)


def margins(document: Document, page: Page, number: int, count: int) -> list[Shape]:
    width, height = page.size
    right = width - SIDE
    small = Text(SIDE, 56, "", 10, colour=colours.MUTED, height=13)
    folio = _("Page %(page)s of %(pages)s") % {
        "page": format_number(number),
        "pages": format_number(count),
    }
    shapes: list[Shape] = [
        replace(small, text=document.title, width=WIDTH * 0.64, bold=True),
        replace(small, x=right, text=document.subtitle, width=WIDTH * 0.34, anchor="end"),
        Line([(SIDE, 68), (right, 68)], colours.RULE),
        Line([(SIDE, height - 64), (right, height - 64)], colours.RULE),
        replace(
            small, y=height - 50, text=document.footer or document.publisher, width=WIDTH - 110
        ),
        replace(small, x=right, y=height - 50, text=folio, anchor="end"),
    ]
    return shapes + _mark(document, width)


def unprinted(page: Page) -> list[Shape]:
    """A line under the footer, on a page with characters that no font has."""
    if is_printable(" ".join(str(text.text) for text in _texts(page.shapes))):
        return []
    width, height = page.size
    warning = _(
        "%(mark)s stands for a letter or sign that this file cannot print. Noupath's pages show it."
    ) % {"mark": MISSING}
    line = Text(SIDE, height - 34, warning, 10, width=width - 2 * SIDE, height=13)
    return [replace(line, colour=colours.ACCENT)]


def _texts(shapes: Sequence[Shape]) -> Iterator[Text]:
    for shape in shapes:
        if isinstance(shape, Text):
            yield shape
        elif isinstance(shape, Group):
            yield from _texts(shape.shapes)


def _mark(document: Document, width: float) -> list[Shape]:
    if not document.mark:
        return []
    # Low enough that an office printer, which cannot reach the edge, still prints it.
    text = Text(width / 2, 31, document.mark, 11, "middle", width=width - 2 * SIDE - 12, height=15)
    return [
        Rect(SIDE, 20, width - 2 * SIDE, 22, colours.HEAT[1], None),
        replace(text, bold=True, colour=colours.SERIES[4]),
    ]


def _details(document: Document) -> list[Strip]:
    strips = []
    for label, value in document.details:
        name = Text(0, 9, label, 11, colour=colours.MUTED, width=130, height=15)
        first, *rest = prose.lines(value, size=11.5, x=140, width=WIDTH - 140, space_before=5)
        strips += [replace(first, shapes=[name, *first.shapes]), *rest]
    return strips


def _cover(document: Document) -> Page:
    width, _height = A4
    light = Text(SIDE, 0, "", valign="top", width=WIDTH, colour=colours.WHITE)
    title = replace(light, y=250, text=document.title, size=44, height=240, serif=True)
    below = 250 + text_height(title) + 22
    shapes: list[Shape] = [
        Rect(0, 0, width, SHORE, colours.PRIMARY, None),
        *(_wave(n, fill) for n, fill in enumerate([*colours.BLUES[3:0:-1], colours.WHITE])),
        *_letterhead(document, replace(light, size=16, height=90, bold=True)),
        title,
        Rect(SIDE, below, 72, 4, colours.SERIES[1], None),
        replace(light, y=below + 22, text=document.subtitle, size=28, height=76),
    ]
    shapes += [*_mark(document, width), *_signatures(document.signatures)]
    page = Page(shapes=shapes, used=SHORE - 56)
    room_to_sign = Strip(50 if document.signatures else 0)
    for strip in _details(document):
        if page.has_room_for([strip, room_to_sign]):
            page.add(strip)
    return page


def _letterhead(document: Document, style: Text) -> list[Shape]:
    name = replace(style, y=96, text=document.publisher)
    if not document.emblem:
        return [name]
    box = emblem_box(document)
    return [
        Rect(box.x - 6, box.y - 6, EMBLEM + 12, EMBLEM + 12, colours.WHITE, None, radius=8),
        replace(
            name,
            x=SIDE + EMBLEM_ROOM + 6,
            y=box.y + EMBLEM / 2,
            width=WIDTH - EMBLEM_ROOM,
            valign="middle",
        ),
    ]


def _signatures(labels: Sequence[str]) -> Iterator[Shape]:
    y, gap = A4[1] - 72, 24
    for index, label in enumerate(labels):
        width = (WIDTH + gap) / len(labels) - gap
        x = SIDE + index * (width + gap)
        yield Line([(x, y), (x + width, y)], colours.MUTED, 0.7)
        yield Text(x, y + 12, label, 10.5, colour=colours.MUTED, width=width, height=15)


def _wave(index: int, fill: str) -> Polygon:
    width, _height = A4
    level = SHORE - 74 + 24 * index
    crest = [
        (width * step / 80, level + 13 * math.sin(step / 9 + index * 0.9)) for step in range(81)
    ]
    return Polygon([*crest, (width, SHORE + 20 + index), (0, SHORE + 20 + index)], fill, None)


def _contents(body: list[Page], first_page: int) -> list[Page]:
    strips = [prose.heading(Heading(_("Contents"))), Strip(6)]
    entries = [(mark, n) for n, page in enumerate(body) for mark, _y in page.bookmarks]
    strips += [_entry(mark, first_page + index) for mark, index in entries]
    return paginate(strips)


def _entry(bookmark: Bookmark, page_number: int) -> Strip:
    main = bookmark.level == 1
    size = 13 if main else 11.5
    text = Text(38, 9, bookmark.title, size, width=WIDTH - 90, height=size * 1.4, bold=main)
    end = 44 + text_width(bookmark.title, size, "bold" if main else "regular")
    shapes: list[Shape] = [
        replace(text, x=0, text=bookmark.number, colour=colours.ACCENT),
        text,
        Line([(min(end, WIDTH - 40), 13), (WIDTH - 28, 13)], colours.RULE, dash=(1, 3)),
        replace(text, x=WIDTH, text=format_number(page_number), anchor="end"),
    ]
    return Strip(19, shapes, space_before=6 if main else 0, leads_to=page_number)
