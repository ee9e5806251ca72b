"""Scales, ticks and legends."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from analysis.blocks import Axis, Group, Rect, Shape, Text, format_number
from reports.charts.geometry import text_height
from reports.fonts import text_width

LABEL_SIZE = 11


@dataclass(frozen=True)
class Scale:
    low: float
    high: float
    ticks: Sequence[tuple[float, str]]
    log: bool = False

    def share(self, value: float) -> float:
        """0 at the low end and 1 at the high end."""
        if self.log:
            return math.log(value / self.low) / math.log(self.high / self.low)
        return (value - self.low) / (self.high - self.low)

    def at(self, value: float, start: float, end: float) -> float:
        """Where a value falls between two positions; one out of range falls on the edge."""
        return start + self.share(min(self.high, max(self.low, value))) * (end - start)

    @property
    def label_width(self) -> float:
        return widest(label for _, label in self.ticks)


def widest(labels: Iterable[str], size: float = LABEL_SIZE) -> float:
    return max((text_width(str(label), size) for label in labels), default=0)


def drawable(value: float | None, *, log: bool = False) -> bool:
    return value is not None and math.isfinite(value) and (value > 0 or not log)


def round_step(rough: float) -> float:
    """The smallest of 1, 2 and 5 times a power of ten that is at least `rough`."""
    power = 10.0 ** math.floor(math.log10(rough))
    return next(power * n for n in (1, 2, 5, 10) if power * n >= rough * (1 - 1e-9))


def make_scale(
    axis: Axis, values: Iterable[float], *, ticks: int = 5, tight: bool = False
) -> Scale:
    """A scale with round ticks, which unless `tight` also ends on them."""
    known = [value for value in values if drawable(value, log=axis.log)] or [1]
    low = min(known) if axis.low is None else axis.low
    high = max(low, *known) if axis.high is None else axis.high
    if axis.log:
        return _log_scale(low if low > 0 else min(known), high, ticks)
    if high <= low:
        low, high = (low - 1, low + 1) if tight else (min(low, 0), max(low, 0) or float(low == 0))
    step = round_step((high - low) / ticks)
    if axis.format.endswith("d"):
        step = max(step, 1)
    if not tight:
        low = math.floor(low / step + 1e-9) * step if axis.low is None else low
        high = math.ceil(high / step - 1e-9) * step if axis.high is None else high
    marks = range(math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) + 1)
    format = _tick_format(axis.format, step)
    return Scale(low, high, [(n * step, format_number(n * step, format)) for n in marks])


def _tick_format(format: str, step: float) -> str:
    """Ticks are round, so they need the decimals of their step and no more."""
    decimals = -math.floor(math.log10(step) + 1e-9)
    if format.endswith("d"):
        return format
    if format.endswith("%"):
        return f".{max(decimals - 2, 0)}%"
    return f",.{max(decimals, 0)}f" if -7 < decimals < 6 else ".3g"


def _log_scale(low: float, high: float, ticks: int) -> Scale:
    first = math.floor(math.log10(low) + 1e-9)
    last = max(math.ceil(math.log10(max(high, low)) - 1e-9), first + 1)
    powers = range(first, last + 1, math.ceil((last - first) / (ticks + 3)))
    format = ",g" if first >= -3 and last <= 5 else ".0e"
    marks = [(10.0**power, format_number(10.0**power, format)) for power in powers]
    return Scale(10.0**first, 10.0**last, marks, log=True)


def swatch(fill: str, stroke: str | None = None) -> list[Shape]:
    return [Rect(4, -5, 14, 10, fill=fill, stroke=stroke)]


def legend(
    entries: Sequence[tuple[str, Sequence[Shape]]], width: float
) -> tuple[list[Shape], float]:
    """Rows of (name, key) and their height. A key is drawn from x = 0 to 18, about y = 0."""
    shapes: list[Shape] = []
    x = y = row_height = 0.0
    for name, key in entries:
        label = Text(23, -7, name, LABEL_SIZE, valign="top", width=width - 24)
        needed = 23 + widest([name])
        if x and x + needed > width:
            x, y, row_height = 0, y + row_height, 0
        shapes.append(Group([*key, label], x=x, y=y + 8))
        x += needed + 12
        row_height = max(row_height, text_height(label) + 4)
    return shapes, y + row_height + 4 if entries else 0
