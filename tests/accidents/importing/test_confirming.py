"""The preview is the plan, and an import can do nothing that its user could not do by hand."""

import json

import pytest
from django.core.exceptions import PermissionDenied, ValidationError
from django.core.files.uploadedfile import SimpleUploadedFile

from accidents import services
from accidents.importing.models import Import
from accidents.importing.pages import jobs
from accidents.importing.writing.undoing import undo
from accidents.models import Source
from noupath.accounts.models import Office
from noupath.jobs.models import Job
from tests.registers import imported, run_import

pytestmark = pytest.mark.django_db

FIRST = "Date,Vessel,Place,Deaths\n14/5/1984,Alpha,Ghat A,60\n15/6/1985,Beta,Ghat B,2\n"
CORRECTED = FIRST.replace(",60", ",65")


def preview(browser, text):
    upload = SimpleUploadedFile("old.csv", text.encode())
    browser.post("/accidents/import/", {"file": upload, "source": "old"})
    return browser.get(Import.objects.first().get_absolute_url())


def confirm(browser, page, **fields):
    fields["plan"] = page.context["form"]["plan"].value()
    return browser.post(page.request["PATH_INFO"], fields, follow=True)


def tolls():
    return list(imported().values_list("deaths", flat=True))


def edit(accident, by, **changes):
    vars(accident).update(changes)
    services.update_report(accident, by=by, version=accident.version, reason="Inquiry")


def test_a_question_is_answered_in_the_preview_which_then_shows_the_change(reviewer, client_of):
    run_import(FIRST)
    page = preview(browser := client_of(reviewer), FIRST[:-24].replace("14/5", "24/5"))
    assert "The same accident as old/#" in page.text
    assert "Tick this, or answer" in confirm(browser, page).text
    answered = confirm(browser, page, **{"row-2": imported().first().pk})
    assert "Day: 14 → <strong>24</strong>" in answered.text
    assert imported().first().day == 14
    assert "Read the new preview" in confirm(browser, page).text  # from a window left open
    confirm(browser, answered)
    assert list(imported().values_list("day", flat=True)) == [24, 15]


def test_many_questions_take_one_answer_and_their_exceptions(reviewer, client_of):
    rows = [f"14/5/198{n},Boat {n},Ghat {n},{n}\n" for n in range(7)]
    run_import(text := "Date,Vessel,Place,Deaths\n" + "".join(rows))
    page = preview(browser := client_of(reviewer), text.replace("14/5", "15/5"))
    confirm(browser, confirm(browser, page, **{"row-all": "same", "row-2": "new"}))
    assert list(imported().values_list("day", flat=True)) == [14] + [15] * 7


@pytest.mark.parametrize("move", ["edit", "import"])
def test_confirming_is_refused_when_the_register_has_moved(move, reviewer, client_of):
    run_import(FIRST)
    page = preview(browser := client_of(reviewer), CORRECTED + "1/1/1990,Gamma,Ghat C,1\n")
    if move == "edit":
        edit(imported().first(), reviewer, place="Ghat Z")
    else:
        run_import(FIRST + "1/1/1990,Gamma,Ghat C,9\n")
    before = tolls()
    again = confirm(browser, page)
    assert "Nothing was imported, because the register" in again.text
    assert tolls() == before
    confirm(browser, again)
    assert tolls() == [65, 2, 1]


def test_the_preview_lists_every_edit_that_overwriting_would_replace(reviewer, client_of):
    run_import(FIRST)
    for accident, deaths in zip(imported(), (70, 3), strict=True):
        edit(accident, reviewer, deaths=deaths)
    page = preview(browser := client_of(reviewer), CORRECTED)
    assert "70 → <strong>65</strong>" in page.text
    assert "3 → <strong>2</strong>" in page.text  # although that row has not changed
    confirm(browser, page, overwrite_edits="on")
    assert tolls() == [65, 2]


def test_a_clerk_can_neither_replace_nor_withdraw_a_reviewers_work(clerk, reviewer, client_of):
    batch = run_import(FIRST, by=clerk).batch
    edit(imported().first(), reviewer, deaths=70)
    page = preview(browser := client_of(clerk), CORRECTED)
    assert "overwrite_edits" not in page.context["form"].fields
    confirm(browser, page, overwrite_edits="on")
    run_import(CORRECTED, by=clerk, overwrite_edits=True)
    with pytest.raises(ValidationError, match="Ask a reviewer"):
        undo(batch, by=clerk)
    assert tolls() == [70, 2]


def test_a_clerk_cannot_borrow_a_verified_sources_standing(clerk, client_of):
    with pytest.raises(PermissionDenied, match="is verified"):
        run_import(FIRST, "quraishi-2019", by=clerk)
    run_import(FIRST, by=clerk)
    page = preview(browser := client_of(clerk), CORRECTED)
    Source.objects.filter(slug="old").update(is_verified=True)
    assert "only a reviewer can import into it" in confirm(browser, page).text
    assert tolls() == [60, 2]


def test_a_clerks_file_cannot_vouch_for_itself_or_choose_its_office_or_number(clerk):
    Office.objects.create(name="Elsewhere")
    source = {"key": "old", "name": "Old", "is_verified": True, "first_year": 1981}
    record = {"source": "old", "year": 1990, "office": "Elsewhere", "number": "2026-9999"}
    export = {
        "format": "noupath-register",
        "version": 1,
        "sources": [source],
        "accidents": [record],
    }
    run_import(json.dumps(export), "", by=clerk)
    names = ("source__is_verified", "source__first_year", "office", "number")
    assert imported().values_list(*names).get() == (False, None, clerk.office_id, "")


def test_the_last_step_asks_about_the_source_and_says_what_is_missing(clerk, reviewer, client_of):
    address = run_import(FIRST, by=clerk).batch.get_absolute_url()
    said = {"is_verified": "yes", "covers": "1983-1985"}
    assert "Ask a reviewer or an administrator" in client_of(clerk).get(address).text
    assert client_of(clerk).post(f"{address}source/", said).status_code == 403
    browser = client_of(reviewer)
    assert "Type the first" in browser.post(f"{address}source/", said | {"covers": "all"}).text
    page = browser.post(f"{address}source/", said, follow=True)
    source = Source.objects.get(slug="old")
    assert (source.is_verified, source.first_year, source.last_year) == (True, 1983, 1985)
    assert "has no accident in them: 1983." in page.text
    assert {gap.key: gap.accidents for gap in page.context["gaps"]}["type"] == 2


def test_a_reviewer_cannot_vouch_for_a_source_that_came_with_the_register(reviewer, client_of):
    address = run_import(FIRST, "press", by=reviewer).batch.get_absolute_url()
    assert client_of(reviewer).post(f"{address}source/", {"is_verified": "yes"}).status_code == 403


def test_a_job_queued_by_the_first_release_runs_without_a_plan(reviewer, client_of):
    run_import(FIRST)
    preview(client_of(reviewer), CORRECTED)
    del (batch := Import.objects.first()).findings["plan"]
    batch.save()
    jobs.run_confirm(Job(owner=reviewer), pk=batch.pk, skip_rejected=False, overwrite_edits=False)
    assert tolls() == [65, 2]


def test_the_owner_of_an_erased_upload_is_told_why_it_is_gone(clerk, client_of):
    run_import(FIRST, by=clerk)
    page = preview(browser := client_of(clerk), CORRECTED)
    Import.objects.first().discard_working_files(for_erasure=True)
    for response in (confirm(browser, page), browser.get("/accidents/import/")):
        assert "an administrator has erased" in response.text
