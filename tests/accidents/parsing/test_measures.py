from decimal import Decimal

import pytest

from accidents.parsing import ParseError, parse_dimensions_m, parse_length_m, parse_tonnage


@pytest.mark.parametrize(
    ("cell", "metres"),
    [
        *((cell, "32.5") for cell in ("32.5", 32.5, "32,5 m", "3.25E+01", "32.5M")),
        *((cell, "32.5") for cell in ("৩২.৫ মিটার", "32.5 mtr.")),
        *((cell, "30.48") for cell in ("100 ft", "100'", "100 Feet", "১০০ ফুট")),
        *((cell, "30.6324") for cell in ("100 ft 6 in", "100'-6\"", "100′ 6″", "১০০ ফুট ৬ ইঞ্চি")),
        *((cell, "30.5") for cell in ("100 ft (30.5 m)", "30.5 m / 100 ft")),
    ],
)
def test_a_length_is_read_as_metres(cell, metres):
    assert parse_length_m(cell) == Decimal(metres)


def test_the_columns_unit_holds_only_for_a_bare_number():
    assert parse_length_m("100", "ft") == Decimal("30.48")
    assert parse_length_m("100 m", "ft") == 100


@pytest.mark.parametrize(
    ("cell", "reason"),
    [
        *((cell, "not a length") for cell in ("-3", "< 7m", "7-9m", "3 km", "5 ft 14 in", "3/4")),
        ("100 ft (40 m)", "disagree"),
        ("1,234 m", "could be 1234"),
    ],
)
def test_a_doubtful_length_is_refused_with_its_reason(cell, reason):
    with pytest.raises(ParseError, match=reason):
        parse_length_m(cell)


@pytest.mark.parametrize("cell", ["100 x 25 x 10 ft", "100'×25'×10'", "30,48m X 7,62m X 3.0480m"])
def test_dimensions_are_read_as_metres(cell):
    assert parse_dimensions_m(cell) == (Decimal("30.48"), Decimal("7.62"), Decimal("3.048"))


@pytest.mark.parametrize("cell", ["32", "32 x", "1 x 2 x 3 x 4", "100 ft x 25 x 3 m"])
def test_doubtful_dimensions_are_refused(cell):
    with pytest.raises(ParseError):
        parse_dimensions_m(cell)


@pytest.mark.parametrize("cell", ["336,4", "336.4 GT", "Gt. 336.4", "336.4 tons", "৩৩৬.৪ টন"])
def test_a_tonnage_may_carry_its_unit(cell):
    assert parse_tonnage(cell) == Decimal("336.4")


@pytest.mark.parametrize("cell", [">300 GRT", "1200 and 300", "-5"])
def test_a_tonnage_that_is_not_one_number_is_refused(cell):
    with pytest.raises(ParseError, match="not a tonnage"):
        parse_tonnage(cell)
