"""Importing again: the same file, a corrected one, a table of causes, and undoing."""

import pytest
from django.core.exceptions import PermissionDenied, ValidationError

from accidents import history, services
from accidents.duplicates.services import merge
from accidents.importing.writing.undoing import undo
from accidents.models import Accident, Source
from tests.factories import make_accepted
from tests.registers import as_xlsx, imported, run_import, tally

pytestmark = pytest.mark.django_db

PLAIN = "Date,Vessel,Place,Deaths\n1/2/2001,Alpha,Mawa,5\n3/4/2002,Beta,Aricha,6\n2003,,,7\n"
NUMBERED = "Event no,Date,Vessel,Place,Deaths\n1,1/2/2001,Alpha,Mawa,5\n2,3/4/2002,Beta,Aricha,6\n"


def edit(accident, by, **changes):
    for name, value in changes.items():
        setattr(accident, name, value)
    services.update_report(accident, by=by, version=accident.version, reason="Inquiry")


def weights(accident):
    return dict(accident.causes.values_list("cause__code", "weight"))


def test_one_bad_row_stops_the_file_and_says_where_and_what_to_do():
    outcome = run_import(PLAIN.replace(",6", ",many"))
    (error,) = outcome.errors
    assert (error.row, error.column, error.value) == (3, "Deaths", "many")
    assert "Type a whole number" in error.message
    assert outcome.as_json()["created"] == 0
    assert not Source.objects.filter(slug="old").exists()


def test_a_late_error_takes_back_the_rows_stored_before_it(monkeypatch):
    monkeypatch.setattr("accidents.importing.writing.loading.AT_A_TIME", 1)
    run_import(PLAIN.replace("2003", "30/2/2003"))
    assert Accident.objects.count() == 68


def test_skipping_rejected_rows_takes_the_rest_and_the_mended_file_adds_only_the_mended():
    assert tally(run_import(PLAIN.replace(",6", ",many"), skip_rejected=True)) == (2, 0, 0, 1)
    assert tally(run_import(PLAIN)) == (1, 0, 2, 0)


def test_a_doubtful_optional_value_is_a_warning_and_keeps_its_row():
    outcome = run_import("Date,Latitude,Longitude,Length\n1997,23.2,,9000\n")
    assert {warning.column for warning in outcome.warnings} == {"Longitude", "Length"}
    assert imported().get().latitude is None


def test_a_dry_run_counts_and_stores_nothing():
    assert tally(run_import(PLAIN, dry_run=True)) == (3, 0, 0, 0)
    assert not Source.objects.filter(slug="old").exists()


def test_the_same_rows_in_any_order_add_nothing():
    run_import(PLAIN)
    head, *rows = PLAIN.splitlines()
    assert tally(run_import("\n".join([head, *reversed(rows)]))) == (0, 0, 3, 0)


def test_two_identical_rows_are_two_accidents_and_are_pointed_out():
    text = "Date,Deaths\n1997,1\n1997,1\n"
    assert "Row 2 says the same" in run_import(text).warnings[0].message
    assert tally(run_import(text)) == (0, 0, 2, 0)


@pytest.mark.parametrize("text", [PLAIN, NUMBERED], ids=["plain", "numbered"])
@pytest.mark.parametrize(
    ("old", "new", "field", "meant"),
    [
        ("Mawa,5", "Mawa,9", "deaths", 9),
        ("Mawa,5", "Mawa,", "deaths", None),
        ("1/2/2001", "2/2/2001", "day", 2),
        ("Alpha", "Alfa", "vessels__name", "Alfa"),
        ("Mawa", "Maowa", "place", "Maowa"),
    ],
)
def test_a_corrected_file_updates(text, old, new, field, meant):
    run_import(text)
    assert tally(run_import(text.replace(old, new)))[:2] == (0, 1)
    assert imported().values_list(field, flat=True).first() == meant


def test_another_file_with_the_same_vessel_on_another_day_adds_an_accident():
    run_import(PLAIN)
    assert tally(run_import("Date,Vessel,Place,Deaths\n9/9/2009,Alpha,Mawa,5\n")) == (1, 0, 0, 0)


def test_another_accident_under_a_used_number_is_rejected():
    run_import(NUMBERED)
    outcome = run_import("Event no,Date,Vessel\n1,9/9/2009,Gamma\n")
    assert "Another accident in this source has the number 1" in outcome.errors[0].message


def test_a_file_leaves_alone_what_it_has_no_column_for():
    run_import(NUMBERED)
    run_import("Event no,Date,Injured\n1,1/2/2001,3\n")
    columns = ("injured", "deaths", "vessels__name")
    assert imported().values_list(*columns).first() == (3, 5, "Alpha")


def test_a_persons_edit_outlives_every_later_file_until_overwriting_is_asked_for(reviewer):
    run_import(NUMBERED)
    edit(imported().first(), reviewer, deaths=50)
    assert tally(run_import(NUMBERED)) == (0, 0, 2, 0)
    for place in ("Maowa", "Mawa ghat"):
        outcome = run_import(NUMBERED.replace("Mawa", place))
        assert imported().values_list("place", "deaths").first() == (place, 50)
        assert (outcome.edits_kept, outcome.warnings[0].column) == (1, "Deaths")
    run_import(NUMBERED, overwrite_edits=True)
    assert imported().first().deaths == 5


def test_a_corrected_file_adds_and_removes_a_vessel():
    run_import(NUMBERED)
    run_import(NUMBERED + "1,1/2/2001,Gamma,Mawa,5\n")
    assert [vessel.name for vessel in imported().first().vessels.all()] == ["Alpha", "Gamma"]
    run_import(NUMBERED)
    assert [vessel.name for vessel in imported().first().vessels.all()] == ["Alpha"]


def test_an_old_file_does_not_bring_back_erased_details():
    text = "Event no,Date,Owner,Deaths\n1,2001,Zqx Owner,5\n"
    run_import(text)
    accident = imported().get()
    (vessel := accident.vessels.get()).owner_name = ""
    services.revise(accident, by=None, version=1, action="erased", reason="Asked", save=[vessel])
    run_import(text.replace(",5", ",6"), overwrite_edits=True)
    assert imported().values_list("deaths", "vessels__owner_name").get() == (6, "")
    assert "Zqx" not in str(accident.imported_records.last().rows)


@pytest.mark.parametrize(
    "table",
    [
        "Accident no,PV,FMM\n1,0.75,0.25\n2,,1\n",
        "Date,Vessel,PV,FMM\n1/2/2001,Alpha,75%,25%\n3/4/2002,Beta,0,100%\n",
        "Accident no,Cause,Weight\n1,PV,0.75\n2,FMM,1\n1,FMM,0.25\n",
    ],
    ids=["by number", "by date and vessel", "one a row"],
)
def test_cause_weights_join_the_accidents_of_a_register(table):
    register = (
        NUMBERED.replace("Event no", "Sl no").replace("Place", "Reason").replace("Mawa", "Storm")
    )
    run_import(register)
    assert tally(run_import(table)) == (0, 2, 0, 0)
    run_import(register.replace("Storm", "Overloading"))
    assert list(map(weights, imported())) == [{"PV": 0.75, "FMM": 0.25}, {"FMM": 1}]


@pytest.mark.parametrize(
    "sheet",
    [[["Accident no", "PV"], [2, 1]], [["Date", "Vessel", "PV"], ["3/4/2002", "BETA", 1]]],
    ids=["by number", "by date and vessel"],
)
def test_a_sheet_of_causes_joins_the_accidents_of_its_own_workbook(sheet):
    register = [
        ["Sl no", "Date", "Vessel"],
        ["1.", "1/2/2001", "Alpha"],
        ["2.", "3/4/2002", "Beta"],
    ]
    assert tally(run_import(as_xlsx(register, sheet))) == (2, 0, 0, 0)
    assert list(map(weights, imported())) == [{}, {"PV": 1}]
    assert tally(run_import(as_xlsx(register, sheet))) == (0, 0, 2, 0)


def test_a_null_character_is_marked_and_pointed_out():
    outcome = run_import("Date,Place of the accident\n7 November 1997,A ghat with a long na\0me\n")
    assert "Letters were lost" in outcome.warnings[0].message
    assert imported().get().place.endswith("na\ufffdme")


def test_weights_that_do_not_add_up_or_name_no_accident_are_rejected():
    run_import(NUMBERED)
    first, second = run_import("Accident no,PV,FMM\n1,0.5,0.25\n9,1,\n").errors
    assert "add up to 0.75" in first.message
    assert "no accident numbered 9" in second.message


def test_a_clerk_cannot_import_into_filed_reports_or_change_anothers_records(clerk, reviewer):
    with pytest.raises(PermissionDenied):
        run_import(NUMBERED, "department", by=clerk)
    with pytest.raises(PermissionDenied):
        run_import("source_key,date\ndepartment,2001\n", "", by=clerk)
    run_import(NUMBERED, by=reviewer)
    assert tally(run_import(NUMBERED.replace(",5", ",9"), by=clerk)) == (0, 0, 1, 1)
    assert run_import(NUMBERED, "department", by=reviewer).created == 2


def test_undoing_withdraws_what_was_added_with_history_and_the_file_can_come_again():
    batch = run_import(NUMBERED).batch
    first = imported().first()
    undo(batch, by=None)
    assert not imported()
    assert [history.report_at(first, v).accident.status for v in (1, 2)] == [
        "accepted",
        "withdrawn",
    ]
    with pytest.raises(ValidationError):
        undo(batch, by=None)
    assert tally(run_import(NUMBERED)) == (2, 0, 0, 0)
    first.refresh_from_db()
    assert first.reference.endswith(f"/#{first.pk}")  # not a number that the source may use


def test_undoing_a_correction_puts_back_all_but_what_people_edited_since(reviewer):
    first = run_import(NUMBERED).batch
    corrected = NUMBERED.replace("Alpha,Mawa,5", "Alpha,Maowa,9") + "1,1/2/2001,Gamma,Maowa,9\n"
    second = run_import(corrected).batch
    weighed = run_import("Accident no,PV\n1,1\n").batch
    edit(imported().first(), reviewer, deaths=50)
    with pytest.raises(ValidationError, match="Undo it first"):
        undo(first, by=None)
    undo(weighed, by=None)
    undo(second, by=None)
    accident = imported().first()
    assert (accident.place, accident.deaths, accident.vessels.count()) == ("Mawa", 50, 1)
    assert weights(accident) == {}


def test_undoing_counts_again_what_was_merged_into_the_import():
    batch = run_import(NUMBERED).batch
    (kept, duplicate), one, other = imported(), make_accepted(), make_accepted()
    merge(one, into=kept, by=None, reason="Same")
    merge(duplicate, into=other, by=None, reason="Same")
    undo(batch, by=None)
    assert list(imported("department")) == [one, other]
    assert not imported()
