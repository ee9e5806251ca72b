import io
from datetime import timedelta

import pytest
from django.core.files.storage import default_storage
from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import timezone, translation
from python_calamine import CalamineWorkbook

from accidents.importing.models import Import, SavedMapping
from noupath.jobs.models import Job
from tests.factories import make_user
from tests.registers import as_xlsx, imported, run_import

ROWS = [
    ["Date", "Craft", "District", "Reason", "Deaths"],
    ["7/11/1997", "<b>Alpha</b>", "Chandpuur", "Went down in a gale", 5],
    ["8/11/1997", "Beta", "Dhaka", "Fire", "many"],
]


@pytest.fixture
def browser(clerk, client_of):
    return client_of(clerk)


def upload(browser, content, **fields):
    fields = {"file": SimpleUploadedFile("old.xlsx", content), "new_source": "Old"} | fields
    return browser.post("/accidents/import/", fields, follow=True)


def submit(browser, page, changes=()):
    """Send the page's form as it is drawn, with some changes."""
    drawn = {f.html_name: f.value() for f in page.context["form"] if f.value() not in (None, False)}
    return browser.post(page.request["PATH_INFO"], drawn | dict(changes), follow=True)


def word(page, text):
    """The name of the box that says what a word of the file means."""
    return next(field.name for field in page.context["form"] if field.label == text)


@pytest.mark.parametrize("as_jobs", [False, True])
def test_a_clerk_corrects_the_mapping_previews_confirms_and_undoes(browser, as_jobs, monkeypatch):
    if as_jobs:
        monkeypatch.setattr("accidents.importing.pages.jobs.SMALL_BYTES", 0)
        monkeypatch.setattr("accidents.importing.pages.jobs.FEW_ROWS", 0)
    columns = upload(browser, as_xlsx(ROWS))
    kept = Import.objects.get().upload.name
    values = submit(browser, columns, {"target-1": "vessel1_name"})
    assert "It means Chandpur" in values.text
    district, gale = word(values, "Chandpuur"), word(values, "Went down in a gale")
    choices = {f"{district}-near": "on", gale: "sinking", f"{gale}-also": "CSW"}
    preview = submit(browser, values, choices)
    assert "&lt;b&gt;Alpha" in preview.text
    assert "Tick this, or correct the file" in submit(browser, preview).text
    assert not imported()

    submit(browser, preview, {"skip_rejected": "on", "save_as": "Old register"})
    names = ("vessels__name", "district__slug", "type", "causes__cause__code")
    assert imported().values_list(*names).get() == ("<b>Alpha</b>", "chandpur", "sinking", "CSW")
    assert not default_storage.exists(kept)
    assert SavedMapping.objects.get().definition["columns"]["Craft"] == "vessel1_name"
    assert "Original cells" in browser.get(imported().get().get_absolute_url()).text
    assert (
        "Went down in a gale" in browser.get(f"/accidents/import/rows/{imported().get().pk}/").text
    )

    submit(browser, preview, {"skip_rejected": "on"})  # a second click
    assert imported().count() == 1
    browser.post(f"{Import.objects.get().get_absolute_url()}undo/")
    assert not imported()
    assert Job.objects.filter(status="done").count() == (5 if as_jobs else 0)


def test_a_near_match_that_is_not_ticked_is_not_applied(browser):
    submit(browser, submit(browser, submit(browser, upload(browser, as_xlsx(ROWS[:2])))))
    assert imported().get().district is None


def test_a_saved_mapping_is_proposed_for_the_next_file(browser):
    saved = SavedMapping.objects.create(name="Old", definition={"columns": {"Craft": "river"}})
    page = upload(browser, as_xlsx(ROWS), mapping=saved.pk)
    assert page.context["form"]["target-1"].value() == "river"


def test_a_corrected_file_keeps_what_was_matched_by_hand_the_first_time(browser):
    values = submit(browser, upload(browser, as_xlsx(ROWS[:2])), {"target-1": "vessel1_name"})
    submit(browser, submit(browser, values, {word(values, "Chandpuur") + "-near": "on"}))
    corrected = as_xlsx([ROWS[0], [*ROWS[1][:-1], 6]])
    columns = upload(browser, corrected, source="old", new_source="")
    submit(browser, submit(browser, submit(browser, columns)))
    names = ("vessels__name", "district__slug", "deaths")
    assert imported().values_list(*names).get() == ("<b>Alpha</b>", "chandpur", 6)
    assert upload(browser, corrected, new_source="Other").context["form"]["target-1"].value() == ""


def test_a_file_without_a_known_heading_can_be_mapped(browser):
    page = upload(browser, b"When,Toll\n1997,4\n")
    assert "No column is recognised as the date" in page.text
    submit(browser, submit(browser, page, {"target-0": "date", "target-1": "deaths"}))
    assert imported().get().deaths == 4


def test_errors_are_downloaded_beside_their_rows(browser):
    upload(browser, as_xlsx(ROWS))
    marked = browser.get(f"{Import.objects.get().get_absolute_url()}problems/").getvalue()
    rows = CalamineWorkbook.from_filelike(io.BytesIO(marked)).get_sheet_by_index(0).to_python()
    assert [row[1:] for row in rows] == ROWS
    assert rows[2][0].startswith("Error (Deaths): “many” is not a count.")


def test_the_preview_shows_a_possible_duplicate(reviewer, client_of):
    upload(browser := client_of(reviewer), b"Date,Vessel,Deaths\n25/5/1986,Shamia,600\n")
    assert ">press/2</a>" in browser.get(Import.objects.get().get_absolute_url()).text


def test_a_broken_file_is_explained_and_giving_up_deletes_it(browser):
    assert "not a table" in upload(browser, b"%PDF-1.7").text
    batch = Import.objects.get()
    browser.post(f"{batch.get_absolute_url()}give-up/")
    assert not default_storage.exists(batch.upload.name)


def test_an_upload_left_for_a_week_is_deleted(browser):
    upload(browser, as_xlsx(ROWS))
    Import.objects.update(at=timezone.now() - timedelta(days=8))
    kept = Import.objects.get().upload.name
    browser.get("/accidents/import/")
    assert not default_storage.exists(kept)


def test_a_clerk_is_not_offered_the_filed_reports_or_shown_anothers_upload(browser, client_of):
    page = upload(browser, as_xlsx(ROWS), source="department", new_source="")
    assert "source" in page.context["form"].errors
    upload(browser, as_xlsx(ROWS))
    other = client_of(make_user("clerk", "other"))
    assert other.get(Import.objects.get().get_absolute_url()).status_code == 404


@pytest.mark.parametrize("language", ["en", "bn"])
def test_every_heading_of_the_template_is_understood(browser, language):
    response = browser.get("/accidents/import/template.xlsx", headers={"accept-language": language})
    translation.activate("en")
    book = CalamineWorkbook.from_filelike(io.BytesIO(response.getvalue()))
    sheets = [book.get_sheet_by_name(name).to_python() for name in book.sheet_names]
    row = ["1", "7/11/1997", "14:30", "Alpha", "M-1", "Launch", "32 x 7 x 2 m", "90", "Owner"]
    row += ["Fire", "Ghat", "Meghna", "Chandpur", "A-B", "23.2275, 90.6512", "PV", 1, 2, 3, "Note"]
    outcome = run_import(as_xlsx([sheets[0][0], row], *sheets[1:]))
    assert outcome.warnings == []
    assert imported().values_list("vessels__owner_name", "missing").get() == ("Owner", 2)
