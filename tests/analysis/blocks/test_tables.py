from itertools import pairwise

import pytest

from analysis.blocks import BarChart, Bars, Column, Table, colours, table_of


def test_a_row_of_the_wrong_length_is_refused():
    with pytest.raises(ValueError, match="needs 2 values, not 1"):
        Table("Legs", [Column("Leg"), Column("Ships", ",d")], [["North"]])


def test_bars_that_do_not_match_their_categories_are_refused():
    with pytest.raises(ValueError, match="one entry a category"):
        BarChart("Years", ["2020", "2021"], [Bars("Accidents", [1, 2], links=["/a"])])


def test_a_charts_table_holds_its_values_gaps_limits_and_links():
    bars = Bars("Accidents", [4, None], intervals=[(1.09, 10.24), None], links=["/a", ""])
    first, second = table_of(BarChart("Years", ["2020", "2021"], [bars])).body_cells()
    assert [cell.text for cell in first] == ["2020", "4", "1.1", "10.2"]
    assert first[1].link == "/a"
    assert [cell.value for cell in second] == ["2021", None, None, None]


def contrast(one, other):
    dark, light = sorted(colours.lightness(colour) + 0.05 for colour in (one, other))
    return light / dark


def test_neighbouring_colours_differ_in_grey_print():
    assert contrast("#000000", "#ffffff") == pytest.approx(21)
    assert min(contrast(*pair) for pair in pairwise(colours.SERIES)) > 1.7
    for ramp in (colours.BLUES, colours.HEAT):
        assert list(ramp) == sorted(ramp, key=colours.lightness, reverse=True)
        assert min(contrast(*pair) for pair in pairwise(ramp)) > 1.15


def test_text_on_a_shaded_cell_has_the_contrast_that_wcag_asks():
    assert min(contrast(fill, colours.text_on(fill)) for fill in colours.HEAT) >= 4.5
