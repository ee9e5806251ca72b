import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from django.db import connection

from accidents import fleet, services
from accidents.models import InvolvedVessel, Vessel
from accidents.models.vessels import registration_key
from accidents.services import vessels
from noupath.accounts.models import Office
from tests.accidents.filing.pages import Tab
from tests.factories import file_draft, make_accepted, make_user


def boat(name="Boat", number="", **fields):
    return [InvolvedVessel(name=name, registration_number=number, **fields)]


def hull_of(accident):
    return accident.vessels.get().vessel


@pytest.mark.parametrize(
    "number",
    ["N/A", "নেই", "Unregistered", "nil", "-", "0", "M-000", "০", "Applied for in 2019", "অজানা ১"],
)
def test_a_placeholder_is_no_number(number):
    assert registration_key(number) == ""


@pytest.mark.parametrize("number", ["M-7011", "Reg. No. 12", "৭০১১", "NA-45", "M 01-1409"])
def test_a_real_number_is_one(number):
    assert registration_key(number)


def test_boats_without_a_number_stay_apart(clerk):
    accidents = [file_draft(clerk, parts=boat("A", "N/A")), make_accepted(parts=boat("B", "N/A"))]
    assert [(h.name, h.registration_number) for h in map(hull_of, accidents)] == [
        ("A", ""),
        ("B", ""),
    ]


@pytest.mark.parametrize("number", ["", "N/A", "M-2"])
def test_correcting_a_number_parts_two_vessels(clerk, number):
    right, wrong = (file_draft(clerk, parts=boat(name, "M-1")) for name in ("Right", "Wrong"))
    entry = wrong.vessels.get()
    entry.registration_number = number
    services.update_report(wrong, by=clerk, version=1, save=[entry])
    assert (hull_of(right).name, hull_of(wrong).name) == ("Right", "Wrong")
    assert not fleet.vessels(clerk, "Wrong").filter(pk=hull_of(right).pk)


def test_a_clerk_can_end_a_link_that_was_chosen(clerk, client_of):
    first = file_draft(clerk, parts=boat())
    second = file_draft(clerk, parts=boat(vessel=hull_of(first)))
    assert hull_of(first) == hull_of(second)
    Tab(client_of(clerk), "entry", second, "vessels", second.vessels.get()).send(unlink="on")
    assert hull_of(second) not in (None, hull_of(first))


def test_a_renamed_vessel_is_found_by_both_names_and_shown_by_the_later(reviewer, client_of):
    for date, name in [("2001", "Bulbul"), ("2020", "Tufan"), ("1990", "Doyel")]:
        hull = hull_of(make_accepted(date=date, parts=boat(name, "M-1")))
    for name in ("Bulbul", "Tufan", "Doyel"):
        assert hull in fleet.vessels(reviewer, name)
    assert hull.name == "Tufan"
    assert "<h1>Tufan</h1>" in client_of(reviewer).get(hull.get_absolute_url()).text


def test_a_clerk_is_not_shown_the_name_from_another_offices_report(clerk, client_of, api_of):
    other = make_user("clerk", "other", office=Office.objects.create(name="Barishal"))
    hull = hull_of(file_draft(clerk, date="2001", parts=boat("Ours", "M-1")))
    file_draft(other, date="2020", parts=boat("Theirs", "M-1"))
    for page in (hull.get_absolute_url(), "/vessels/"):
        text = client_of(clerk).get(page).text
        assert ("Ours" in text, "Theirs" in text) == (True, False)
    assert api_of(clerk).get(f"/api/v1/vessels/{hull.pk}/").json()["name"] == "Ours"


def test_two_offices_that_add_one_number_at_once_get_one_vessel(
    postgresql, transactional_db, clerk, monkeypatch
):
    """Both find the number unknown before either stores it. Without the constraint, two hulls."""
    drafts = [file_draft(clerk) for _ in range(2)]
    both_looked, register = threading.Barrier(2), vessels._register

    def meet_then_register(entries):
        both_looked.wait(timeout=10)
        register(entries)

    def add(draft):
        try:
            services.update_report(draft, by=None, version=1, save=boat("New", "M-77"))
        finally:
            connection.close()

    monkeypatch.setattr(vessels, "_register", meet_then_register)
    with ThreadPoolExecutor(2) as pool:
        list(pool.map(add, drafts))
    assert Vessel.objects.get(registration_key="m77").involvements.count() == 2
