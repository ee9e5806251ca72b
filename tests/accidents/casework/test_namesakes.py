"""People who share a name, or have none, keep their own details and their own compensation."""

import pytest
from django.core.exceptions import ValidationError
from django.urls import reverse

from accidents.casework.models import Compensation
from accidents.casework.people_lists import join, pasted_sheet, read_people
from accidents.casework.rules import payment_warnings
from accidents.duplicates.services import merge, unmerge
from accidents.models import Person
from tests.accidents.casework.cases import accepted_fire, add, body


def dead(name="", **details):
    return Person(name=name, outcome="dead", **details)


def paid_fire(clerk, reviewer, people, paid):
    fire = accepted_fire(clerk, reviewer, parts=people)
    terms = {"authority": body("trust-fund"), "purpose": "death", "paid_tk": 150_000}
    add(fire, clerk, *(Compensation(person=people[at], **terms) for at in paid))
    return fire


def test_a_merge_keeps_the_payments_of_two_namesakes(clerk, reviewer):
    kept = paid_fire(clerk, reviewer, [dead("Karim", age=41), dead("Karim", age=8)], paid=[0])
    other = paid_fire(clerk, reviewer, [dead("Karim", age=8, kin_name="Salma")], paid=[0])

    merge(other, into=kept, by=reviewer, reason="Same fire")
    assert list(kept.people.values_list("age", "kin_name")) == [(41, ""), (8, "Salma")]
    assert [entry.person.age for entry in kept.compensations.all()] == [41, 8]

    unmerge(other, by=reviewer, reason="Two fires")
    assert [entry.person.age for entry in kept.compensations.all()] == [41]


@pytest.mark.parametrize(
    ("ours", "theirs", "count"),
    [
        ({"body_number": "B-7"}, {"body_number": "b 7", "name": "Karim"}, 1),
        ({"body_number": "B-7"}, {"body_number": "B-8"}, 2),
        ({}, {}, 1),
    ],
)
def test_a_merge_knows_a_body_by_its_number(clerk, reviewer, ours, theirs, count):
    kept = paid_fire(clerk, reviewer, [dead(**ours)], paid=[0])
    other = paid_fire(clerk, reviewer, [dead(**theirs)], paid=[0])
    merge(other, into=kept, by=reviewer, reason="Same fire")
    assert (kept.people.count(), kept.compensations.count()) == (count, count)


def test_a_list_sent_back_in_another_order_leaves_the_number_with_the_body(clerk, reviewer, api_of):
    fire = paid_fire(clerk, reviewer, [dead(body_number="B-7"), Person(outcome="missing")], [0])
    people = [{"outcome": "missing"}, {"outcome": "dead"}]
    change = {"version": fire.version, "reason": "Sorted", "people": people}
    assert (
        api_of(reviewer).patch(reverse("api:accident", args=[fire.pk]), change).status_code == 200
    )
    victim = fire.compensations.get().person
    assert (victim.outcome, victim.body_number) == ("dead", "B-7")


def test_a_title_does_not_hide_a_double_payment():
    people = [dead("Md. Abdul Karim"), dead("আব্দুল করিম"), dead("Abdul Jalil")]
    entries = [Compensation(person=person, authority_id=1, purpose="death") for person in people]
    assert [entry.person for entry, *_rest in payment_warnings(entries)] == [people[1]]


def test_naming_a_body_does_not_leave_somebody_both_dead_and_missing():
    listed = [Person(pk=1, name="Rahima", outcome="missing"), dead(pk=2, body_number="7")]
    lines = read_people(pasted_sheet("Name\tBody no\nRahima\t7"))
    with pytest.raises(ValidationError, match="Line 2: Rahima is listed as missing"):
        join(lines, listed, changes_outcomes=True)
