import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from accidents.parsing import ParseError, parse_latitude, parse_longitude, parse_position


@pytest.mark.parametrize(
    "cell",
    [
        *(23.225, "23.225", "23,225", "23.225° N", "N23.225", "+23.225", "2.3225E+01", "২৩.২২৫"),
        *("23° 13.5' N", "23 13.5", "23-13,5N", "23°13'.5N", "23º13.5’", "23 deg 13.5 min North"),
        *("23°13'30\"N", "23°13′30″", "23:13:30", "23° 13' 30'' N", "২৩°১৩′৩০″ উত্তর"),
        "২৩ ডিগ্রি ১৩.৫ মিনিট",
    ],
)
def test_the_ways_of_writing_one_latitude_agree(cell):
    assert parse_latitude(cell) == pytest.approx(23.225)


def test_south_and_west_are_negative_even_within_the_first_degree():
    assert parse_latitude("0° 30' S") == parse_latitude("-0 30") == -0.5
    assert parse_longitude("176°15'W") == parse_longitude("−176.25") == -176.25


@pytest.mark.parametrize(
    "cell",
    ["90.5", "23 E", "23° 60'", "23.5° 10'", "-23 N", "23.13.30", "2313.5", "-37. 658", '23° 30"'],
)
def test_an_impossible_or_doubtful_latitude_is_refused(cell):
    with pytest.raises(ParseError, match="not a latitude"):
        parse_latitude(cell)


@pytest.mark.parametrize("cell", ["180.5", "90 N", "Chandpur"])
def test_an_impossible_longitude_is_refused(cell):
    with pytest.raises(ParseError, match="not a longitude"):
        parse_longitude(cell)


@pytest.mark.parametrize(
    "cell",
    [
        *("23.25, 90.5", "23.25,90.5", "(23.25 90.5)", "23,25; 90,5", "23,25 90,5", "23 15 90 30"),
        *("23°15'N 90°30'E", "23°15'N90°30'E", "N23 15 E90 30", "90°30'E, 23°15'N", "২৩.২৫, ৯০.৫"),
    ],
)
def test_a_position_is_read_from_one_cell(cell):
    assert parse_position(cell) == (23.25, 90.5)


@pytest.mark.parametrize(
    "cell", ["23.25", "23,25", "23 15.5", "23 15 30", "23N 24N", "90.5, 23.25", "23°15' N"]
)
def test_half_a_position_or_a_swapped_one_is_refused(cell):
    with pytest.raises(ParseError, match="a latitude and a longitude"):
        parse_position(cell)


@settings(derandomize=True, deadline=None)
@given(st.integers(-53_999, 53_999), st.integers(-107_999, 107_999))
def test_any_position_to_a_tenth_of_a_minute_reads_back(north_tenths, east_tenths):
    def spellings(tenths, hemispheres):
        degrees, rest = divmod(abs(tenths), 600)
        side = hemispheres[tenths < 0]
        return (
            f"{tenths / 600:.7f}",
            f"{degrees}° {rest / 10}' {side}",
            f"{side} {degrees:02} {rest // 10:02} {rest % 10 * 6:02}",
        )

    expected = pytest.approx((north_tenths / 600, east_tenths / 600), abs=1e-7)
    for north, east in zip(
        spellings(north_tenths, "NS"), spellings(east_tenths, "EW"), strict=True
    ):
        assert (parse_latitude(north), parse_longitude(east)) == expected
        assert parse_position(f"{north}, {east}") == expected
