"""Lay a chart out as a drawing, which `svg` and `reports.pdf` then paint alike."""

from analysis.blocks import BarChart, Drawing, LineChart, Map, Picture
from reports.charts.bars import lay_out_bars
from reports.charts.lines import lay_out_lines
from reports.charts.maps import lay_out_map

FULL_WIDTH = 640


def lay_out(picture: Picture, width: float = FULL_WIDTH) -> Drawing:
    """A chart at the given width. A drawing keeps its own."""
    match picture:
        case BarChart():
            return lay_out_bars(picture, width)
        case LineChart():
            return lay_out_lines(picture, width)
        case Map():
            return lay_out_map(picture, width)
    return picture
