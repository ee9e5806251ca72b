"""A chart or table as a file, which must say by itself what it counts and how far to trust it."""

from dataclasses import replace

from django.utils import timezone
from django.utils.translation import gettext as _

from accidents.filters import SelectionForm
from accidents.selection import Selection
from analysis import published
from analysis.blocks import Block, Document, Drawing, Group, Rect, Shape, Table, Text, colours
from analysis.statistics import provenance
from reports.charts import FULL_WIDTH, lay_out
from reports.charts.geometry import text_height
from reports.dashboard.charts import Drawn
from reports.dashboard.headline import period
from reports.wording import fill, listing, local_date

_MARGIN = 16


def document_of(block: Drawn | Table, selection: Selection | None) -> Document:
    """Without a selection, the block shows the published totals."""
    if selection is None:
        return Document(block.title, [block], details=[(_("Source"), str(published.CREDIT))])
    sources = selection.chosen_sources()
    filters = SelectionForm(
        replace(selection, first_year=None, last_year=None, since=None, until=None).to_query()
    ).chips()
    details = [
        (_("Period"), period(selection)),
        (_("Filters"), "; ".join(chip.text for chip in filters)),
        (_("Sources"), "; ".join(map(str, sources))),
        (_("Basis"), provenance(selection).sentence.removesuffix(".")),
        (_("Read on"), local_date(timezone.localdate())),
    ]
    mark = ""
    if any(source.is_synthetic for source in sources):
        mark = _("Contains synthetic records: these are not real accident figures")
    elif unverified := [source for source in sources if not source.is_verified]:
        mark = fill(_("Not verified: %(sources)s."), sources=listing(unverified))
    blocks: list[Block] = [block]
    return Document(block.title, blocks, details=[pair for pair in details if pair[1]], mark=mark)


def framed(chart: Drawn, document: Document) -> Drawing:
    """The chart on white, between its title and warning and its notes."""
    plot = lay_out(chart)
    details = ". ".join(f"{label}: {value}" for label, value in document.details)
    shapes: list[Shape] = []
    y: float = _MARGIN

    def write(text: str, size: float, colour: str, *, bold: bool = False) -> None:
        nonlocal y
        if text:
            line = Text(
                _MARGIN, y, text, size, "start", "top", FULL_WIDTH, colour=colour, bold=bold
            )
            shapes.append(line)
            y += text_height(line) + 6

    write(chart.title, 16, colours.INK, bold=True)
    write(document.mark, 12, colours.ACCENT, bold=True)
    shapes.append(Group([_unlinked(shape) for shape in plot.shapes], x=_MARGIN, y=y))
    y += plot.height + 10
    write(chart.note, 10, colours.MUTED)
    write(details, 10, colours.MUTED)
    width, height = plot.width + 2 * _MARGIN, y + _MARGIN
    paper = Rect(0, 0, width, height, colours.WHITE, None)
    return Drawing(chart.title, width, height, [paper, *shapes])


def _unlinked(shape: Shape) -> Shape:
    """Links lead into this installation, and a file travels."""
    if isinstance(shape, Group):
        return replace(shape, link="", shapes=[_unlinked(inner) for inner in shape.shapes])
    return shape
