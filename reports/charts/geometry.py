"""What the SVG and the PDF painters must work out the same way."""

import math
from typing import NamedTuple

from analysis.blocks import Line, Polygon, Text
from reports.fonts import face_of, text_width, wrap

LEADING = 1.3
_BASELINE = 1.0  # Sizes from the top of a line to its baseline.
_SMALLEST_FIT = 0.8


class SetText(NamedTuple):
    size: float
    face: str
    lines: list[tuple[str, float]]  # Each with its baseline, measured from the text's y.


def set_text(text: Text) -> SetText:
    """Wrap a text, fit it to its box and find its baselines."""
    face = face_of(bold=text.bold, serif=text.serif)
    size = text.size
    lines = wrap(text.text, size, text.width, face)
    while _overflows(text, lines, size) and size - 0.5 >= text.size * _SMALLEST_FIT:
        size -= 0.5
        lines = wrap(text.text, size, text.width, face)
    if text.height is not None and len(lines) > (room := max(1, _room(text.height, size))):
        lines = lines[:room]
        while text.width and lines[-1] and text_width(lines[-1] + "…", size, face) > text.width:
            lines[-1] = lines[-1][:-1]
        lines[-1] += "…"
    top = -len(lines) * size * LEADING * {"top": 0, "middle": 0.5, "bottom": 1}[text.valign]
    return SetText(
        size, face, [(line, top + size * (_BASELINE + n * LEADING)) for n, line in enumerate(lines)]
    )


def text_height(text: Text) -> float:
    size, _, lines = set_text(text)
    return len(lines) * size * LEADING


def _room(height: float, size: float) -> int:
    return int(height / (size * LEADING) + 0.01)


def _overflows(text: Text, lines: list[str], size: float) -> bool:
    if text.height is None:
        return False
    cuts_a_word = len(" ".join(lines).split()) > len(str(text.text).split())
    return cuts_a_word or len(lines) > _room(text.height, size)


def arrowhead(line: Line) -> Polygon:
    (x0, y0), (x, y) = line.points[-2:]
    heading = math.atan2(y - y0, x - x0)
    length = 6 + 2 * line.width
    left, right = (
        (x - length * math.cos(heading + turn), y - length * math.sin(heading + turn))
        for turn in (-0.4, 0.4)
    )
    return Polygon([(x, y), left, right], fill=line.stroke, stroke=line.stroke, width=line.width)
