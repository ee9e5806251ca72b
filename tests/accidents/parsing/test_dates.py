from datetime import UTC, date, datetime, time

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from accidents.dates import PartialDate
from accidents.parsing import DateOrder, ParseError, find_date_order, parse_date, parse_time_in_date

BANGLA_DIGITS = str.maketrans("0123456789", "০১২৩৪৫৬৭৮৯")
DAYS = st.dates(date(1950, 1, 1), date(2025, 12, 31))


@pytest.mark.parametrize(
    "cell",
    [
        *("7/11/1997", "07.11.97", "7-11-1997", " 7 / 11 / 1997 ", "7 11 1997", "7.11.1997."),
        *("7 Nov 1997", "07-NOV-97", "7th of November, 1997", "Nov. 7, 1997", "07Nov1997"),
        *("Friday, 7 November 1997", "7\u00a0Nov\u00a01997", "7–11–1997", "1997 Nov 7"),
        *("1997-11-07", "1997/11/7", "19971107", "1997-11-07 00:00:00", "1997-11-07T23:30"),
        *("7/11/1997 2:30 PM", "০৭/১১/১৯৯৭", "৭ নভেম্বর ১৯৯৭", "৭ই নভেম্বর, ১৯৯৭ ইং"),
        *("০৭-১১-১৯৯৭খ্রিঃ", "৭ নভেম্বর ১৯৯৭ রাত ১০টা", date(1997, 11, 7)),
        datetime.fromisoformat("1997-11-07 23:30:00.5"),
    ],
)
def test_the_ways_of_writing_one_day_agree(cell):
    assert parse_date(cell) == PartialDate(1997, 11, 7)


@pytest.mark.parametrize(
    "cell", ["1997-11", "11/1997", "11.1997", "11/97", "Nov 1997", "Nov-97", "নভেম্বর ১৯৯৭"]
)
def test_a_month_alone_gets_no_day(cell):
    assert parse_date(cell) == PartialDate(1997, 11)


@pytest.mark.parametrize("cell", ["1989", "1989.0", "1989,0", 1989, 1989.0, "১৯৮৯", "১৯৮৯ সাল"])
def test_a_year_alone_gets_no_month(cell):
    assert parse_date(cell) == PartialDate(1989)


@pytest.mark.parametrize("ya", ["\u09df", "\u09af\u09bc"])
def test_both_encodings_of_a_bangla_month_are_read(ya):
    assert parse_date(f"২১শে ফেব্রু{ya}ারি ২০০৫") == PartialDate(2005, 2, 21)


@pytest.mark.parametrize(
    ("cell", "reason"),
    [
        ("11/25/1997", "Type the day first"),
        ("31/11/1997", "not in the calendar"),
        ("29/2/1997", "not in the calendar"),
        ("0/11/1997", "not in the calendar"),
        ("1997-00", "not in the calendar"),
        ("1997-13-01T10:00Z", "not in the calendar"),
        ("7/11/49", "century"),
        ("7/11/1404", "Gregorian"),
        ("2010/11", "fiscal year"),
        (35741, "day number"),
        ("7/11/1997 25:00", "not a time"),
        *((cell, "not a date") for cell in ("7/11", "Nov-07", "7 Nov", "1989.5", "7/11/997")),
        *((cell, "not a date") for cell in ("7-8 Nov 1997", "1997-1998", "সাল", True, "97")),
    ],
)
def test_a_doubtful_date_is_refused_with_its_reason(cell, reason):
    with pytest.raises(ParseError, match=reason):
        parse_date(cell)


def test_month_first_changes_only_dates_that_could_be_either():
    for cell in ("11/7/1997", "1997-11-07", "7 Nov 1997", date(1997, 11, 7)):
        assert parse_date(cell, DateOrder.MONTH_FIRST) == PartialDate(1997, 11, 7)
    with pytest.raises(ParseError, match="Type the month first"):
        parse_date("25/11/1997", DateOrder.MONTH_FIRST)


@pytest.mark.parametrize("cell", ["2020-12-31T19:30Z", datetime(2020, 12, 31, 19, 30, tzinfo=UTC)])
def test_a_moment_with_a_time_zone_gets_its_date_in_bangladesh(cell):
    assert parse_date(cell) == PartialDate(2021, 1, 1)
    assert parse_time_in_date(cell) == time(1, 30)


def test_a_date_cell_gives_its_time_unless_that_is_midnight():
    assert parse_time_in_date("7/11/1997 2:30 pm") == time(14, 30)
    assert parse_time_in_date("1997-11-07 00:00:00") is None
    assert parse_time_in_date("7/11/1997") is None


@pytest.mark.parametrize(
    ("cells", "order"),
    [
        (["7/11/1997", "1/2/2003", None, "1997-11-25"], DateOrder.DAY_FIRST),
        (["7/11/1997", "২৫/১১/১৯৯৭"], DateOrder.DAY_FIRST),
        (["7/11/1997", "11/25/97 10:00", "25 Nov 1997"], DateOrder.MONTH_FIRST),
        (["7/11/1997", "11/52/1997", "2013-01-05"], DateOrder.DAY_FIRST),
    ],
)
def test_a_column_is_day_first_unless_it_proves_otherwise(cells, order):
    assert find_date_order(cells) == order


def test_a_column_that_mixes_orders_is_refused_with_an_example_of_each():
    with pytest.raises(ParseError, match="“25/11/1997” has the day first and “11/26/1997”"):
        find_date_order(["11/26/1997", "1/1/1997", "25/11/1997"])


@settings(derandomize=True, deadline=None)
@given(DAYS)
def test_any_day_reads_back_from_every_format(day):
    for layout in ("%d/%m/%Y", "%d.%m.%y", "%Y-%m-%d", "%d %b %Y", "%B %d, %Y", "%a %d-%b-%y"):
        text = day.strftime(layout)
        expected = PartialDate(day.year, day.month, day.day)
        assert parse_date(text) == parse_date(text.translate(BANGLA_DIGITS)) == expected


@settings(derandomize=True, deadline=None)
@given(st.lists(DAYS), st.sampled_from(["%d/%m/%Y", "%m/%d/%Y"]))
def test_one_telling_date_settles_its_whole_column(days, layout):
    days.append(date(1997, 11, 13))
    cells = [day.strftime(layout) for day in days]
    order = find_date_order(cells)
    assert [parse_date(cell, order).isoformat() for cell in cells] == list(map(str, days))
