"""A waterway from above: its legs to scale, shaded by how often ships collide on each."""

import math
from collections.abc import Callable, Mapping

from django.utils.translation import gettext as _

from analysis.blocks import (
    Circle,
    Drawing,
    Group,
    Line,
    Point,
    Polygon,
    Rect,
    Shape,
    Text,
    colours,
    format_number,
)
from analysis.engines.traffic.geometry import Placement, lay_out, meeting_point
from analysis.engines.traffic.waterway import Waterway

WIDEST, NARROWEST, TALLEST, SIDE, TOP, FOOT = 640, 360, 260, 120, 45, 20
HALF_BAND, LABEL_WIDTH = 9, 112
MOST_LABELS = 16


def draw_waterway(waterway: Waterway, frequencies: Mapping[str, float] | None = None) -> Drawing:
    """Without `frequencies`, which are by leg and crossing, it is the bare plan."""
    legs = lay_out(waterway)
    scale, width, height, to_page = _frame(list(legs.values()))
    values = frequencies or {}
    top = max(values.values(), default=0)
    names = [*legs, *(crossing.name for crossing in waterway.crossings)]
    labelled = set(sorted(names, key=lambda name: -values.get(name, 0))[:MOST_LABELS])

    def fill(name: str) -> str:
        return colours.HEAT[shade(values[name], top)] if top else colours.WATER

    def caption(name: str) -> str:
        return f"{name}\n{format_number(values[name], '.2g')}" if values else name

    shapes: list[Shape] = []
    labels: list[Shape] = []
    for name, leg in legs.items():
        band = _band(to_page(leg.at(0)), to_page(leg.at(1)), leg.heading, fill(name))
        shapes.append(Group(band, title=caption(name)))
        if name in labelled:
            labels.append(_label(to_page(leg.at(1)), leg.heading, caption(name), 10))
    for crossing in waterway.crossings:
        one, other = legs[crossing.first_leg], legs[crossing.second_leg]
        x, y = to_page(meeting_point(one, other) or other.at(0.5))
        dot = Circle(x, y, 13, fill(crossing.name), colours.INK, 1.5)
        shapes.append(Group([dot], title=caption(crossing.name)))
        if crossing.name in labelled:
            labels.append(_label((x, y), _open_side(one, other), caption(crossing.name), 22))
    foot = _scale_bar(scale, height - 12) + (_legend(top, width - 185, height - 12) if top else [])
    note = _("Arrows point forward. Lengths are to scale, and widths are not.")
    if any(leg.east_m is None for leg in waterway.legs):
        note += " " + _("Legs without a position are placed to suit the drawing.")
    title = _("Collisions a year on the waterway") if values else _("The waterway")
    return Drawing(title, width, height, shapes + labels + foot, note)


def shade(value: float, top: float) -> int:
    """Five equal steps from nothing to the highest."""
    return min(4, int(5 * value / top)) if top else 0


def _frame(legs: list[Placement]) -> tuple[float, float, float, Callable[[Point], Point]]:
    easts, norths = zip(*(leg.at(end) for leg in legs for end in (0, 1)), strict=True)
    across, down = max(easts) - min(easts), max(norths) - min(norths)
    scale = 1 / max(
        across / (WIDEST - 2 * SIDE), down / (TALLEST if len(legs) < 5 else 2 * TALLEST)
    )
    width = max(NARROWEST, across * scale + 2 * SIDE)
    middle, north = (max(easts) + min(easts)) / 2, max(norths)

    def to_page(point: Point) -> Point:
        return width / 2 + (point[0] - middle) * scale, TOP + (north - point[1]) * scale

    return scale, width, down * scale + 2 * TOP + FOOT, to_page


def _band(start: Point, end: Point, heading: Point, fill: str) -> list[Shape]:
    x, y = heading[1] * HALF_BAND, heading[0] * HALF_BAND
    corners = [
        (point[0] + side * x, point[1] + side * y)
        for point, side in ((start, 1), (end, 1), (end, -1), (start, -1))
    ]
    centre = Line([start, end], colours.text_on(fill), 1, (5, 4), arrow=True)
    return [Polygon(corners, fill, colours.MUTED), centre]


def _open_side(one: Placement, other: Placement) -> Point:
    """The direction, east and north, that halves the wider angle between two legs."""
    (a, b), (c, d) = one.heading, other.heading
    east, north = max((a + c, b + d), (a - c, b - d), key=lambda v: -math.hypot(*v))
    size = math.hypot(east, north)
    return (east / size, north / size) if size > 0.1 else (b, -a)


def _label(at: Point, towards: Point, text: str, away: float) -> Text:
    east, north = towards
    return Text(
        at[0] + east * away,
        at[1] - north * away,
        text,
        11,
        "start" if east > 0.35 else "end" if east < -0.35 else "middle",
        "bottom" if north > 0.35 else "top" if north < -0.35 else "middle",
        LABEL_WIDTH,
        46,
    )


def _scale_bar(scale: float, y: float) -> list[Shape]:
    power = 10 ** math.floor(math.log10(90 / scale))
    metres = max(step * power for step in (1, 2, 5) if step == 1 or step * power * scale <= 90)
    end = 8 + metres * scale
    text = _("%(length)s m") % {"length": format_number(metres, ",.10g")}
    return [
        Line([(8, y - 4), (8, y), (end, y), (end, y - 4)], colours.MUTED),
        Text(end + 6, y - 2, text, 10, colour=colours.MUTED),
    ]


def _legend(top: float, left: float, y: float) -> list[Shape]:
    muted = colours.MUTED
    return [
        Text(left - 6, y - 2, format_number(0), 10, "end", colour=muted),
        *(Rect(left + 26 * n, y - 8, 26, 12, fill, muted) for n, fill in enumerate(colours.HEAT)),
        Text(left + 136, y - 2, format_number(top, ".2g"), 10, colour=muted),
    ]
