import io

import pytest
from django.core.management import call_command

from accidents import services
from accidents.models import Accident, District, ServiceRoute, Upazila
from accidents.places.routes import stored
from accidents.rules import InvalidReportError
from noupath.installation import install_bundled_data
from tests.factories import file_draft, make_accepted

pytestmark = pytest.mark.django_db


def state(accident):
    accident = Accident.objects.get(pk=accident.pk)
    names = [getattr(accident, n) for n in ("district", "upazila", "named_river", "service_route")]
    return (*(name and name.name for name in names), accident.derived)


def edit(accident, by, **values):
    accident = Accident.objects.get(pk=accident.pk)
    for name, value in values.items():
        setattr(accident, name, value)
    services.update_report(accident, by=by, version=accident.version, reason="Corrected")
    return state(accident)


def run_import(tmp_path, rows, *flags):
    (file := tmp_path / "register.csv").write_text(
        f"Date,Vessel name,Place,District,Route\n{rows}\n"
    )
    call_command("import_register", str(file), "--source", "old", *flags, stdout=io.StringIO())
    return list(Accident.objects.filter(source__slug="old").order_by("pk"))


@pytest.fixture
def draft(clerk):
    return file_draft(clerk, place="Meghna near Monpura", route_as_recorded="Monpura to Dhaka")


def test_a_filed_report_gains_what_its_words_fix_but_no_position(draft):
    marks = "district;upazila;named_river;service_route"
    assert state(draft) == ("Bhola", "Monpura", "Meghna", "Dhaka–Monpura", marks)
    assert (draft.latitude, draft.place) == (None, "Meghna near Monpura")


def test_a_position_gives_the_district_and_upazila(clerk):
    accident = file_draft(clerk, place="", latitude=22.3482, longitude=90.1494)
    assert state(accident) == ("Barguna", "Betagi", None, None, "district;upazila")


def test_derived_values_follow_the_words(draft, clerk):
    changed = edit(draft, clerk, place="Padma at Naria", route_as_recorded="")
    assert changed == ("Shariatpur", "Naria", "Padma", None, "district;upazila;named_river")


def test_a_persons_district_stays_and_takes_the_derived_upazila_away(draft, clerk):
    noakhali = District.objects.get(slug="noakhali")
    expected = ("Noakhali", None, "Meghna", "Dhaka–Monpura", "named_river;service_route")
    assert edit(draft, clerk, district=noakhali) == expected
    assert edit(draft, clerk, place="Meghna near Haimchar") == expected


def test_a_persons_upazila_takes_the_derived_district_along(draft, clerk):
    hatiya = Upazila.objects.get(name="Hatiya")
    assert edit(draft, clerk, upazila=hatiya)[:2] == ("Noakhali", "Hatiya")


def test_a_district_that_a_person_took_away_does_not_come_back(draft, clerk):
    assert edit(draft, clerk, district=None)[:2] == (None, None)
    assert edit(draft, clerk, deaths=3)[:2] == (None, None)


def test_a_stored_record_is_placed_by_no_other_edit_and_no_set_up(reviewer):
    old = make_accepted(place="Meghna near Monpura")
    install_bundled_data()
    assert edit(old, reviewer, deaths=1) == (None, None, None, None, "")


def test_the_bundled_accidents_are_placed():
    haimchar = Accident.objects.get(source__slug="press", place="Haimchar")
    assert state(haimchar) == ("Chandpur", "Haimchar", "Meghna", None, "upazila;named_river")


def test_an_import_fills_gaps_and_keeps_its_columns(tmp_path):
    rows = (
        "2001-01-05,A,Meghna near Hizla,,Barishal to Dhaka\n2001-03-07,B,Hizla,Bhola,Dhaka-Barisal"
    )
    run_import(tmp_path, rows, "--dry-run")
    assert not ServiceRoute.objects.exists()
    first, second = run_import(tmp_path, rows)
    assert state(first)[:4] == ("Barishal", "Hijla", "Meghna", "Dhaka–Barishal")
    assert state(second) == ("Bhola", None, None, "Dhaka–Barishal", "service_route")
    assert first.route is None


def test_two_people_who_meet_a_new_route_at_once_store_one():
    first, second = (ServiceRoute(slug="dhaka-bhola", name=name) for name in ("First", "Second"))
    assert stored(first).pk == stored(second).pk == ServiceRoute.objects.get(name="First").pk


def test_the_api_marks_what_is_derived(draft, api_of, clerk):
    record = api_of(clerk).get(f"/api/v1/accidents/{draft.pk}/").json()
    assert (record["upazila"], record["named_river"]) == ("BD10090065", "meghna")
    assert record["derived"] == ["district", "upazila", "named_river", "service_route"]


def test_an_upazila_of_another_district_is_refused_even_if_it_is_marked_as_derived():
    monpura = Upazila.objects.get(name="Monpura")
    with pytest.raises(InvalidReportError, match="Monpura is in the district of Bhola"):
        make_accepted(district="chandpur", upazila=monpura, derived="upazila")
