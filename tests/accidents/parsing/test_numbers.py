from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from accidents.parsing import ParseError, find_decimal_mark, parse_decimal

SWAP_MARKS = str.maketrans(".,", ",.")


@pytest.mark.parametrize(
    ("cell", "expected"),
    [
        *((cell, "12.5") for cell in ("12.5", "12,5", "১২.৫", " +12.50 ", 12.5, "1.25E+01")),
        *((cell, "1234.5") for cell in ("1,234.5", "1.234,5", "1\u202f234,5", "1'234.5")),
        *((cell, "1234567") for cell in ("1,234,567", "12,34,567", "1.234.567", "1 234 567")),
        *((cell, "0.125") for cell in ("0.125", "0,125", ".125")),
        *((cell, "1.234") for cell in (1.234, Decimal("1.234"), "1.2340")),
        ("1234,567", "1234.567"),
        ("−3.5", "-3.5"),
        ("1.234E+03", "1234"),
        ("Nil", "0"),
    ],
)
def test_a_number_with_one_meaning_needs_no_decimal_mark(cell, expected):
    assert parse_decimal(cell) == Decimal(expected)


@pytest.mark.parametrize("mark", [".", ","])
def test_three_digits_after_one_separator_need_the_decimal_mark(mark):
    with pytest.raises(ParseError, match=r"Type 1234 or 1\.2340"):
        parse_decimal(f"1{mark}234")
    assert parse_decimal(f"1{mark}234", mark) == Decimal("1.234")
    assert parse_decimal(f"1{mark}234", mark.translate(SWAP_MARKS)) == 1234


def test_a_spreadsheets_own_number_ignores_the_decimal_mark():
    assert parse_decimal(1.234, ",") == Decimal("1.234")


def test_a_number_against_the_given_mark_is_refused():
    with pytest.raises(ParseError, match="decimal mark"):
        parse_decimal("12,5", ".")


@pytest.mark.parametrize(
    "cell", ["1,2,3", "12 5", "1.2.3", "1,234 567.8", "5%", "1_000", "e5", "--5", "inf", True]
)
def test_a_malformed_number_is_refused(cell):
    with pytest.raises(ParseError, match="not a number"):
        parse_decimal(cell)


@pytest.mark.parametrize(
    ("cells", "mark"),
    [
        (["1.234", "32,5 m", None], ","),
        (["1,234", "১২.৫"], "."),
        (["1,234", "1,23,456"], "."),
        (["1,234", "1.234", "12", 12.5], None),
        (["12,5", "12.5"], None),
    ],
)
def test_a_column_has_a_mark_only_when_its_text_proves_one(cells, mark):
    assert find_decimal_mark(cells) == mark


@settings(derandomize=True, deadline=None)
@given(st.integers(-(10**9), 10**9), st.integers(0, 4), st.sampled_from([",f", "f"]))
def test_any_number_is_read_right_or_refused_but_never_misread(digits, places, layout):
    number = Decimal(digits).scaleb(-places)
    with_point = format(number, layout)
    for mark, text in ((".", with_point), (",", with_point.translate(SWAP_MARKS))):
        assert parse_decimal(text, mark) == number
        if find_decimal_mark([text]) or text.lstrip("-").isdigit():
            assert parse_decimal(text) == number
        else:
            with pytest.raises(ParseError, match="could be"):
                parse_decimal(text)
