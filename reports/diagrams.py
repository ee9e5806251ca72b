"""A fault tree's diagram as a file, with its values as the register stands."""

import textwrap
from dataclasses import replace

from django.http import HttpResponse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from analysis.blocks import Block, Document, Drawing, Note, Text
from analysis.diagrams.fault_tree import draw_tree_in_parts
from analysis.diagrams.tree_tables import top_value_note
from analysis.kinds.fault_tree.sketch import sketch
from analysis.kinds.fault_tree.viewport import Viewport
from analysis.kinds.fault_tree.views.common import open_tree
from analysis.workbench.views.common import download, for_analysts
from noupath.http import UserRequest

MOST_DRAWINGS = 60
CAPTION_WIDTH = 480


@require_safe
@for_analysts
def tree_svg(request: UserRequest, slug: str) -> HttpResponse:
    """One picture, folded as the editor's address says."""
    from reports.charts import svg

    version, inputs = open_tree(slug)
    found = sketch(version)
    drawing = Viewport.from_query(inputs.tree, request.GET).draw(found.probabilities)
    return download(svg.render(captioned(drawing, found.warnings)), f"{slug}.svg", "image/svg+xml")


def captioned(drawing: Drawing, notes: list[Note]) -> Drawing:
    """A picture travels without its page, so it carries the page's warnings."""
    if not notes:
        return drawing
    width = max(drawing.width, CAPTION_WIDTH)
    words = " ".join(note.text for note in notes)
    height = max(48, 18 * len(textwrap.wrap(words, int(width / 7))))
    caption = Text(4, drawing.height + 8, words, valign="top", width=width - 8, height=height)
    shapes = [*drawing.shapes, caption]
    return replace(drawing, width=width, height=drawing.height + height + 12, shapes=shapes)


@require_safe
@for_analysts
def tree_pdf(request: UserRequest, slug: str) -> HttpResponse:
    """The branch in view with all below it, in parts that fit A4."""
    from reports import pdf

    version, inputs = open_tree(slug)
    found = sketch(version)
    top = Viewport.from_query(inputs.tree, request.GET).top
    branch = inputs.tree.model_copy(update={"top": top})
    drawings = draw_tree_in_parts(branch, found.probabilities, most=MOST_DRAWINGS + 1)
    blocks: list[Block] = [*found.warnings, *[top_value_note()] * bool(found.evidence)]
    blocks += drawings[:MOST_DRAWINGS]
    if len(drawings) > MOST_DRAWINGS:
        blocks.append(Note(_("The tree goes on. The editor shows any branch of it.")))
    document = Document(str(version.model), blocks, subtitle=_("Fault tree"), footer=str(version))
    return download(pdf.render(document), f"{slug}.pdf", "application/pdf")
