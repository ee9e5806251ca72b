import pytest

from accidents.parsing import Count, ParseError, parse_count


@pytest.mark.parametrize(
    ("cell", "value"),
    [
        *((cell, 12) for cell in ("12", "012", 12, 12.0, "12.0", "12,0", "১২ জন", "12 persons")),
        *((cell, 0) for cell in ("0", 0, "nil", "NIL", "None", "শূন্য", "নেই")),
        *((cell, 1200) for cell in ("1,200", "1 200", "১,২০০")),
    ],
)
def test_an_exact_count_is_read(cell, value):
    assert parse_count(cell) == Count(value, approximate=False)


@pytest.mark.parametrize(
    "cell",
    [
        *("50+", "50 +", "about 50", "Approx. 50", "~50", ">50", "at least 50", "50 or more"),
        *("50 (approx)", "প্রায় ৫০ জন", "৫০+ জন", "৫০ জনের বেশি", "অর্ধশতাধিক"),
    ],
)
def test_a_qualified_count_is_approximate(cell):
    assert parse_count(cell) == Count(50, approximate=True)


@pytest.mark.parametrize(
    ("cell", "reason"),
    [
        *((cell, "two numbers") for cell in ("50-60", "50 to 60", "৫০–৬০", "3/4")),
        *((cell, "whole number") for cell in ("-3", "2.5", 1.234, "many", "2+3", "9999999", True)),
        ("1.200", "could be 1200"),
    ],
)
def test_a_doubtful_count_is_refused_with_its_reason(cell, reason):
    with pytest.raises(ParseError, match=reason):
        parse_count(cell)


def test_with_a_decimal_comma_a_point_separates_thousands():
    assert parse_count("1.200", ",") == Count(1200)
