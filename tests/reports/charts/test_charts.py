import math
from xml.etree import ElementTree

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from analysis.blocks import (
    Area,
    Axis,
    BarChart,
    Bars,
    Circle,
    Group,
    Histogram,
    Line,
    LineChart,
    Map,
    Marker,
    Polygon,
    Rect,
    Series,
    Text,
    colours,
)
from reports.charts import lay_out, svg
from reports.charts.geometry import set_text
from reports.fonts import text_width

SQUARE = [[(90, 23), (91, 23), (91, 24), (90, 24)]]


def find(shapes, kind):
    for shape in shapes:
        if isinstance(shape, kind):
            yield shape
        if isinstance(shape, Group):
            yield from find(shape.shapes, kind)


def shapes_of(picture, kind):
    return list(find(lay_out(picture).shapes, kind))


def curves(chart):
    return [line.points for line in shapes_of(chart, Line) if line.width == 2]


@pytest.mark.parametrize(("horizontal", "side"), [(True, "width"), (False, "height")])
def test_bars_are_in_proportion_from_zero(horizontal, side):
    chart = BarChart("Types", ["a", "b"], [Bars("n", [90, 30])], horizontal=horizontal)
    large, small = (getattr(bar, side) for bar in shapes_of(chart, Rect))
    assert large == pytest.approx(3 * small)


def test_a_gap_is_marked_and_a_zero_is_not():
    def texts(value):
        chart = BarChart("Years", ["a", "b"], [Bars("n", [5, value])])
        return [text.text for text in shapes_of(chart, Text)]

    assert "No data" in texts(None)
    assert "No data" not in texts(0)


def test_a_power_law_is_straight_on_log_axes_and_zero_is_left_out():
    points = [(1, 1), (10, 0.1), (100, 0.01), (1000, 0)]
    chart = LineChart("F-N", [Series("s", points)], Axis("N", log=True), Axis("F", log=True))
    (((x0, y0), (x1, y1), (x2, y2)),) = curves(chart)
    assert (x1 - x0, y1 - y0) == pytest.approx((x2 - x1, y2 - y1))


def test_an_unknown_value_breaks_a_line():
    points = [(1, 1), (2, 2), (3, None), (4, 2), (5, 1)]
    assert len(curves(LineChart("t", [Series("s", points)], Axis("x"), Axis("y")))) == 2


def test_a_line_that_leaves_the_plot_keeps_its_slope():
    series = [Series("inside", [(0, 0), (1, 1)]), Series("leaving", [(0, 0), (10, 10)])]
    chart = LineChart("t", series, Axis("x"), Axis("y", high=2))
    slopes = [(y1 - y0) / (x1 - x0) for (x0, y0), (x1, y1) in curves(chart)[-2:]]
    assert slopes[0] == pytest.approx(slopes[1])


def test_a_map_tells_zero_from_unknown_and_shades_more_darker():
    areas = [Area(str(value), SQUARE, value) for value in (None, 0, 1, 50)]
    unknown, zero, few, many = (area.fill for area in shapes_of(Map("m", areas), Polygon))
    assert len({unknown, zero, few, many}) == 4
    assert colours.lightness(zero) > colours.lightness(few) > colours.lightness(many)


def test_a_map_has_north_up_and_true_proportions():
    corners = [Marker((10, 59.5)), Marker((12, 59.5)), Marker((10, 60.5))]
    origin, east, north = shapes_of(Map("m", markers=corners), Circle)
    # At 60 degrees north, two degrees of longitude are as long as one of latitude.
    assert east.x - origin.x == pytest.approx(origin.y - north.y)


def test_text_too_long_for_its_box_ends_in_an_ellipsis():
    size, _, lines = set_text(Text(0, 0, "word " * 50, 10, width=80, height=26))
    assert len(lines) == 2
    assert lines[-1][0].endswith("…")
    assert all(text_width(line, size) <= 80 for line, _ in lines)


numbers = st.one_of(
    st.none(),
    st.sampled_from([0, math.inf, math.nan]),
    st.integers(-(10**6), 10**9),
    st.floats(1e-12, 1e6),
)


@settings(max_examples=40, deadline=None, derandomize=True)
@given(st.lists(numbers, max_size=5), st.text(max_size=20), st.booleans(), st.booleans())
def test_any_numbers_and_any_text_give_well_formed_svg(values, name, horizontal, log):
    points = list(enumerate(values))
    for picture in (
        BarChart(name, [name] * len(values), [Bars(name, values)], horizontal, ".3g"),
        LineChart(name, [Series(name, points)], Axis(name, log=log), Axis(name, log=log)),
        LineChart(name, [Histogram(name, [0, 1], [0])], Axis(name), Axis(name, log=log)),
        Map(name, [Area(name, SQUARE, value) for value in values], value_label=name),
    ):
        for element in ElementTree.fromstring(svg.render(picture)).iter():
            geometry = "".join(element.get(key, "") for key in ("d", "x", "y", "width", "height"))
            assert "nan" not in geometry
            assert "inf" not in geometry
