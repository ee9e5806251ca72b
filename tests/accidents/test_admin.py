import io

import pytest
from django.contrib import admin
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from PIL import Image

from accidents import services
from accidents.choices import RouteClass
from accidents.duplicates.services import merge
from accidents.models import (
    Accident,
    Cause,
    InvolvedVessel,
    Person,
    Recommendation,
    Route,
    ServiceRoute,
    Source,
)
from tests.factories import file_draft, make_accepted

REGISTER_MODELS = [m for m in admin.site._registry if m._meta.app_label == "accidents"]


@pytest.fixture
def browser(client_of, administrator):
    return client_of(administrator)


@pytest.fixture
def accident(db):
    vessel = InvolvedVessel(name="MV Test")
    person = Person(name="Person 1", outcome="dead", aboard=vessel)
    advice = Recommendation(text="Mark the channel", addressee="BIWTA")
    return make_accepted(deaths=1, followed_by=[], parts=[vessel, person, advice], causes=["FMM"])


def address(row):
    return reverse(f"admin:accidents_{row._meta.model_name}_change", args=[row.pk])


def as_shown(browser, url):
    """The data that the page would send if nothing were touched."""
    context = browser.get(url).context
    forms = [context["adminform"].form]
    for inline in context["inline_admin_formsets"]:
        forms += [inline.formset.management_form, *inline.formset.forms]
    values = {field.html_name: field.value() for form in forms for field in form}
    return {
        name: value for name, value in values.items() if value is not None and value is not False
    }


@pytest.mark.parametrize("model", REGISTER_MODELS, ids=lambda model: model.__name__)
def test_every_list_searches_and_opens_its_rows(browser, accident, model):
    ServiceRoute.objects.create(slug="a-b", name="A-B")
    listing = reverse(f"admin:accidents_{model._meta.model_name}_changelist")
    assert browser.get(listing, {"q": "মেঘনা 100%"}).status_code == 200
    assert browser.get(listing).status_code == 200
    assert browser.get(address(model.objects.last())).status_code == 200


def test_an_edit_with_inlines_is_one_revision(browser, administrator, accident):
    data = as_shown(browser, address(accident)) | {
        "deaths": 2,
        "followed_by": "capsize, sinking",
        "vessels-0-name": "MV Corrected",
        "causes-TOTAL_FORMS": 2,
        "causes-1-cause": Cause.objects.get(code="PV").pk,
        "recommendations-0-DELETE": "on",
        "reason": "Inquiry report",
    }
    assert browser.post(address(accident), data).status_code == 302
    accident.refresh_from_db()
    revision = accident.revisions.last()
    assert (revision.version, revision.by, revision.reason) == (2, administrator, "Inquiry report")
    assert (accident.deaths, accident.followed_by) == (2, ["capsize", "sinking"])
    assert accident.vessels.get().name == "MV Corrected"
    assert [entry.weight for entry in accident.causes.all()] == [0.5, 0.5]
    assert Recommendation.history.get(history_type="-").history_user == administrator


def test_saving_an_untouched_page_changes_nothing(browser, accident):
    assert browser.post(address(accident), as_shown(browser, address(accident))).status_code == 302
    assert accident.revisions.count() == 1


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"deaths": 5}, "Give a reason"),
        ({"deaths": 0, "reason": "x"}, "the list of people has 1"),
        ({"deaths": 5, "reason": "x", "read_version": 0}, "Somebody else changed"),
        ({"day": 31, "reason": "x"}, "no such date"),
        ({"followed_by": "bang", "reason": "x"}, "list of accident types"),
    ],
)
def test_a_refusal_is_shown_with_what_was_typed(browser, accident, changes, message):
    data = as_shown(browser, address(accident)) | changes | {"river": "Typed river"}
    page = browser.post(address(accident), data).text
    assert message in page
    assert "Typed river" in page
    assert Accident.objects.get(pk=accident.pk).version == 1


def test_a_new_accident_is_a_numbered_draft_with_a_checked_attachment(browser):
    url = reverse("admin:accidents_accident_add")
    picture = io.BytesIO()
    Image.new("L", (2, 2)).save(picture, "PNG")
    data = as_shown(browser, url) | {
        "source": Source.objects.get(slug="department").pk,
        "year": 2020,
        "vessels-TOTAL_FORMS": 1,
        "vessels-0-name": "MV New",
        "attachments-TOTAL_FORMS": 1,
    }

    def post(content):
        return browser.post(
            url, data | {"attachments-0-upload": SimpleUploadedFile("a.png", content)}
        )

    assert "not a picture" in post(b"<script>").text
    assert post(picture.getvalue()).status_code == 302
    accident = Accident.objects.get(vessels__name="MV New")
    assert (accident.status, accident.number[-5:]) == ("draft", "-0001")
    assert accident.attachments.get().file.read() == picture.getvalue()


def test_a_person_edited_from_the_list_makes_a_revision_of_the_accident(browser, accident):
    url = address(accident.people.get())
    browser.post(url, as_shown(browser, url) | {"job": "Cook", "reason": "Crew list"})
    assert (accident.people.get().job, accident.revisions.last().reason) == ("Cook", "Crew list")


def test_a_disaster_with_500_named_victims_saves(browser):
    accident = make_accepted(parts=[Person(outcome="dead") for _ in range(500)])
    data = as_shown(browser, address(accident)) | {"deaths": 530, "reason": "Final toll"}
    assert browser.post(address(accident), data).status_code == 302
    assert accident.people.count() == 500


def test_the_accept_action_follows_the_workflow(browser, clerk):
    draft, ready = file_draft(clerk), file_draft(clerk)
    services.submit_report(ready, by=clerk, version=1)
    chosen = {"action": "accept", "_selected_action": [draft.pk, ready.pk]}
    browser.post(reverse("admin:accidents_accident_changelist"), chosen)
    assert list(Accident.objects.counted().filter(source__slug="department")) == [ready]


def test_an_accident_cannot_be_deleted(browser, accident):
    url = reverse("admin:accidents_accident_delete", args=[accident.pk])
    assert browser.post(url, {"post": "yes"}).status_code == 403


def test_help_and_headings_follow_the_readers_language(browser):
    form, index = (
        browser.get(reverse(name), headers={"Accept-Language": "bn"}).text
        for name in ("admin:accidents_accident_add", "admin:index")
    )
    assert "“nothing”: collision" in form
    assert "with commas" not in form
    assert "Accounts" not in index


def test_a_route_of_another_class_brings_its_class_along(browser, api_of, administrator):
    first, second, third = (Route.objects.filter(route_class=c)[0] for c in RouteClass.values[:3])
    accident = make_accepted(route=first)
    change = {"route": second.pk, "reason": "Corrected"}
    browser.post(address(accident), as_shown(browser, address(accident)) | change)
    accident.refresh_from_db()
    assert (accident.route, accident.route_class) == (second, second.route_class)
    change = {"route": third.slug, "reason": "Corrected", "version": 2}
    answer = api_of(administrator).patch(f"/api/v1/accidents/{accident.pk}/", change)
    assert answer.json()["route_class"] == third.route_class


def test_a_merged_accident_is_shown_without_a_reason_to_give(browser, accident):
    merge(accident, into=make_accepted(), by=None, reason="The same")
    for row in (accident, accident.people.get()):
        page = browser.get(address(row)).text
        assert "field-reason" not in page
        assert "read_version" not in page
