"""Line charts, scatter plots and histograms."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby, pairwise

from analysis.blocks import (
    Circle,
    Drawing,
    Histogram,
    Line,
    LineChart,
    Point,
    Polygon,
    Rect,
    Reference,
    Series,
    Shape,
    Text,
    colours,
)
from reports.charts.axes import LABEL_SIZE, Scale, drawable, legend, make_scale, swatch
from reports.charts.geometry import text_height

# Darker than the bars' colours, as thin lines need, and each with its own dash for grey print.
STROKES = (colours.PRIMARY, colours.ACCENT, "#2b8294", "#b57400", colours.MUTED, "#8a4f9e")
DASHES = ((), (7, 3), (2, 3), (9, 3, 2, 3), (4, 4), (12, 3))


@dataclass(frozen=True)
class Plot:
    x: Scale
    y: Scale
    left: float
    right: float
    top: float
    bottom: float

    def at(self, x: float, y: float) -> Point:
        return self.x.at(x, self.left, self.right), self.y.at(y, self.bottom, self.top)

    def can_place(self, x: float, y: float | None) -> bool:
        return drawable(x, log=self.x.log) and drawable(y, log=self.y.log)


def lay_out_lines(chart: LineChart, width: float) -> Drawing:
    xs, ys = _extent(chart)
    x = make_scale(chart.x, xs, ticks=int(width // 80), tight=True)
    y = make_scale(chart.y, ys)
    entries = [(series.name, _key(series, n)) for n, series in enumerate(chart.series)]
    shapes, top = legend(entries if len(entries) > 1 else [], width)
    y_title = Text(0, top, chart.y.label, LABEL_SIZE, valign="top", width=width, bold=True)
    top += text_height(y_title) + 10
    left = max(y.label_width + 8, x.label_width / 2)
    plot = Plot(x, y, left, width - x.label_width / 2 - 4, top, top + min(240, width * 0.6))
    middle, below = (plot.left + plot.right) / 2, plot.bottom + 24
    x_title = Text(middle, below, chart.x.label, LABEL_SIZE, "middle", "top", width - 60, bold=True)
    shapes += [y_title, x_title, *_grid(plot)]
    for series in chart.series:
        shapes += _bins(series, plot) if isinstance(series, Histogram) else []
    for index, series in enumerate(chart.series):
        shapes += _curve(series, index, plot) if isinstance(series, Series) else []
    for index, reference in enumerate(chart.references):
        shapes += _reference(reference, index, plot)
    return Drawing(chart.title, width, below + text_height(x_title) + 2, shapes)


def _extent(chart: LineChart) -> tuple[list[float], list[float]]:
    xs = [line.x for line in chart.references if line.x is not None]
    ys = [line.y for line in chart.references if line.y is not None]
    for series in chart.series:
        if isinstance(series, Histogram):
            xs += series.edges
            ys += [0, *series.heights]
        else:
            xs += [x for x, _ in series.points]
            ys += [y for _, y in series.points if y is not None]
            ys += [limit for limits in series.band for limit in limits or ()]
    return xs, ys


def _grid(plot: Plot) -> Iterator[Shape]:
    for value, label in plot.y.ticks:
        y = plot.y.at(value, plot.bottom, plot.top)
        yield Line([(plot.left, y), (plot.right, y)], colours.RULE, 0.6)
        yield Text(plot.left - 6, y, label, LABEL_SIZE, "end", colour=colours.MUTED)
    for value, label in plot.x.ticks:
        x = plot.x.at(value, plot.left, plot.right)
        yield Line(
            [(x, plot.top if plot.x.log else plot.bottom), (x, plot.bottom + 4)], colours.RULE
        )
        yield Text(x, plot.bottom + 6, label, LABEL_SIZE, "middle", "top", colour=colours.MUTED)
    yield Line([(plot.left, plot.bottom), (plot.right, plot.bottom)], colours.MUTED)


def _stroke(series: Series, index: int, points: list[Point]) -> Line:
    dash = DASHES[index % len(DASHES)] or ((5, 4) if series.style == "dashed" else ())
    colour = STROKES[index % len(STROKES)]
    return Line(points, colour, 1.3 if series.style == "dashed" else 2, dash)


def _dot(index: int, x: float, y: float) -> Shape:
    colour = STROKES[index % len(STROKES)]
    fill = colour if index % 4 in {0, 3} else colours.WHITE
    if index % 2:
        return Rect(x - 2.8, y - 2.8, 5.6, 5.6, fill, colour)
    return Circle(x, y, 3, fill, colour)


def _key(series: Series | Histogram, index: int) -> list[Shape]:
    if isinstance(series, Histogram):
        return swatch(colours.BLUES[1])
    if series.style == "points":
        return [_dot(index, 11, 0)]
    return [_stroke(series, index, [(0, 0), (18, 0)])]


def _bins(histogram: Histogram, plot: Plot) -> Iterator[Shape]:
    for (start, end), height in zip(pairwise(histogram.edges), histogram.heights, strict=True):
        if drawable(height):
            (left, top), (right, bottom) = plot.at(start, height), plot.at(end, 0)
            yield Rect(left, top, right - left, bottom - top, colours.BLUES[1], colours.WHITE)


def _curve(series: Series, index: int, plot: Plot) -> Iterator[Shape]:
    colour = STROKES[index % len(STROKES)]
    entries = zip(series.points, series.band or [None] * len(series.points), strict=True)
    for placeable, run in groupby(entries, key=lambda entry: plot.can_place(*entry[0])):
        if not placeable:
            continue
        stretch = [(x, y, limits) for (x, y), limits in run if y is not None]
        lows, highs = (
            [plot.at(x, limits[side]) for x, _, limits in stretch if limits] for side in (0, 1)
        )
        if series.style == "points" or len(stretch) == 1:
            yield from (Line(ends, colour) for ends in zip(lows, highs, strict=True))
            yield from (_dot(index, *plot.at(x, y)) for x, y, _ in stretch if _within(plot, x, y))
            continue
        path = [(x, y) for x, y, _ in stretch]
        if series.style == "steps":
            lows, highs, path = _stepped(lows), _stepped(highs), _stepped(path)
        if lows:
            yield Polygon([*lows, *reversed(highs)], colour, None, opacity=0.16)
        yield from (_stroke(series, index, part) for part in _clipped(path, plot))


def _stepped(points: list[Point]) -> list[Point]:
    steps = points[:1]
    for (before, _), (x, y) in pairwise(points):
        steps += [(before, y), (x, y)]
    return steps


def _within(plot: Plot, x: float, y: float) -> bool:
    return plot.x.low <= x <= plot.x.high and plot.y.low <= y <= plot.y.high


def _clipped(path: list[Point], plot: Plot) -> list[list[Point]]:
    """The parts of a path inside the plot. Pinning its ends to the edge would change its slope."""
    parts: list[list[Point]] = []
    for (x0, y0), (x1, y1) in pairwise((plot.x.share(x), plot.y.share(y)) for x, y in path):
        enter, leave = 0.0, 1.0
        for start, change in ((x0, x1 - x0), (y0, y1 - y0)):
            if change:
                first, last = sorted((-start / change, (1 - start) / change))
                enter, leave = max(enter, first), min(leave, last)
            elif not -1e-9 <= start <= 1 + 1e-9:
                leave = -1
        if enter > leave:
            continue
        begin, end = (
            (
                plot.left + (x0 + (x1 - x0) * t) * (plot.right - plot.left),
                plot.bottom + (y0 + (y1 - y0) * t) * (plot.top - plot.bottom),
            )
            for t in (enter, leave)
        )
        if not parts or enter > 1e-9:
            parts.append([begin])
        parts[-1].append(end)
    return parts


def _reference(reference: Reference, index: int, plot: Plot) -> Iterator[Shape]:
    if reference.y is not None:
        y = plot.y.at(reference.y, plot.bottom, plot.top)
        yield Line([(plot.left, y), (plot.right, y)], colours.INK, dash=(3, 3))
        yield Text(plot.right - 2, y - 2, reference.label, 10, "end", "bottom")
    if reference.x is not None:
        x = plot.x.at(reference.x, plot.left, plot.right)
        yield Line([(x, plot.top), (x, plot.bottom)], colours.INK, dash=(3, 3))
        y = plot.top + 8 + 14 * index
        if x < (plot.left + plot.right) / 2:
            yield Text(x + 4, y, reference.label, 10)
        else:
            yield Text(x - 4, y, reference.label, 10, "end")
