"""Bar and line charts.

Every chart has a table, which a page folds under it and a workbook holds. It is made from the
chart's own numbers unless `table` gives a fuller one, which a PDF then prints too (a plain
horizontal bar chart is printed inside such a table, a bar a row).
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal

from django.utils.translation import gettext as _

from analysis.blocks.tables import Cell, Column, Row, Table


@dataclass(frozen=True)
class Bars:
    """One value a category; None is a gap. `intervals` (low, high) and `links` run alongside."""

    name: str
    values: Sequence[float | None]
    intervals: Sequence[tuple[float, float] | None] = ()
    links: Sequence[str] = ()
    #: Whether each value is a lower bound.
    at_least: Sequence[bool] = ()


@dataclass(frozen=True)
class BarChart:
    """Bars from zero, grouped when there are several series. Long names read best horizontally."""

    title: str
    categories: Sequence[str]
    series: Sequence[Bars]
    horizontal: bool = False
    format: str = ",d"
    category_label: str = ""
    note: str = ""
    table: Table | None = None

    def __post_init__(self) -> None:
        for bars in self.series:
            lengths = {len(bars.values), *(len(x) for x in (bars.intervals, bars.links) if x)}
            if lengths != {len(self.categories)}:
                raise ValueError(f"{bars.name!r} in {self.title!r} needs one entry a category.")

    def as_table(self) -> Table:
        columns = [Column(self.category_label or _("Category"))]
        rows: list[list[Cell]] = [[Cell(category)] for category in self.categories]
        for bars in self.series:
            columns.append(Column(bars.name, self.format))
            for index, row in enumerate(rows):
                row.append(Cell(bars.values[index], bars.links[index] if bars.links else ""))
            if bars.intervals:
                columns += _limit_columns(".1f" if self.format.endswith("d") else self.format)
                for row, interval in zip(rows, bars.intervals, strict=True):
                    row += [Cell(limit) for limit in interval or (None, None)]
        return Table(self.title, columns, rows, note=self.note)


@dataclass(frozen=True)
class Axis:
    """Its range follows the data unless `low` or `high` is set. Years want the format "d"."""

    label: str
    format: str = ",g"
    log: bool = False
    low: float | None = None
    high: float | None = None


@dataclass(frozen=True)
class Series:
    """Points (x, y); a y of None breaks the line. `band` is a (low, high) for each point.

    "steps" holds each y back to the previous x, as an exceedance (F-N) curve does.
    """

    name: str
    points: Sequence[tuple[float, float | None]]
    style: Literal["line", "dashed", "steps", "points"] = "line"
    band: Sequence[tuple[float, float] | None] = ()


@dataclass(frozen=True)
class Histogram:
    """Touching bars, with one more edge than heights. Add a `Series` for the fitted curve."""

    name: str
    edges: Sequence[float]
    heights: Sequence[float]


@dataclass(frozen=True)
class Reference:
    """A labelled line across the plot, at one x or at one y."""

    label: str
    x: float | None = None
    y: float | None = None


@dataclass(frozen=True)
class LineChart:
    """Lines, points and histograms on two numeric axes. A log axis leaves out values <= 0."""

    title: str
    series: Sequence[Series | Histogram]
    x: Axis
    y: Axis
    references: Sequence[Reference] = ()
    note: str = ""
    table: Table | None = None

    def as_table(self) -> Table:
        banded = any(isinstance(series, Series) and series.band for series in self.series)
        columns = [
            Column(_("Series")),
            Column(self.x.label, self.x.format),
            Column(self.y.label, self.y.format),
            *_limit_columns(self.y.format),
        ][: 5 if banded else 3]
        rows = [row[: len(columns)] for series in self.series for row in _rows(series)]
        return Table(self.title, columns, rows, note=self.note)


def _rows(series: Series | Histogram) -> list[Row]:
    if isinstance(series, Histogram):
        bins = zip(pairwise(series.edges), series.heights, strict=True)
        return [[series.name, (a + b) / 2, height, None, None] for (a, b), height in bins]
    band = series.band or [None] * len(series.points)
    return [
        [series.name, x, y, *(limits or (None, None))]
        for (x, y), limits in zip(series.points, band, strict=True)
    ]


def _limit_columns(format: str) -> list[Column]:
    return [Column(_("Lower limit"), format), Column(_("Upper limit"), format)]
