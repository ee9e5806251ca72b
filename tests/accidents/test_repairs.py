"""The migrations that repair what release 0.1.0 stored wrongly, on rows damaged as it left them."""

from importlib import import_module

import pytest
from django.apps import apps
from django.db import connection

from accidents import display, history, services
from accidents.duplicates.services import merge, unmerge
from accidents.importing.models import Import, ImportedRecord
from accidents.models import Accident, Doubt, InvolvedVessel, Person, Vessel
from tests.factories import make_accepted

pytestmark = pytest.mark.django_db


def repair(migration):
    (step,) = import_module(f"accidents.migrations.{migration}").Migration.operations
    step.code(apps, None)


def doubts():
    return list(Doubt.objects.values_list("accident", "kind"))


def test_hulls_are_parted_joined_and_renamed():
    with connection.cursor() as cursor:
        cursor.execute("DROP INDEX vessel_registered_once")

    def reported(name, number, hull, date="2001"):
        entry = InvolvedVessel(name=name, registration_number=number)
        make_accepted(date=date, parts=[entry])
        InvolvedVessel.objects.filter(pk=entry.pk).update(vessel=hull)
        return InvolvedVessel.objects.filter(pk=entry.pk)

    none = Vessel.objects.create(name="A", registration_number="N/A", registration_key="na")
    one, twin = (
        Vessel.objects.create(name="Old", registration_number="M-1", registration_key="m1")
        for _ in range(2)
    )
    entries = [reported("A", "N/A", none), reported("B", "n/a", none), reported("Old", "M-1", one)]
    entries += [reported("New", "M-1", twin, "2020"), reported("Cleared", "M-1", one)]
    entries[-1].update(registration_number="")
    repair("0005_repair_hulls")
    hulls = [entry.get().vessel for entry in entries]
    assert [(hull.name, hull.registration_key) for hull in hulls] == [
        *(("A", ""), ("B", ""), ("New", "m1"), ("New", "m1"), ("Cleared", "")),
    ]
    assert Vessel.objects.filter(registration_key="m1").get() == one


def test_an_empty_total_becomes_the_number_listed_and_the_history_says_so():
    accident = make_accepted(deaths=2, parts=[Person(outcome="dead"), Person(outcome="dead")])
    for rows in (Accident.objects, Accident.history):
        rows.filter(id=accident.pk).update(deaths=None)
    repair("0007_repair_tolls")
    accident.refresh_from_db()
    latest = history.entries(accident, personal=True)[0]
    assert (latest.revision.action, accident.severity) == ("repaired", "very-serious")
    assert [(c.before, c.after) for c in latest.rows[0].changes] == [("", "at least 2")]


@pytest.mark.parametrize(
    ("cells", "shown", "is_listed"),
    [
        (["200", "200+"], "more than 200", False),
        (["২০০ এর বেশি"], "more than 200", False),
        (["at least 200"], "at least 200", False),
        (["about 200", "50+"], "about 200", False),
        (["about 200", "200+"], "about 200", True),
        ([], "about 200", True),
    ],
)
def test_an_approximate_count_is_read_again_from_its_cell_or_listed(cells, shown, is_listed):
    accident = make_accepted(deaths=200, deaths_approximate=True)
    batch = Import.objects.create()
    ImportedRecord.objects.create(
        batch=batch, accident=accident, version=1, rows=[{"cells": cells}]
    )
    repair("0007_repair_tolls")
    assert display.answer(Accident.objects.get(pk=accident.pk), "deaths") == shown
    assert ((accident.pk, "bound") in doubts()) == is_listed


def test_totals_that_did_not_follow_an_outcome_are_listed_until_a_reviewer_checks_them(
    reviewer, client_of
):
    right, wrong = (
        make_accepted(deaths=3, missing=2, parts=[Person(outcome="missing")]) for _ in range(2)
    )
    for accident in (right, wrong):
        services.record_found(accident.people.get(), "dead", by=None, version=1, reason="Found")
    for rows in (Accident.objects, Accident.history):
        rows.filter(id=wrong.pk).update(missing=2)
    repair("0007_repair_tolls")
    assert [doubt for doubt in doubts() if doubt[1] == "totals"] == [(wrong.pk, "totals")]

    client, doubt = client_of(reviewer), Doubt.objects.get(accident=wrong)
    assert "/accidents/to-check/" in client.get("/accidents/review/").text
    assert wrong.get_absolute_url() in client.get("/accidents/to-check/").text
    page = client.post(f"/accidents/to-check/{doubt.pk}/", follow=True)
    assert wrong.get_absolute_url() not in page.text


def test_records_that_an_undone_import_parted_are_listed():
    a, b, c = (make_accepted() for _ in range(3))
    merge(a, into=b, by=None, reason="The same")
    merge(b, into=c, by=None, reason="The same")
    for merged in (a, b):
        unmerge(Accident.objects.get(pk=merged.pk), by=None, reason="Undone")
    services.withdraw_many(Accident.objects.filter(pk=b.pk), by=None, reason="Undone")
    repair("0007_repair_tolls")
    assert [pk for pk, kind in doubts() if kind == "unmerged"] == [a.pk, c.pk]
