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


@pytest.mark.parametrize("cell", ["about 50", "Approx. 50", "~50", "50 (approx)", "প্রায় ৫০ জন"])
def test_about_is_approximate(cell):
    assert parse_count(cell) == Count(50, approximate=True)


@pytest.mark.parametrize("cell", ["at least 50", "50 or more", ">=50", "≥50", "অন্তত ৫০ জন"])
def test_at_least_is_a_lower_limit(cell):
    assert parse_count(cell) == Count(50, at_least=True)


@pytest.mark.parametrize(
    "cell",
    ["50+", "50 +", ">50", "over fifty", "৫০+ জন", "৫০ জনের বেশি", "৫০ এর অধিক", "অর্ধশতাধিক"],
)
def test_more_than_is_both(cell):
    assert parse_count(cell) == Count(50, approximate=True, at_least=True)


@pytest.mark.parametrize(
    ("cell", "count"),
    [
        *((cell, Count(2)) for cell in ("০২ (দুই) জন", "০২(দুই)জন", "২ জন (দুই)", "দুইজন", "2 (two)")),
        *((cell, Count(0)) for cell in ("no deaths", "কেউ না", "হতাহত নেই", "0 (nil)")),
        ("Twenty-five persons", Count(25)),
        ("one hundred and five", Count(105)),
        ("১১৯ (একশত উনিশ) জন", Count(119)),
        ("৪৯ (ঊনপঞ্চাশ)", Count(49)),
        ("৯৯ (নিরানব্বই)", Count(99)),
        ("দুই শতাধিক", Count(200, approximate=True, at_least=True)),
    ],
)
def test_a_count_in_words_is_read(cell, count):
    assert parse_count(cell) == count


@pytest.mark.parametrize(
    ("cell", "reason"),
    [
        *((cell, "two numbers") for cell in ("50-60", "50 to 60", "৫০–৬০", "3/4")),
        *((cell, "whole number") for cell in ("-3", "2.5", 1.234, "many", "2+3", "9999999", True)),
        *((cell, "two numbers") for cell in ("০২ (তিন) জন", "5 (2)")),
        ("5 (two children)", "not a count"),
        (2**31, "from 0 to 100,000"),
        ("1.200", "could be 1200"),
    ],
)
def test_a_doubtful_count_is_refused_with_its_reason(cell, reason):
    with pytest.raises(ParseError, match=reason):
        parse_count(cell)


def test_with_a_decimal_comma_a_point_separates_thousands():
    assert parse_count("1.200", ",") == Count(1200)
