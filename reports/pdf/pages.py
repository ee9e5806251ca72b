"""Fill pages with strips. Lengths are CSS pixels, as in drawings: 96 to the inch."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from analysis.blocks import Group, Shape

A4 = (793.7, 1122.5)
TOP, BOTTOM = 96, 86
WIDTH = 640
SIDE = (A4[0] - WIDTH) / 2
HEIGHT = A4[1] - TOP - BOTTOM
LANDSCAPE_WIDTH, LANDSCAPE_HEIGHT = A4[1] - 2 * SIDE, A4[0] - TOP - BOTTOM


class Bookmark(NamedTuple):
    level: int
    number: str
    title: str


@dataclass(frozen=True)
class Strip:
    """A slice of a block that is never cut: a line of text, a row of a table, a chart."""

    height: float
    shapes: Sequence[Shape] = ()
    space_before: float = 0
    keep_with_next: bool = False
    header: "Strip | None" = None  # Repeated above this strip if it opens a page.
    bookmark: Bookmark | None = None
    leads_to: int | None = None  # The number of the page that a click on it opens.
    new_page: bool = False
    landscape: bool = False


@dataclass
class Page:
    landscape: bool = False
    shapes: list[Shape] = field(default_factory=list)
    bookmarks: list[tuple[Bookmark, float]] = field(default_factory=list)
    links: list[tuple[int, float, float]] = field(default_factory=list)  # Page, top, bottom.
    used: float = 0

    @property
    def size(self) -> tuple[float, float]:
        return (A4[1], A4[0]) if self.landscape else A4

    def has_room_for(self, strips: Sequence[Strip]) -> bool:
        needed = sum(strip.space_before + strip.height for strip in strips)
        return self.used + needed <= (LANDSCAPE_HEIGHT if self.landscape else HEIGHT)

    def add(self, strip: Strip) -> None:
        if self.used:
            self.used += strip.space_before
        if strip.bookmark:
            self.bookmarks.append((strip.bookmark, TOP + self.used))
        if strip.leads_to:
            self.links.append((strip.leads_to, TOP + self.used, TOP + self.used + strip.height))
        self.shapes.append(Group(strip.shapes, x=SIDE, y=TOP + self.used))
        self.used += strip.height


def paginate(strips: Sequence[Strip]) -> list[Page]:
    pages: list[Page] = []
    for run in _kept_together(strips):
        landscape = any(strip.landscape for strip in run)
        # A run taller than a page has to be cut anyway, so it may as well start here.
        opening = run if Page(landscape).has_room_for(run) else run[:3]
        for strip in run:
            first = strip is run[0]
            if (
                not pages
                or pages[-1].landscape != landscape
                or (pages[-1].used and strip.new_page)
                or (pages[-1].used and not pages[-1].has_room_for(opening if first else [strip]))
            ):
                pages.append(Page(landscape))
                if strip.header:
                    pages[-1].add(strip.header)
            pages[-1].add(strip)
    return [page for page in pages if page.used] or [Page()]


def _kept_together(strips: Sequence[Strip]) -> Iterator[list[Strip]]:
    run: list[Strip] = []
    for strip in strips:
        run.append(strip)
        if not strip.keep_with_next:
            yield run
            run = []
    if run:
        yield run
