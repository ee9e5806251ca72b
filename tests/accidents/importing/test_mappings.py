"""What a mapping says is used, from a file or from the browser, as the lists change."""

import pytest
from django.core.exceptions import ValidationError

from accidents.importing.models import Import
from accidents.models import Cause, VesselType
from tests.accidents.importing.test_pages import submit, upload, word
from tests.registers import imported, run_import
from tests.workbooks import Page, xlsx

pytestmark = pytest.mark.django_db

HEAD = ["Date", "Vessel", "Length", "Deaths"]


@pytest.fixture
def browser(clerk, client_of):
    return client_of(clerk)


def finish(browser, page):
    """Leave the remaining pages as they are drawn."""
    for _step in range(4):
        if Import.objects.get().status == Import.Status.PENDING:
            page = submit(browser, page)


@pytest.mark.parametrize(
    ("heading", "cell", "values", "meant"),
    [
        ("Deaths", "-", {"deaths": {"-": "0"}}, {"deaths": 0}),
        ("Deaths", "999", {"deaths": {"999": ""}}, {"deaths": None}),
        ("Deaths", "200", {"deaths": {"200+": "250"}}, {"deaths": 200}),
        ("Time", "Midday", {"time": {"midday": "12:00"}}, {"time__hour": 12}),
        ("Type", "N/A", {"type": {"N/A": "other"}}, {"type": "other"}),
        ("Ship type", "X", {"vessel1_type": {"X": "tug"}}, {"vessels__vessel_type__slug": "tug"}),
    ],
)
def test_any_value_can_be_mapped(heading, cell, values, meant):
    outcome = run_import(f"Date,Place,{heading}\n3/4/2019,A,{cell}\n", mapping={"values": values})
    assert (imported().values(*meant).get(), outcome.warnings) == (meant, [])


def test_a_key_that_names_nothing_is_pointed_out():
    mapping = {"columns": {"Crat": "vessel1_name"}, "values": {"deats": {"?": ""}}}
    outcome = run_import("Date,Craft\n3/4/2019,A\n", mapping=mapping)
    assert outcome.warnings[-1].message.endswith("has the name: deats, Crat.")


def test_a_constant_toll_that_is_not_added_is_queried():
    text, mapping = "Case no,Date\n1,3/4/2019\n1,3/4/2019\n", {"constants": {"deaths": "1"}}
    assert "counted once" in run_import(text, mapping=mapping).warnings[0].message


def test_a_deleted_entry_that_a_mapping_names_blocks_nothing():
    mapping = {
        "values": {"vessel_type": {"Dingi": "dredger"}, "happening": {"Drunk": "GONE"}},
        "columns": {"Drink": "weight:GONE"},
    }
    VesselType.objects.filter(slug="dredger").delete()
    text = "Date,Vessel type,Reason,Drink\n3/4/2019,Dingi,Fire,1\n"
    messages = " ".join(warning.message for warning in run_import(text, mapping=mapping).warnings)
    assert imported().values_list("type", "vessels__type_as_recorded").get() == ("fire", "Dingi")
    assert "“dredger” for “Dingi”" in messages
    assert "Map the column again" in messages


@pytest.mark.parametrize("code", ["fire", "FIRE", "sank"])
def test_a_cause_cannot_take_over_a_type(code):
    Cause.objects.create(code=code, name="Fire", group="technical")
    run_import("Date,Place,Reason\n3/4/2019,A,Fire\n4/4/2019,B,Sank\n")
    run_import(f"Date,Place,Cause code\n3/4/2019,A,{code}\n", "coded")
    assert list(imported().values_list("type", "causes")) == [("fire", None), ("sinking", None)]
    assert imported("coded").get().causes.get().cause.code == code


@pytest.mark.parametrize("names", [{"name": "LAUNCH"}, {"name": "Big boat", "name_bn": "লঞ্চ"}])
def test_a_list_refuses_a_second_entry_of_the_same_name(names):
    with pytest.raises(ValidationError, match="on the list already"):
        VesselType(slug="second", **names).full_clean()
    VesselType.objects.get(slug="launch").full_clean()


def test_a_name_that_two_entries_have_already_is_not_guessed():
    for slug in ("one", "two"):
        VesselType.objects.create(slug=slug, name="Dingi")
    assert run_import("Date,Vessel type\n3/4/2019,Dingi\n").warnings
    assert imported().get().vessels.get().vessel_type is None


@pytest.mark.parametrize(
    ("wording", "type_", "cause", "other"),
    [
        ("Collision in dense fog", "collision", "PV", None),
        ("Hit by cargo vessel", "collision", None, "cargo-vessel"),
        ("Launch collided with sand bulkhead in a storm", "collision", "CSW", "sand-carrier"),
        ("ঘন কুয়াশায় বাল্কহেডের সাথে সংঘর্ষ", "collision", "PV", "sand-carrier"),
        ("Bottom damage", "bottom-rupture", None, None),
    ],
)
def test_a_type_a_cause_and_the_other_vessel_are_proposed(browser, wording, type_, cause, other):
    columns = upload(browser, f"Date,Vessel,Reason\n3/4/2019,MV A,{wording}\n".encode())
    values = submit(browser, columns)
    finish(browser, submit(browser, values, {word(values, wording) + "-near": "on"}))
    accident = imported().get()
    assert imported().values_list("type", "causes__cause__code").get() == (type_, cause)
    kinds = list(accident.vessels.values_list("vessel_type__slug", flat=True))
    assert kinds == ([None, other] if other else [None])


def test_nothing_is_proposed_for_what_did_not_happen():
    [warning] = run_import("Date,Reason\n3/4/2019,Near miss with no collision\n").warnings
    assert "If it means" not in warning.message


def test_a_word_in_a_toll_is_mapped_in_the_browser(browser):
    columns = upload(browser, b"Date,Vessel,Deaths\n3/4/2019,A,see annex\n4/4/2019,B,all saved\n")
    values = submit(browser, columns)
    meanings = {word(values, "see annex"): "-", word(values, "all saved"): "0"}
    finish(browser, submit(browser, values, meanings))
    assert list(imported().values_list("deaths", flat=True)) == [None, 0]


def test_each_sheet_is_mapped_in_the_browser(browser):
    content = xlsx(
        Page([["Date", "Name", "No"], ["13/4/1991", "MV A", 1]], "1990s"),
        Page([["When", "Name", "No"], ["3/4/2001", "Ilisha", 30]], "2000s"),
        Page([["Typed by the office"], ["in 2020"]], "Notes"),
    )
    columns = upload(browser, content)
    assert "Sheet: 2000s" in columns.text
    assert columns.text.count('<option value="date" selected>') == 2
    changes = {"target-4": "place", "target-5": "deaths", "date_order-1": "month-first"}
    finish(browser, submit(browser, columns, changes))
    assert list(imported().values_list("date_key", "vessels__name", "place", "deaths")) == [
        (19910413, "MV A", "", None),
        (20010304, None, "Ilisha", 30),
    ]


def test_sheets_with_the_same_headings_are_mapped_once_or_one_by_one(browser):
    pages = [Page([HEAD, [f"13/4/{year}", "MV A", 100, 1]], str(year)) for year in (2001, 2002)]
    columns = upload(browser, xlsx(*pages))
    assert "Sheets: 2001, 2002" in columns.text
    columns = submit(browser, columns, {"apart-0": "on"})
    finish(browser, submit(browser, columns, {"unit-6": "ft"}))
    assert list(imported().values_list("vessels__length_m", flat=True)) == [100, 30.48]


def test_a_table_of_totals_does_not_get_in_by_pressing_continue(browser):
    columns = upload(browser, b"Year,No. of accident,Deaths\n2018,12,40\n2019,20,31\n")
    again = submit(browser, columns)
    assert "table of totals" in again.text
    submit(browser, again)
    assert not imported()


def test_the_browser_asks_about_fiscal_years(browser):
    columns = upload(browser, b"Year,Vessel\n2009-10,MV A\n")
    assert "The file has fiscal years" in columns.text
    finish(browser, submit(browser, columns, {"fiscal_year": "first"}))
    assert imported().get().date_key == 20090000
