from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from accidents import parsing
from accidents.parsing import ParseError, is_unknown

READERS = [getattr(parsing, name) for name in parsing.__all__ if name.startswith("parse_")]
UNKNOWN = [
    *(None, float("nan"), "", " \u00a0", "-", "--", "—", "?", "N/A", "n.a.", "NA", "#N/A"),
    *("NULL", "<Null>", "n.i.", "Unknown", "not known", "অজানা", "জানা যায়নি", "তথ্য নেই"),
]
PIECES = [
    *"0123456789০৭²٣ .,:/-+°'\"()xtzensw",
    *("00", "1997", "1997-11-07", "e99", "nov", "pm", "ft", "টা", "রাত ", "সাল", "about "),
]


@pytest.mark.parametrize("reader", READERS)
def test_every_reader_takes_the_ways_of_saying_unknown_as_none(reader):
    assert [reader(cell) for cell in UNKNOWN] == [None] * len(UNKNOWN)


@pytest.mark.parametrize("cell", [0, 0.0, "0", "nil", "Nina", "#REF!", "x" * 500])
def test_zero_and_other_text_are_not_unknown(cell):
    assert not is_unknown(cell)


@pytest.mark.parametrize("reader", READERS)
def test_a_very_long_cell_is_refused_in_a_short_message(reader):
    with pytest.raises(ParseError, match="too long") as error:
        reader("9" * 100_000)
    assert len(str(error.value)) < 120


def test_a_message_quotes_the_cell_as_it_was_typed():
    with pytest.raises(ParseError, match=r"“১২ Dead %\(x\)s”"):
        parsing.parse_count("১২ Dead %(x)s")


@settings(derandomize=True, max_examples=400, deadline=None)
@given(st.lists(st.sampled_from(PIECES), max_size=10).map("".join) | st.floats() | st.text())
def test_no_cell_raises_anything_but_a_parse_error(cell):
    for reader in READERS:
        with suppress(ParseError):
            assert reader(cell) is not None or is_unknown(cell) or "in_date" in reader.__name__
