"""A report does not contradict itself, say a thing twice or remark on nothing."""

import datetime

import pytest

from accidents.models import Accident, District
from accidents.selection import Selection
from analysis.blocks import Map, table_of
from reports import descriptions, monthly
from reports.yearly import Imprint, write_report
from tests.factories import make_accepted

pytestmark = pytest.mark.django_db


@pytest.mark.parametrize(
    ("place", "printed"),
    [
        ("Mehendiganj, Barisal", "Mehendiganj, Barisal"),
        ("বরিশালের হিজলা", "বরিশালের হিজলা"),
        ("Mehendiganj", "Mehendiganj, Barishal"),
    ],
)
def test_a_district_is_added_only_to_words_that_do_not_name_it(place, printed):
    accident = Accident(place=place, district=District.objects.get(slug="barishal"))
    assert descriptions.place_of(accident) == printed


def test_a_headline_does_not_call_an_accident_other():
    accident = Accident(year=2021, type="other", deaths=17)
    assert descriptions.headline(accident) == "2021: accident of another type, 17 dead"


def test_the_annexes_agree_with_the_first_part():
    # Of the press list's nine accidents of 2021, only the two at Mongla share a stretch.
    Accident.objects.filter(year=2021).update(river="")
    blocks = write_report(Selection(["press"], 2021, 2021), Imprint()).document.blocks
    tables = {table.title: table for block in blocks if (table := table_of(block))}
    spots = tables["Black spots: the stretches with the most accidents"]
    assert [row[0] for row in spots.rows] == ["Pasur at Mongla, Bagerhat"]
    filled = tables["Fields of the accident (records: 9)"]
    assert ["River", 9, 1] in filled.rows
    assert "River;" not in filled.note
    assert not any("not shaded" in block.note for block in blocks if isinstance(block, Map))


@pytest.mark.parametrize(("injured", "is_said"), [(None, True), (3, False)])
def test_a_monthly_return_says_when_a_mean_is_of_fewer_years(injured, is_said):
    for year in (2020, 2021):
        make_accepted(date=f"{year}-03-04", deaths=1, missing=0, injured=injured)
    document = monthly.write_return(Selection(["department"]), datetime.date(2021, 3, 1))
    text = " ".join(str(getattr(block, "text", "")) for block in document.blocks)
    assert ("A mean leaves out each year" in text) is is_said
