"""Turn blocks into strips, numbering sections, tables and figures on the way."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from django.utils.translation import gettext as _

from analysis.blocks import (
    BarChart,
    Block,
    Bullets,
    Group,
    Heading,
    KeyFigures,
    Map,
    Matrix,
    Note,
    PageBreak,
    Paragraph,
    Picture,
    Table,
    format_number,
)
from reports.charts import lay_out
from reports.pdf import prose
from reports.pdf.pages import HEIGHT, LANDSCAPE_HEIGHT, LANDSCAPE_WIDTH, WIDTH, Strip, squeezed
from reports.pdf.tables import table_strips

SMALLEST_UPRIGHT = 0.75  # A drawing that would have to shrink more is tried on a turned page.
FULL_ENOUGH = 0.65  # The share of a page after which a soft break ends it.
SMALLEST_TO_FIT, SMALLEST_MAP = 0.9, 0.75  # How far a picture shrinks to end a page.


class Numbering:
    def __init__(self, *, shown: bool) -> None:
        self.shown = shown
        self.counts: Counter[str] = Counter()

    def next(self, pattern: str = "%(number)s") -> str:
        self.counts[pattern] += 1
        return pattern % {"number": format_number(self.counts[pattern])} if self.shown else ""


def strips_of(blocks: Iterable[Block], *, numbered: bool) -> list[Strip]:
    numbering = Numbering(shown=numbered)
    strips: list[Strip] = []
    before: list[Block] = []
    for block in blocks:
        own = list(_strips(block, numbering))
        if isinstance(block, PageBreak) and block.soft:
            strips = squeezed(strips)
        match before:
            case [*_earlier, Heading(level=4)] if own:
                own[0] = replace(own[0], space_before=2)
            case [Heading(), Paragraph()] if own and _is_tabular(block, own[0]):
                # A heading and a line or two look stranded at the foot of a page.
                strips[-1] = replace(strips[-1], keep_with_next=True)
        strips += own
        before = [*before[-1:], block]
    return strips


def _is_tabular(block: Block, first: Strip) -> bool:
    return isinstance(block, Table | BarChart | KeyFigures) and not first.floats


def _strips(block: Block, numbering: Numbering) -> Iterable[Strip]:
    match block:
        case Heading(number=str() as number):
            return [prose.heading(block, number)]
        case Heading():
            return [prose.heading(block, numbering.next() if block.level == 1 else "")]
        case Paragraph():
            return prose.lines(block.text)
        case Note():
            return prose.note(block)
        case Bullets():
            return prose.bullets(block)
        case KeyFigures():
            return prose.key_figures(block.figures)
        case PageBreak():
            return [Strip(0, new_page_after=FULL_ENOUGH if block.soft else 0, keep_with_next=True)]
        case Table():
            return _table(block, numbering)
        case Matrix():
            return _table(block.as_table(), numbering, matrix=True)
        case BarChart(table=Table() as table) if bars := _bars_for_rows(block, table):
            return _table(replace(table, note=table.note or block.note), numbering, bars=bars)
    return _picture(block, numbering)


def _bars_for_rows(chart: BarChart, table: Table) -> list[float]:
    """A plain horizontal chart and its table name the same rows, so print them as one."""
    if not chart.horizontal or len(chart.series) != 1 or len(chart.categories) != len(table.rows):
        return []
    values = [value or 0 for value in chart.series[0].values]
    if chart.series[0].intervals or not all(0 <= value < math.inf for value in values):
        return []
    return [value / (max(values) or 1) for value in values]


def _table(
    table: Table, numbering: Numbering, *, matrix: bool = False, bars: Sequence[float] = ()
) -> list[Strip]:
    number = numbering.next(_("Table %(number)s")) if table.title else ""
    continued = _("%(table)s, continued") % {"table": number} if number else ""
    *rows, last = table_strips(table, matrix=matrix, bars=bars, continued=continued)
    return [
        *prose.caption(number, table.title),
        *rows,
        replace(last, keep_with_next=bool(table.note)),
        *prose.footnote(table.note),
    ]


def _picture(picture: Picture, numbering: Numbering) -> Iterator[Strip]:
    drawing = lay_out(picture, WIDTH)
    caption = prose.caption(numbering.next(_("Figure %(number)s")), picture.title)
    footnote = prose.footnote(picture.note)
    # Leave room for a heading too, which is kept with what follows it.
    around = 64 + sum(strip.height + strip.space_before for strip in caption + footnote)

    def fit(width: float, height: float) -> float:
        room = max(height - around, height / 2)
        return min(1, width / max(drawing.width, 1), room / max(drawing.height, 1))

    upright, turned = fit(WIDTH, HEIGHT), fit(LANDSCAPE_WIDTH, LANDSCAPE_HEIGHT)
    landscape = upright < SMALLEST_UPRIGHT and turned > upright
    scale, width = (turned, LANDSCAPE_WIDTH) if landscape else (upright, WIDTH)
    placed = Group(drawing.shapes, x=(width - drawing.width * scale) / 2, scale=scale)
    smallest = SMALLEST_MAP if isinstance(picture, Map) else SMALLEST_TO_FIT
    body = Strip(
        drawing.height * scale, [placed], landscape=landscape, smallest_scale=smallest / scale
    )
    strips = [*caption, body, *footnote]
    for strip in prose.kept(strips[:-1]) + strips[-1:]:
        # Without a number, nothing would tell a reader where a picture had gone.
        yield replace(strip, floats=numbering.shown and not landscape)
    if table := picture.table:
        is_plain = table.title == picture.title and not numbering.shown
        yield from _table(replace(table, title="") if is_plain else table, numbering)
