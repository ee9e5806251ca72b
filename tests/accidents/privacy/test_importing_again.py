"""An erased name stays erased when its file comes again, and a namesake keeps theirs."""

import pytest

from accidents.importing.models import Import
from accidents.importing.writing.undoing import undo
from accidents.privacy.erasing import erase
from accidents.privacy.mentions import find_mentions
from tests.accidents.importing.test_pages import submit, upload, word
from tests.accidents.privacy.test_every_column import columns_holding
from tests.registers import imported, run_import

NAME = "Zqx Person"
WORDING = f"Negligence of master {NAME}"
FILE = f"""Sl no,Date,Vessel,Type,Deaths,Master,Qqq
1,14/5/1984,Alpha,{WORDING},60,{NAME},{NAME} fled
2,15/6/1985,Beta,Fire,2,Other Man,
3,16/7/1987,Gamma,Collision,3,Third Man,
"""


@pytest.fixture
def erase_name(administrator, django_capture_on_commit_callbacks):
    def erase_where(is_theirs=lambda mention: True):
        with django_capture_on_commit_callbacks(execute=True):
            erase(filter(is_theirs, find_mentions(NAME)), by=administrator, reason="Request")

    return erase_where


@pytest.mark.parametrize("slip", [("", ""), ("1984", "1983"), ("Alpha", "Omega")])
def test_after_an_undo_a_repeat_and_a_correction(erase_name, slip):
    batch = run_import(FILE).batch
    erase_name()
    undo(batch, by=None)
    assert run_import(again := FILE.replace(*slip)).created == 3
    assert run_import(again.replace(",60", ",61")).updated == 1
    assert list(columns_holding("zqx")) == []


def test_the_pages_keep_no_mapping_or_marked_copy_with_it(erase_name, reviewer, client_of):
    run_import(FILE)
    erase_name()
    browser, corrected = client_of(reviewer), FILE.replace(",60", ",61").encode()
    values = submit(browser, upload(browser, corrected, source="old", new_source=""))
    preview = submit(browser, values, {word(values, WORDING): "capsize"})
    submit(browser, preview, {"save_as": "Mine"})
    assert imported().values_list("type", "deaths")[0] == ("capsize", 61)
    assert list(columns_holding("zqx")) == []
    assert not Import.objects.exclude(upload="", marked_copy="")


@pytest.mark.parametrize(("date", "is_undone"), [("1/9/1984", True), ("15/5/1984", False)])
def test_a_namesake_of_the_same_year_keeps_the_name(erase_name, date, is_undone):
    batch = run_import(text := f"{FILE}4,{date},Delta,Fire,1,{NAME},\n").batch
    erase_name(lambda mention: mention.accident_id == imported().first().pk)
    if is_undone:
        undo(batch, by=None)
    run_import(text.replace("Fire,1", "Fire,4"))
    masters = imported().filter(year=1984).values_list("vessels__master_name", "deaths")
    assert list(masters) == [("[***]", 60), (NAME, 4)]


def test_the_owner_of_a_waiting_upload_is_told(erase_name, clerk, client_of):
    upload(browser := client_of(clerk), FILE.encode())
    erase_name()
    assert "an administrator has erased" in browser.get("/accidents/import/").text
