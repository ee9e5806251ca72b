"""Bar charts."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from django.utils.translation import gettext as _

from analysis.blocks import (
    Axis,
    BarChart,
    Drawing,
    Group,
    Line,
    Point,
    Rect,
    Shape,
    Text,
    colours,
    format_number,
)
from reports.charts.axes import LABEL_SIZE, Scale, drawable, legend, make_scale, swatch, widest
from reports.charts.geometry import text_height

PLOT_HEIGHT = 170
SLACK = 1.1  # A browser that lacks Noto Sans sets the names in a wider font.
MOST_TURNED = 12  # Up to this many categories, names that do not fit turn the chart on its side.


class Bar(NamedTuple):
    value: float | None
    interval: tuple[float, float] | None
    label: str
    colour: str
    link: str
    title: str

    @property
    def reach(self) -> list[float]:
        return [0, *(v for v in (self.value, *(self.interval or ())) if v and drawable(v))]


def lay_out_bars(chart: BarChart, width: float) -> Drawing:
    groups = [list(_bars(chart, index)) for index in range(len(chart.categories))]
    reach = [0, *(value for group in groups for bar in group for value in bar.reach)]
    scale = make_scale(Axis("", chart.format), reach, ticks=4)
    band = (width - scale.label_width - 8) / max(len(groups), 1)
    crowded = widest(word for name in chart.categories for word in name.split()) > band - 2
    horizontal = chart.horizontal or (crowded and len(groups) <= MOST_TURNED)

    entries = [(bars.name, swatch(_colour(n))) for n, bars in enumerate(chart.series)]
    entries = entries if len(entries) > 1 else []
    if not horizontal and any(_is_gap(group) for group in groups):
        entries.append((_("No data"), swatch(colours.TINT, colours.RULE)))
    key, top = legend(entries, width)
    if horizontal:
        tight = Scale(min(reach), max(reach) or float(min(reach) == 0), ())
        shapes, height = _rows(chart, groups, tight, width)
    else:
        shapes, height = _columns(chart, groups, scale, width)
    return Drawing(chart.title, width, top + height, [*key, Group(shapes, y=top)])


def _colour(index: int) -> str:
    return colours.SERIES[index % len(colours.SERIES)]


def _is_gap(group: list[Bar]) -> bool:
    return all(bar.value is None for bar in group)


def _bars(chart: BarChart, index: int) -> Iterator[Bar]:
    for number, bars in enumerate(chart.series):
        value = bars.values[index]
        label = format_number(value, chart.format) + "+" * bool(
            bars.at_least and bars.at_least[index]
        )
        yield Bar(
            value if drawable(value) else None,
            bars.intervals[index] if bars.intervals else None,
            label,
            # A whisker must show against its bar, which the darkest colour would not allow.
            colours.BLUES[2] if bars.intervals and not number else _colour(number),
            bars.links[index] if bars.links else "",
            f"{chart.categories[index]} – {bars.name}: {label}",
        )


def _whisker(start: Point, end: Point, cap: Point) -> list[Shape]:
    dx, dy = cap
    caps = [Line([(x - dx, y - dy), (x + dx, y + dy)]) for x, y in (start, end)]
    return [Line([start, end]), *caps]


def _rows(
    chart: BarChart, groups: list[list[Bar]], scale: Scale, width: float
) -> tuple[list[Shape], float]:
    """Horizontal bars, each with its value at its end, which makes an axis needless."""
    names_width = min(widest(chart.categories) * SLACK + 1, width * 0.45)
    labels_width = widest(bar.label for group in groups for bar in group) + 8
    left = names_width + 8 + (labels_width if scale.low < 0 else 0)
    right = width - labels_width
    zero = scale.at(0, left, right)
    thickness = 15 if len(chart.series) == 1 else 13
    shapes: list[Shape] = []
    y = 2.0
    for name, group in zip(chart.categories, groups, strict=True):
        label = Text(names_width, 0, name, LABEL_SIZE, anchor="end", width=names_width / SLACK)
        height = max(text_height(label), thickness * len(group)) + 9
        shapes.append(Group([label], y=y + height / 2))
        for index, bar in enumerate(group):
            middle = y + height / 2 + thickness * (index - (len(group) - 1) / 2)
            ends = [scale.at(value, left, right) for value in bar.reach]
            parts: list[Shape] = []
            if bar.value:
                start, end = sorted((zero, scale.at(bar.value, left, right)))
                top = middle - thickness / 2
                parts.append(Rect(start, top, max(end - start, 1), thickness - 1, bar.colour, None))
            if bar.interval:
                low, high = (scale.at(limit, left, right) for limit in bar.interval)
                parts += _whisker((low, middle), (high, middle), (0, 3))
            if bar.value and bar.value < 0:
                parts.append(Text(min(ends) - 5, middle, bar.label, LABEL_SIZE, anchor="end"))
            else:
                parts.append(Text(max(ends) + 5, middle, bar.label, LABEL_SIZE))
            shapes.append(Group(parts, link=bar.link, title=bar.title))
        y += height
    return [*shapes, Line([(zero, 0), (zero, y)], colours.MUTED)], y + 2


def _columns(
    chart: BarChart, groups: list[list[Bar]], scale: Scale, width: float
) -> tuple[list[Shape], float]:
    left, top = scale.label_width + 8, 18
    bottom = top + PLOT_HEIGHT
    band = (width - left) / max(len(groups), 1)
    thickness = min(band * 0.76 / max(len(chart.series), 1), 56)
    room = band if len(chart.series) == 1 else thickness
    labelled = widest((bar.label for group in groups for bar in group), 10) <= room - 1
    # A value on top of a whisker would be read as the upper limit.
    labelled = labelled and not any(bars.intervals for bars in chart.series)
    zero = scale.at(0, bottom, top)
    shapes: list[Shape] = [
        Rect(left + band * index, top, band, PLOT_HEIGHT, colours.TINT, None)
        for index, group in enumerate(groups)
        if _is_gap(group)
    ]
    for value, label in scale.ticks:
        y = scale.at(value, bottom, top)
        shapes.append(Line([(left, y), (width, y)], colours.RULE, 0.6))
        shapes.append(Text(left - 6, y, label, LABEL_SIZE, anchor="end", colour=colours.MUTED))
    for position, group in enumerate(groups):
        for index, bar in enumerate(group):
            if bar.value is None:
                continue
            middle = left + band * (position + 0.5) + thickness * (index - (len(group) - 1) / 2)
            start, end = sorted((zero, scale.at(bar.value, bottom, top)))
            parts: list[Shape] = [
                Rect(middle - thickness / 2, start, thickness * 0.96, end - start, bar.colour, None)
            ]
            if bar.interval:
                low, high = (scale.at(limit, bottom, top) for limit in bar.interval)
                parts += _whisker((middle, low), (middle, high), (min(3, thickness / 3), 0))
            if labelled:
                peak = scale.at(max(bar.reach), bottom, top)
                parts.append(Text(middle, peak - 2, bar.label, 10, "middle", "bottom"))
            shapes.append(Group(parts, link=bar.link, title=bar.title))
    names = _column_names(chart, left, band, bottom + 5)
    shapes += [Line([(left, zero), (width, zero)], colours.MUTED), *names]
    return shapes, bottom + 8 + max(map(text_height, names), default=0)


def _column_names(chart: BarChart, left: float, band: float, y: float) -> list[Text]:
    """The name under each column or, in a long series such as years, under every few."""
    needed = widest(word for name in chart.categories for word in name.split())
    every = 1 if needed <= band - 2 else math.ceil((needed + 8) / band)
    count = len(chart.categories)
    return [
        Text(left + band * (index + 0.5), y, name, LABEL_SIZE, "middle", "top", band * every - 2)
        for index, name in enumerate(chart.categories)
        if index % every == 0 and (count - index - 0.5) * band >= needed / 2
    ]
