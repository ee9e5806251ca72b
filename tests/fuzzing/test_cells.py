import datetime
from contextlib import suppress

import pytest

from accidents import parsing
from tests.fuzzing.damage import damaged_text, fuzz

POSITIONS = ["23.25", "23° 15′ 30″ N", "২৩.২৫"]
SAMPLES = {
    parsing.parse_count: ["12", "about 1,200", "প্রায় ৫০", "50+", "nil"],
    parsing.parse_date: ["7/11/97", "4 April 2021", "2021-04-04 18:15", "৪ এপ্রিল ২০২১"],
    parsing.parse_decimal: ["1,234.5", "১২.৫", "-3"],
    parsing.parse_dimensions_m: ["30 x 7.5 x 2 m"],
    parsing.parse_latitude: POSITIONS,
    parsing.parse_length_m: ["30.5 m", "100 ft", "12' 6\""],
    parsing.parse_longitude: ["90.5", "90° 30.5′ E"],
    parsing.parse_position: ["23.25, 90.5", "23°15'N 90°30'E"],
    parsing.parse_time: ["18:15", "6.15 pm", "1815 hrs", "সন্ধ্যা ৬:১৫"],
    parsing.parse_tonnage: ["450", "450 GT"],
}
#: What a workbook's cell may hold besides text.
OWN_VALUES = [
    *(0, -1, 60, 0.999999999, 2958466, 10**30, 1e308, 5e-324, float("inf"), float("nan")),
    *(datetime.date.min, datetime.date.max, datetime.datetime.max, datetime.time.max),  # noqa: DTZ901
]


def damaged_cell(text, chance):
    return chance.choice(OWN_VALUES) if chance.random() < 0.1 else damaged_text(text, chance)


@pytest.mark.parametrize("parse", SAMPLES, ids=lambda parse: parse.__name__)
def test_a_damaged_cell_is_read_or_refused(parse):
    fuzz(parse, SAMPLES[parse], damaged_cell, rounds=400)


def test_a_damaged_cell_does_not_upset_the_look_at_its_column():
    def look(cell):
        for find in (parsing.find_decimal_mark, parsing.looks_like_bijoy, parsing.is_unknown):
            find(cell if find is parsing.is_unknown else [cell, "1"])
        parsing.bijoy_to_unicode(str(cell))
        with suppress(parsing.ParseError):
            parsing.parse_time_in_date(cell)
        parsing.parse_date(cell, parsing.find_date_order([cell]))

    fuzz(look, SAMPLES[parsing.parse_date], damaged_cell, rounds=400)
