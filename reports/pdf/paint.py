"""Paint pages of shapes on a ReportLab canvas."""

import io
from collections.abc import Sequence
from functools import cache

from django.utils.translation import get_language
from reportlab import rl_config
from reportlab.lib.utils import ImageReader
from reportlab.pdfgen.canvas import Canvas

from analysis.blocks import Circle, Document, Group, Line, Point, Polygon, Rect, Shape, Text
from reports.charts.geometry import arrowhead, set_text
from reports.fonts import text_width
from reports.pdf import furniture
from reports.pdf.glyphs import Typesetter
from reports.pdf.pages import SIDE, WIDTH, Page

rl_config.useA85 = 0  # Spelling streams in ASCII is slow, and makes them a quarter larger.

POINTS_PER_PIXEL = 0.75
#: The PDF operator that ends a path, by (stroked, filled).
PAINT_EVEN_ODD = {(True, True): "B*", (True, False): "S", (False, True): "f*", (False, False): "n"}


def paint(document: Document, pages: Sequence[Page]) -> bytes:
    file = io.BytesIO()
    canvas = Canvas(file, invariant=True, lang=get_language(), pdfVersion=(1, 5))
    canvas.setTitle(" – ".join(str(part) for part in (document.title, document.subtitle) if part))
    canvas.setAuthor(str(document.publisher))
    canvas.setSubject(str(document.mark))
    canvas.setCreator("Noupath")
    painter = Painter(canvas)
    for number, page in enumerate(pages, start=1):
        width, height = (side * POINTS_PER_PIXEL for side in page.size)
        canvas.setPageSize((width, height))
        painter.add_navigation(page, number)
        canvas.transform(POINTS_PER_PIXEL, 0, 0, -POINTS_PER_PIXEL, 0, height)
        canvas.setLineJoin(1)
        for shape in [*page.shapes, *furniture.unprinted(page)]:
            painter.draw(shape)
        if number == 1 and document.emblem:
            painter.picture(document.emblem, furniture.emblem_box(document))
        canvas.showPage()
    painter.typesetter.embed_fonts()
    if document.contents:
        canvas.showOutline()
    canvas.save()
    return file.getvalue()


class Painter:
    def __init__(self, canvas: Canvas) -> None:
        self.canvas = canvas
        self.typesetter = Typesetter(canvas)
        self.in_section = False

    def add_navigation(self, page: Page, number: int) -> None:
        def from_foot(y: float) -> float:
            return (page.size[1] - y) * POINTS_PER_PIXEL

        self.canvas.bookmarkPage(f"page-{number}")
        for index, (bookmark, y) in enumerate(page.bookmarks):
            key = f"heading-{number}-{index}"
            self.canvas.bookmarkHorizontalAbsolute(key, from_foot(y - 12))
            level = int(bookmark.level > 1 and self.in_section)
            self.in_section = self.in_section or bookmark.level == 1
            self.canvas.addOutlineEntry(f"{bookmark.number} {bookmark.title}".strip(), key, level)
        left, right = SIDE * POINTS_PER_PIXEL, (SIDE + WIDTH) * POINTS_PER_PIXEL
        for target, top, bottom in page.links:
            area = (left, from_foot(bottom), right, from_foot(top))
            self.canvas.linkAbsolute("", f"page-{target}", area)

    def draw(self, shape: Shape) -> None:
        canvas = self.canvas
        match shape:
            case Line():
                self._line(shape)
            case Polygon():
                canvas.saveState()
                pen = self._pen(shape.fill, shape.stroke, shape.width)
                if shape.opacity < 1:
                    canvas.setFillAlpha(shape.opacity)
                self._path([shape.points, *shape.rings], *pen, closed=True)
                canvas.restoreState()
            case Rect():
                stroke, fill = self._pen(shape.fill, shape.stroke, 1)
                box = (shape.x, shape.y, shape.width, shape.height)
                if shape.radius:
                    canvas.roundRect(*box, shape.radius, stroke, fill)
                else:
                    canvas.rect(*box, stroke, fill)
            case Circle():
                pen = self._pen(shape.fill, shape.stroke, shape.width)
                canvas.circle(shape.x, shape.y, shape.radius, *pen)
            case Text():
                self._text(shape)
            case Group():
                canvas.saveState()
                canvas.transform(shape.scale, 0, 0, shape.scale, shape.x, shape.y)
                for member in shape.shapes:
                    self.draw(member)
                canvas.restoreState()

    def picture(self, png: bytes, box: Rect) -> None:
        self.canvas.saveState()
        self.canvas.transform(1, 0, 0, -1, box.x, box.y + box.height)
        image = ImageReader(io.BytesIO(png))
        self.canvas.drawImage(image, 0, 0, box.width, box.height, "auto", preserveAspectRatio=True)
        self.canvas.restoreState()

    def _pen(self, fill: str | None, stroke: str | None, width: float = 1) -> tuple[bool, bool]:
        if fill:
            self.canvas.addLiteral(f"{_rgb(fill)} rg")
        if stroke:
            self.canvas.addLiteral(f"{_rgb(stroke)} RG {width:.2f} w")
        return bool(stroke), bool(fill)

    def _path(
        self, rings: Sequence[Sequence[Point]], stroke: bool, fill: bool, *, closed: bool
    ) -> None:
        # Written out here, as ReportLab spends longer on a map's numbers than on all else.
        steps = []
        for ring in filter(None, rings):
            steps += [f"{x:.2f} {y:.2f} {'l' if n else 'm'}" for n, (x, y) in enumerate(ring)]
            steps += ["h"] if closed else []
        if steps:
            self.canvas.addLiteral(" ".join([*steps, PAINT_EVEN_ODD[stroke, fill]]))

    def _line(self, line: Line) -> None:
        if line.dash:
            self.canvas.setDash(list(line.dash))
        self._path([line.points], *self._pen(None, line.stroke, line.width), closed=False)
        if line.dash:
            self.canvas.setDash([])
        if line.arrow:
            self.draw(arrowhead(line))

    def _text(self, text: Text) -> None:
        size, face, lines = set_text(text)
        x, y = text.x, text.y
        self._pen(text.colour, None)
        if text.angle:
            self.canvas.saveState()
            self.canvas.translate(x, y)
            self.canvas.rotate(-text.angle)
            x = y = 0
        before = {"start": 0, "middle": 0.5, "end": 1}[text.anchor]
        for line, baseline in lines:
            start = x - before * text_width(line, size, face) if before else x
            self.typesetter.write(line, start, y + baseline, size, face)
        if text.angle:
            self.canvas.restoreState()


@cache
def _rgb(colour: str) -> str:
    return " ".join(f"{channel / 255:.4f}" for channel in bytes.fromhex(colour.removeprefix("#")))
