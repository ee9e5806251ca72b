import pytest
from django.core.exceptions import ValidationError

from accidents.casework.people_lists import join, pasted_sheet, read_people
from accidents.models import Person


def read(*lines, **options):
    return read_people(pasted_sheet("\r\n".join(lines)), **options)


def test_a_hospitals_list_is_read_in_bangla_under_its_title():
    lines = read(
        "সদর হাসপাতাল",
        "ক্রমিক\tনাম\tবয়স\tলিঙ্গ\tঅবস্থা\tলাশ নং\tমোবাইল",
        "১\tরহিম, পিতা করিম\t৩৫ বছর\tপুরুষ\tআহত\t\t1711000000",
        "২\tঅজ্ঞাত\t-\tF\tমৃত\tB-7",
    )
    assert lines == [
        (
            3,
            {"name": "রহিম, পিতা করিম", "age": 35, "gender": "male", "outcome": "injured"}
            | {"telephone": "01711000000"},
        ),
        (4, {"gender": "female", "outcome": "dead", "body_number": "B-7"}),
    ]


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        (["Karim\t30"], "Put a heading above each column"),
        (["Name\tWard", "Karim\t3"], "“Ward” is not known"),
        (["Name\tAge", "Karim\t6 months"], "Line 2: Age in years"),
        (["Name\tAge", "Karim\t300"], "Line 2: Age in years"),
        (["Name\tStatus", "Karim\tcritical"], "“critical” is not one of the choices"),
        (["Name", "Karim\t30"], "“30” has no heading"),
        (["Name\tAge"], "no people"),
    ],
)
def test_what_cannot_be_read_is_refused_by_its_line(lines, message):
    with pytest.raises(ValidationError, match=message):
        read(*lines)


def test_a_second_list_fills_in_the_first_and_tells_namesakes_apart():
    listed = [Person(pk=1, name="Karim", age=30), Person(pk=2, name="Salma")]
    lines = read("Name\tAge\tHospital", "karim\t30\tSadar", "Karim\t8", "Salma")
    joined = join(lines, listed, changes_outcomes=False)
    assert [(p.pk, p.name, p.taken_to) for p in joined.updated] == [(1, "Karim", "Sadar")]
    assert ([person.age for person in joined.added], joined.unchanged) == ([8], 1)


def test_a_list_declares_a_missing_person_dead_only_when_asked_to():
    lines, listed = read("Name\tStatus", "Karim\tdead"), Person(pk=1, name="Karim")
    listed.outcome = "missing"
    with pytest.raises(ValidationError, match="listed already, as “Missing”"):
        join(lines, [listed], changes_outcomes=False)
    assert join(lines, [listed], changes_outcomes=True).updated[0].outcome == "dead"


@pytest.mark.parametrize(
    ("lines", "people"),
    [
        (["Name\tAge", "-\t-", "Karim\t3", "মোট\t১", "Total: 1"], [("Karim", 3)]),
        (["Name\tJob", "Karim\tpatient"], [("Karim", "patient")]),
        (["Name\tVillage", "Ali\tX", "Village\tName", "Y\tMina"], [("Ali", "X"), ("Y", "Mina")]),
        (["Name\tVillage", "Ali\tBetagi", "Mina\tঐ"], [("Ali", "Betagi"), ("Mina", "Betagi")]),
        (["1. Karim", "২। রহিমা", "3) Unidentified"], [("Karim",), ("রহিমা",), ()]),
    ],
)
def test_a_typists_habits_neither_add_nor_lose_anybody(lines, people):
    found = [values for _number, values in read(*lines)]
    assert [tuple(values.values()) for values in found] == people
    assert "Y" not in [values.get("name") for values in found]
