"""Fill pages with strips. Lengths are CSS pixels, as in drawings: 96 to the inch."""

from collections import deque
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from analysis.blocks import Group, Shape

A4 = (793.7, 1122.5)
TOP, BOTTOM = 96, 86
WIDTH = 640
SIDE = (A4[0] - WIDTH) / 2
HEIGHT = A4[1] - TOP - BOTTOM
LANDSCAPE_WIDTH, LANDSCAPE_HEIGHT = A4[1] - 2 * SIDE, A4[0] - TOP - BOTTOM
WIDEST_GAP = 0.4 * HEIGHT  # Rather than leave more blank, a heading passes a waiting picture.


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
    new_page_after: float | None = None  # Opens a page if more than this share of one is used.
    landscape: bool = False
    floats: bool = False  # Part of a picture, which what follows may pass to fill a page.
    smallest_scale: float = 1  # A picture shrinks so far rather than wait.
    wants_room: float = 0  # With less left on the page, what it opens begins on the next.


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

    @property
    def room(self) -> float:
        return (LANDSCAPE_HEIGHT if self.landscape else HEIGHT) - self.used

    def has_room_for(self, strips: Sequence[Strip]) -> bool:
        wanted = max((strip.wants_room for strip in strips), default=0)
        return max(_height(strips), wanted) <= self.room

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
    """A picture that does not fit waits for the next page, and what follows fills this one."""
    pages = [Page()]
    waiting: deque[list[Strip]] = deque()
    for run in _kept_together(strips):
        if run[0].floats:
            waiting.append(run)
        is_inside_table = run[0].header is not None
        while waiting and not is_inside_table:
            picture = _fitted(waiting[0], pages[-1])
            if not picture and (run[0].floats or _may_pass(run, pages[-1])):
                break
            _place(pages, picture or waiting[0])
            waiting.popleft()
        if not run[0].floats:
            _place(pages, run)
    for run in waiting:
        _place(pages, run)
    return [page for page in pages if page.used] or [Page()]


def _height(strips: Sequence[Strip]) -> float:
    return sum(strip.space_before + strip.height for strip in strips)


def _may_pass(run: list[Strip], page: Page) -> bool:
    if any(strip.new_page_after is not None for strip in run) or not page.has_room_for(run):
        return False
    return page.room > WIDEST_GAP or not any(strip.bookmark for strip in run)


def _fitted(picture: list[Strip], page: Page) -> list[Strip] | None:
    """The picture as it fits on the page, a little smaller if need be, or None."""
    if page.has_room_for(picture):
        return picture
    body = max(picture, key=lambda strip: strip.height)
    scale = 1 - (_height(picture) - page.room + 0.1) / body.height
    if scale < body.smallest_scale:
        return None
    return [_scaled(strip, scale) if strip is body else strip for strip in picture]


def squeezed(strips: list[Strip]) -> list[Strip]:
    """The strips, made to fit one page if they are only a little taller."""
    if not HEIGHT < (height := _height(strips)) < 1.2 * HEIGHT:
        return strips
    return [_scaled(strip, (HEIGHT - 0.1) / height) for strip in strips]


def _scaled(strip: Strip, scale: float) -> Strip:
    return replace(
        strip,
        height=strip.height * scale,
        space_before=strip.space_before * scale,
        shapes=[Group(strip.shapes, x=WIDTH * (1 - scale) / 2, scale=scale)],
    )


def _place(pages: list[Page], run: list[Strip]) -> None:
    landscape = any(strip.landscape for strip in run)
    # A run taller than a page has to be cut anyway, so it may as well start here.
    opening = run if Page(landscape).has_room_for(run) else run[:3]
    for strip in run:
        page = pages[-1]
        if (
            page.landscape != landscape
            or (strip.new_page_after is not None and page.used > strip.new_page_after * HEIGHT)
            or (page.used and strip is run[0] and not page.has_room_for(opening))
            or (page.used and _height([strip]) > page.room)
        ):
            pages.append(Page(landscape))
            if strip.header:
                pages[-1].add(strip.header)
        pages[-1].add(strip)


def _kept_together(strips: Sequence[Strip]) -> Iterator[list[Strip]]:
    run: list[Strip] = []
    for strip in strips:
        run.append(strip)
        if not strip.keep_with_next:
            yield run
            run = []
    if run:
        yield run
