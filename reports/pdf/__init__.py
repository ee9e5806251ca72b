"""A document of blocks as an A4 PDF.

Blocks become strips of shapes (`flow`, `tables`), strips fill pages (`pages`), pages get their
cover, contents and margins (`furniture`), and shapes are painted (`paint`, `glyphs`).
"""

from analysis.blocks import Document
from reports.pdf import furniture
from reports.pdf.flow import strips_of
from reports.pdf.pages import paginate
from reports.pdf.paint import paint


def render(document: Document) -> bytes:
    """The PDF, in the active language. The same document always gives the same bytes."""
    opening = [] if document.cover else furniture.title_strips(document)
    body = paginate([*opening, *strips_of(document.blocks, numbered=document.contents)])
    pages = furniture.with_front_matter(document, body)
    for number, page in enumerate(pages, start=1):
        if number > 1 or not document.cover:
            page.shapes += furniture.margins(document, page, number, len(pages))
    return paint(document, pages)
