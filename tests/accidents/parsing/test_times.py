from datetime import datetime, time

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from accidents.parsing import ParseError, parse_time


@pytest.mark.parametrize(
    "cell",
    [
        *("14:30", "14.30", "1430", 1430, 1430.0, "1430 hrs", "14h30", "14.30.00", "14:30 LT"),
        *("2:30 pm", "2.30P.M.", "2:30:00\u202fPM", "14:30 pm", "১৪:৩০", "১৪ঃ৩০ ঘটিকা"),
        *("দুপুর ২:৩০", "বেলা ২টা ৩০ মিনিট", "দুপুর আড়াইটা", time(14, 30)),
        datetime.fromisoformat("1997-11-07 14:30"),
    ],
)
def test_the_ways_of_writing_one_time_agree(cell):
    assert parse_time(cell) == time(14, 30)


@pytest.mark.parametrize(
    ("cell", "expected"),
    [
        ("12 am", "00:00"),
        ("12:15 PM", "12:15"),
        ("noon", "12:00"),
        ("930", "09:30"),
        ("0030", "00:30"),
        ("00.25", "00:25"),
        ("21", "21:00"),
        ("রাত ১০টা", "22:00"),
        ("রাত ২টায়", "02:00"),
        ("রাত সাড়ে ১২টা", "00:30"),
        ("রাত পৌনে ১২টা", "23:45"),
        ("রাত দেড়টা", "01:30"),
        ("ভোর ৫টা", "05:00"),
        ("সকাল সোয়া ৯টা", "09:15"),
        ("সন্ধ্যা ৬.৪৫", "18:45"),
    ],
)
def test_the_part_of_the_day_settles_the_hour(cell, expected):
    assert parse_time(cell) == time.fromisoformat(expected)


@pytest.mark.parametrize(
    ("cell", "reason"),
    [
        *((cell, "morning or evening") for cell in ("9", "১০টা", "সাড়ে ১০টা", "দেড়টা")),
        *((cell, "part of the day") for cell in ("14:30 am", "সকাল ২টা")),
        *((cell, "not a time") for cell in ("24:00", "14:60", "14.3", "night", "9-10 pm", "45")),
        *((cell, "not a time") for cell in (0.25, "0.25", 0, "14:30 UTC")),
    ],
)
def test_a_doubtful_time_is_refused_with_its_reason(cell, reason):
    with pytest.raises(ParseError, match=reason):
        parse_time(cell)


@settings(derandomize=True, deadline=None)
@given(st.builds(time, st.integers(0, 23), st.integers(0, 59)))
def test_any_time_reads_back_from_every_format(moment):
    for layout in ("%H:%M", "%H.%M", "%H%M", "%I:%M %p", "%I.%M.%S%p"):
        assert parse_time(moment.strftime(layout)) == moment
