"""Plain descriptions of results. A page, a PDF and a workbook are all made from a list of them.

    blocks = [
        Heading("Results"),
        KeyFigures([Figure("Collisions a year", 0.42, ".2f")]),
        BarChart("By leg", ["North", "South"], [Bars("Collisions", [0.3, 0.12])], format=".2f"),
        Table("Legs", [Column("Leg"), Column("Ships", ",d")], [["North", 1200], ["South", None]]),
    ]

    {% load blocks %}{% render_blocks blocks %}      a page (link reports/blocks.css)
    reports.pdf.render(Document("Title", blocks))    a PDF, as bytes
    reports.workbook.render(Document(...))           every table in an XLSX file, as bytes
    reports.charts.svg.render(chart_or_drawing)      one picture as an SVG file

Text is always plain text, already translated. Numbers stay numbers, None means unknown, and a
`format` is a Python format specification (",d", ".1f", ".1%", ".2e", ".3g"). For a number inside
a sentence call `format_number`, which writes Bangla digits when the active language is Bangla.
"""

from analysis.blocks import colours
from analysis.blocks.charts import (
    Axis,
    BarChart,
    Bars,
    Histogram,
    LineChart,
    Reference,
    Series,
)
from analysis.blocks.document import Block, Document, Picture, table_of
from analysis.blocks.drawing import Circle, Drawing, Group, Line, Point, Polygon, Rect, Shape, Text
from analysis.blocks.maps import Area, Map, Marker, Reach, Track, Waters
from analysis.blocks.numbers import format_number, local_digits
from analysis.blocks.tables import Cell, Column, Matrix, Table
from analysis.blocks.text import Bullets, Figure, Heading, KeyFigures, Note, PageBreak, Paragraph

__all__ = [
    "Area", "Axis", "BarChart", "Bars", "Block", "Bullets", "Cell", "Circle", "Column", "Document",
    "Drawing", "Figure", "Group", "Heading", "Histogram", "KeyFigures", "Line", "LineChart", "Map",
    "Marker", "Matrix", "Note", "PageBreak", "Paragraph", "Picture", "Point", "Polygon", "Reach",
    "Rect", "Reference", "Series", "Shape", "Table", "Text", "Track", "Waters", "colours",
    "format_number", "local_digits", "table_of",
]  # fmt: skip
