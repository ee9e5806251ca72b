"""Maps, in a flat projection that is true at their middle latitude."""

import math
from bisect import bisect_left
from collections.abc import Callable, Iterator, Sequence
from typing import Literal

from django.utils.translation import gettext as _

from analysis.blocks import (
    Area,
    Circle,
    Drawing,
    Group,
    Line,
    Map,
    Marker,
    Point,
    Polygon,
    Reach,
    Rect,
    Shape,
    Text,
    Waters,
    colours,
    format_number,
)
from reports.charts.axes import LABEL_SIZE, drawable, legend, round_step, swatch
from reports.charts.geometry import text_height
from reports.fonts import text_width

METRES_PER_DEGREE = 111_195
TALLEST = 600
MARGIN = 8
CALLOUT_WIDTH, CALLOUT_STEP = 124, 18
NO_VALUE = "#e2e4e6"
BORDER = "#7d8b98"
OPEN_WATER, OTHER_LAND, RIVER_NAME = "#d6ebf9", "#f8f8f6", "#17547f"
REACH_WIDTHS = (2.5, 3.5, 4.5, 6, 7.5)

Projection = Callable[[Point], Point]


def lay_out_map(chart: Map, width: float) -> Drawing:
    project, height, metres_per_pixel = _projection(chart, width)
    breaks = class_breaks([a.value for a in chart.shaded if a.value and drawable(a.value)])
    shapes = [_area(area, chart, breaks, project) for area in chart.areas if area.rings]
    if chart.waters:
        shapes = _with_waters(shapes, chart.waters, project)
    # Two upazilas may share a river between them. The higher value is drawn on top.
    for reach in sorted(chart.reaches, key=lambda reach: reach.value or 0):
        shapes += [_reach(reach, chart, breaks, project)] if reach.lines else []
    for track in chart.tracks:
        line = Line(_thinned(track.positions, project), track.colour, track.width)
        shapes.append(Group([line], title=track.name))
    shapes += [_marker(marker, project, width) for marker in chart.markers]
    shapes += _river_names(chart.waters, project) if chart.waters else []
    shapes += _callouts(chart, project, width)
    shapes.append(Group(_scale_bar(metres_per_pixel, width), x=4, y=height + 10))
    height += 24
    if chart.value_label:
        title = Text(4, height, chart.value_label, LABEL_SIZE, valign="top", width=width, bold=True)
        shapes.append(title)
        height += text_height(title) + 3
    key, key_height = legend(_legend_entries(chart, breaks), width)
    return Drawing(chart.title, width, height + key_height, [*shapes, Group(key, y=height)])


def class_breaks(values: Sequence[float]) -> list[float]:
    """The upper ends of up to five classes, which hold about as many distinct values each."""
    distinct = sorted(set(values))
    count = min(len(distinct), len(colours.BLUES))
    return [distinct[math.ceil(len(distinct) * (n + 1) / count) - 1] for n in range(count)]


def _step(index: int, count: int) -> int:
    """Which of the five shades a class gets."""
    return round(index * (len(colours.BLUES) - 1) / (count - 1)) if count > 1 else 2


def _shade(index: int, count: int, chart: Map) -> str:
    return (colours.EARTHS if chart.waters else colours.BLUES)[_step(index, count)]


def _value_text(shaded: Area | Reach, chart: Map) -> str:
    return format_number(shaded.value, chart.format) + "+" * shaded.at_least


def _projection(chart: Map, width: float) -> tuple[Projection, float, float]:
    positions = _extent(chart) or [(0, 0)]
    xs, ys = zip(*positions, strict=True)
    middle_x, middle_y = (min(xs) + max(xs)) / 2, (min(ys) + max(ys)) / 2
    north_m = 1 if chart.in_metres else METRES_PER_DEGREE
    east_m = 1 if chart.in_metres else north_m * math.cos(math.radians(middle_y))
    wide_m, tall_m = (max(xs) - min(xs)) * east_m, (max(ys) - min(ys)) * north_m
    per_pixel = max(wide_m / (width - 2 * MARGIN), tall_m / (TALLEST - 2 * MARGIN)) or 1
    height = max(tall_m / per_pixel + 2 * MARGIN, 80)

    def project(position: Point) -> Point:
        return (
            width / 2 + (position[0] - middle_x) * east_m / per_pixel,
            height / 2 - (position[1] - middle_y) * north_m / per_pixel,
        )

    return project, height, per_pixel


def _extent(chart: Map) -> list[Point]:
    if chart.waters:
        west, south, east, north = chart.waters.frame
        return [(west, south), (east, north)]
    return [
        *(position for area in chart.areas for ring in area.rings for position in ring),
        *(position for track in chart.tracks for position in track.positions),
        *(marker.position for marker in chart.markers),
    ]


def _thinned(positions: Sequence[Point], project: Projection) -> list[Point]:
    """Projected, without the points too close to the one before to be seen."""
    points = [project(position) for position in positions]
    kept = points[:1]
    for point in points[1:-1]:
        if math.dist(point, kept[-1]) >= 0.8:
            kept.append(point)
    return kept + points[-1:]


def _area(area: Area, chart: Map, breaks: list[float], project: Projection) -> Shape:
    fill, title = colours.WHITE if chart.reaches else NO_VALUE, area.name
    if area.value is not None and drawable(area.value):
        index = bisect_left(breaks, area.value)
        fill = _shade(index, len(breaks), chart) if area.value else colours.WHITE
        title = f"{area.name}: {_value_text(area, chart)}"
    outline, *others = (_thinned(ring, project) for ring in area.rings)
    return Group([Polygon(outline, fill, BORDER, 0.5, rings=others)], area.link, title)


def _with_waters(areas: list[Shape], waters: Waters, project: Projection) -> list[Shape]:
    """The outlines of areas run through the rivers, so the water is drawn over them."""

    def filled(rings: Sequence[Sequence[Point]], fill: str, stroke: str) -> Polygon:
        outline, *others = (_thinned(ring, project) for ring in rings)
        return Polygon(outline, fill, stroke, 0.4, rings=others)

    west, south, east, north = waters.frame
    (left, top), (right, bottom) = project((west, north)), project((east, south))
    water = [filled(rings, OPEN_WATER, colours.RIVER) for rings in waters.water]
    rivers = [Line(_thinned(line, project), colours.RIVER, 0.8) for line in waters.rivers]
    return [
        *(filled(rings, OTHER_LAND, colours.RULE) for rings in waters.land),
        *areas,
        Group([*rivers, *water], data={"layer": "water"}),
        Rect(left, top, right - left, bottom - top, None, colours.RULE),
    ]


def _river_names(waters: Waters, project: Projection) -> Iterator[Shape]:
    west, south, east, _north = waters.frame
    left, right = project((west, south))[0], project((east, south))[0]
    taken: list[tuple[float, float, float]] = []
    for name, position in waters.names:
        (x, y), half = project(position), text_width(name, 10, "regular") / 2 + 2
        x = x + half + 5 if x + 2 * half + 5 < right else max(x - half - 5, left + half)
        if all(abs(x - x0) > half + half0 or abs(y - y0) > 14 for x0, y0, half0 in taken):
            taken.append((x, y, half))
            corners = [(x - half, y - 6), (x + half, y - 6), (x + half, y + 7), (x - half, y + 7)]
            plate = Polygon(corners, colours.WHITE, None, opacity=0.75)
            label = Text(x, y, name, 10, "middle", colour=RIVER_NAME)
            yield Group([plate, label], data={"layer": "water"})


def _stroke(lines: Sequence[Sequence[Point]], colour: str, width: float) -> list[Shape]:
    """With a dark edge, so that the lightest shade shows on white and in grey print."""
    edges = [Line(line, colours.INK, width + 1) for line in lines]
    return [*edges, *(Line(line, colour, width) for line in lines)]


def _reach_style(value: float | None, chart: Map, breaks: list[float]) -> tuple[str, float]:
    if not value:
        return NO_VALUE if value is None else colours.WHITE, 1.5
    index = bisect_left(breaks, value)
    return _shade(index, len(breaks), chart), REACH_WIDTHS[_step(index, len(breaks))]


def _reach(reach: Reach, chart: Map, breaks: list[float], project: Projection) -> Shape:
    lines = [_thinned(line, project) for line in reach.lines]
    title = f"{reach.name}: {_value_text(reach, chart)}"
    return Group(_stroke(lines, *_reach_style(reach.value, chart, breaks)), reach.link, title)


def _marker(marker: Marker, project: Projection, width: float) -> Shape:
    x, y = project(marker.position)
    edge = colours.WHITE if marker.radius >= 2 else None
    shapes: list[Shape] = [Circle(x, y, marker.radius, marker.colour, edge, 0.7)]
    if marker.labelled and x < width / 2:
        shapes.append(Text(x + marker.radius + 3, y, marker.name, 10))
    elif marker.labelled:
        shapes.append(Text(x - marker.radius - 3, y, marker.name, 10, "end"))
    return Group(shapes, marker.link, marker.name)


def _callouts(chart: Map, project: Projection, width: float) -> Iterator[Shape]:
    """Names down both sides, each with a line to the middle of its area's largest outline."""
    ranked = sorted((a for a in chart.shaded if a.value), key=lambda a: -(a.value or 0))
    drawn = [(a, lines) for a in ranked if (lines := a.rings if isinstance(a, Area) else a.lines)]
    spots = []
    for area, lines in drawn[: chart.named]:
        outline = max(lines, key=len)
        xs, ys = zip(*map(project, outline), strict=True)
        spots.append((sum(ys) / len(ys), sum(xs) / len(xs), area))
    lowest = {True: 0.0, False: 0.0}
    for y, x, area in sorted(spots, key=lambda spot: spot[0]):
        is_left = x < width / 2
        level = lowest[is_left] = max(y, lowest[is_left] + CALLOUT_STEP)
        end, gap = (CALLOUT_WIDTH, -4) if is_left else (width - CALLOUT_WIDTH, 4)
        name = f"{area.name} ({_value_text(area, chart)})"
        anchor: Literal["start", "end"] = "end" if is_left else "start"
        yield Line([(x, y), (end - 4 * gap, level), (end, level)], colours.ACCENT, 0.7)
        yield Circle(x, y, 1.8, colours.WHITE, colours.ACCENT, 0.7)
        yield Text(end + gap, level, name, 11, anchor, width=CALLOUT_WIDTH - 4, height=15)


def _scale_bar(metres_per_pixel: float, width: float) -> list[Shape]:
    metres = round_step(metres_per_pixel * width / 10)
    length = metres / metres_per_pixel
    if metres >= 1000:
        label = _("%(distance)s km") % {"distance": format_number(metres / 1000)}
    else:
        label = _("%(distance)s m") % {"distance": format_number(metres, "g")}
    return [
        Line([(0, -3), (0, 2), (length, 2), (length, -3)], colours.MUTED),
        Text(length + 5, 0, label, 10, colour=colours.MUTED),
    ]


def _legend_entries(chart: Map, breaks: list[float]) -> list[tuple[str, list[Shape]]]:
    def sample(value: float | None, fill: str) -> list[Shape]:
        if chart.reaches:
            return _stroke([[(3, 0), (17, 0)]], *_reach_style(value, chart, breaks))
        return swatch(fill, BORDER)

    values = [area.value for area in chart.shaded]
    entries = []
    if 0 in values:
        entries.append((format_number(0), sample(0, colours.WHITE)))
    for index, high in enumerate(breaks):
        low = min(value for value in values if value and bisect_left(breaks, value) == index)
        ends = dict.fromkeys(format_number(end, chart.format) for end in (low, high))
        entries.append(("–".join(ends), sample(high, _shade(index, len(breaks), chart))))
    if entries and None in values:
        entries.append((_("No data"), sample(None, NO_VALUE)))
    if chart.waters:
        entries.append((_("Rivers and sea"), swatch(OPEN_WATER, colours.RIVER)))
    if chart.marker_label and chart.markers:
        entries.append((chart.marker_label, [Circle(11, 0, 3, chart.markers[0].colour, None)]))
    return entries
