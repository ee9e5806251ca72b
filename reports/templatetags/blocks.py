"""`{% render_blocks blocks %}`: the HTML of `analysis.blocks`, styled by reports/blocks.css."""

from collections.abc import Iterable
from html import escape
from typing import Any

from django import template
from django.template.loader import render_to_string
from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from analysis.blocks import (
    BarChart,
    Block,
    Bullets,
    Cell,
    Column,
    Drawing,
    Heading,
    KeyFigures,
    LineChart,
    Map,
    Matrix,
    Note,
    PageBreak,
    Paragraph,
    Picture,
    Table,
    format_number,
    table_of,
)
from reports.links import safe_link

register = template.Library()
register.filter(safe_link)
register.filter("number", format_number)

NARROW_WIDTH = 320
MAP_WIDTH = 440
#: On a phone, a table with more columns shows each row as a block of labelled values.
MOST_PHONE_COLUMNS = 4


@register.simple_tag
def render_blocks(blocks: Iterable[Block]) -> SafeString:
    return format_html_join("\n", "{}", ((render_block(block),) for block in blocks))


@register.simple_tag
def render_block(block: Block) -> SafeString:
    match block:
        case Heading():
            return format_html("<h{0}>{1}</h{0}>", min(block.level + 1, 6), block.text)
        case Paragraph():
            return format_html('<p class="block-text">{}</p>', block.text)
        case Note():
            kind = " block-warning" if block.warning else ""
            return format_html('<p class="block-note{}" role="note">{}</p>', kind, block.text)
        case Bullets():
            items = format_html_join("", "<li>{}</li>", ((item,) for item in block.items))
            return format_html('<ul class="block-list">{}</ul>', items)
        case KeyFigures():
            return _template("figures", figures=block.figures)
        case Table():
            return _table(block)
        case Matrix():
            return _table(block.as_table(), matrix=True)
        case BarChart() | LineChart() | Map() | Drawing():
            return render_picture(block)
        case PageBreak():
            return SafeString("")


def _template(name: str, **context: Any) -> SafeString:
    return render_to_string(f"reports/blocks/{name}.html", context)


@register.simple_tag
def render_picture(picture: Picture, width: int | None = None) -> SafeString:
    """`width` is for a place narrower than a page."""
    # Django imports every tag library at start-up, and most pages have no use for HarfBuzz.
    from reports.charts import FULL_WIDTH, svg

    # A chart is laid out twice, because shrinking it to a phone would shrink its text too.
    is_chart = isinstance(picture, BarChart | LineChart)
    table = table_of(picture)
    return _template(
        "picture",
        picture=picture,
        kind="chart" if is_chart else "map" if isinstance(picture, Map) else "drawing",
        svg=svg.render(picture, width or (MAP_WIDTH if isinstance(picture, Map) else FULL_WIDTH)),
        narrow_svg=svg.render(picture, NARROW_WIDTH) if is_chart else "",
        table=_table(table, under=picture) if table else "",
    )


def _table(table: Table, *, matrix: bool = False, under: Picture | None = None) -> SafeString:
    rows = [(_row(cells, table),) for cells in table.body_cells()]
    return _template(
        "table",
        table=table,
        matrix=matrix,
        stacks=len(table.columns) > MOST_PHONE_COLUMNS,
        label=_("%(title)s, as a table") % {"title": table.title} if under else table.title,
        captioned=not under or under.title != table.title,
        note="" if under and under.note == table.note else table.note,
        rows=format_html_join("\n", "<tr>{}</tr>", rows),
        total=_row(table.total_cells(), table) if table.total else "",
    )


def _row(cells: list[Cell], table: Table) -> SafeString:
    """Built here because a template is many times slower, and a table can have 10,000 cells."""
    stacks = len(cells) > MOST_PHONE_COLUMNS
    return SafeString(
        "".join(
            _cell(cell, column, names_row=not n, labelled=stacks and n > 0)
            for n, (cell, column) in enumerate(zip(cells, table.columns, strict=True))
        )
    )


def _cell(cell: Cell, column: Column, *, names_row: bool, labelled: bool) -> str:
    content = escape(cell.text)
    if cell.value is None:
        content = f'<span title="{escape(_("Not known"))}">{content}</span>'
    if content and (link := safe_link(cell.link)):
        content = f'<a href="{escape(link)}">{content}</a>'
    classes = ["number"] * bool(column.format) + [f"shade-{cell.shade}"] * (cell.shade is not None)
    attributes = f' class="{escape(" ".join(classes))}"' if classes else ""
    if labelled:
        attributes += f' data-label="{escape(str(column.label))}"'
    if names_row and content:
        return f'<th scope="row"{attributes}>{content}</th>'
    return f"<td{attributes}>{content}</td>"
