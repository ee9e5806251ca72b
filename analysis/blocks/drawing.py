"""Free drawings, for trees, networks and waterways.

Units are CSS pixels, from the top left, with y growing downwards. An A4 page holds 640 by 880 of
them at full size, and text of size 10 or more prints well. Colours are "#rrggbb", or None for none.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal

from analysis.blocks.colours import INK
from analysis.blocks.tables import Table

Point = tuple[float, float]


@dataclass(frozen=True)
class Line:
    """Straight segments through the points. `dash` is (on, off); an arrow tips the last point."""

    points: Sequence[Point]
    stroke: str = INK
    width: float = 1
    dash: Sequence[float] = ()
    arrow: bool = False


@dataclass(frozen=True)
class Polygon:
    """A closed outline. Further `rings` cut holes where inside it and add islands where not."""

    points: Sequence[Point]
    fill: str | None = None
    stroke: str | None = INK
    width: float = 1
    opacity: float = 1
    rings: Sequence[Sequence[Point]] = ()


@dataclass(frozen=True)
class Rect:
    x: float
    y: float
    width: float
    height: float
    fill: str | None = None
    stroke: str | None = INK
    radius: float = 0


@dataclass(frozen=True)
class Circle:
    x: float
    y: float
    radius: float
    fill: str | None = None
    stroke: str | None = INK
    width: float = 1


@dataclass(frozen=True)
class Text:
    """Text whose lines, each 1.3 sizes tall, have their top, middle or bottom at y.

    With a `width` it wraps. With a `height` too it shrinks a little to fit, and failing that
    ends in an ellipsis. `angle` turns it anticlockwise about (x, y), in degrees.
    """

    x: float
    y: float
    text: str
    size: float = 12
    anchor: Literal["start", "middle", "end"] = "start"
    valign: Literal["top", "middle", "bottom"] = "middle"
    width: float | None = None
    height: float | None = None
    colour: str = INK
    bold: bool = False
    serif: bool = False
    angle: float = 0


@dataclass(frozen=True)
class Group:
    """Shapes scaled and then moved by (x, y) together.

    On a page they share a link, a tooltip, and `data-*` attributes for scripts.
    """

    shapes: Sequence["Shape"]
    link: str = ""
    title: str = ""
    data: Mapping[str, str] = field(default_factory=dict)
    x: float = 0
    y: float = 0
    scale: float = 1


Shape = Line | Polygon | Rect | Circle | Text | Group


@dataclass(frozen=True)
class Drawing:
    """Shapes on a canvas. A wide one scrolls on a page; a PDF shrinks it or turns the page.

    `table` says the same in rows, for those who cannot see the drawing.
    """

    title: str
    width: float
    height: float
    shapes: Sequence[Shape]
    note: str = ""
    table: Table | None = None
