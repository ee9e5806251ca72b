"""The Back button in a real browser, whose back-forward cache is on."""

import pytest
from playwright.sync_api import expect

from accidents import services
from accidents.models import Person
from tests.factories import file_draft

with_and_without_javascript = pytest.mark.parametrize(
    "javascript", [True, False], ids=["js", "no-js"]
)


def press(page, selector="#save"):
    with page.expect_navigation():
        page.click(selector)


def back(page):
    """A page that comes from the cache is not loaded, so there is no load to wait for."""
    page.go_back(wait_until="commit")


@with_and_without_javascript
def test_back_loses_nothing_and_a_correction_is_stored(new_page, sign_in, clerk, javascript):
    draft, page = file_draft(clerk, deaths=3), new_page(java_script_enabled=javascript)
    sign_in(page, clerk)
    page.goto(f"/accidents/{draft.pk}/edit/toll/")
    page.fill("[name=deaths]", "30")
    press(page, ".back")
    back(page)
    expect(page.locator("[name=deaths]")).to_have_value("30")

    page.fill("[name=injured]", "seven or so")
    press(page)
    expect(page.locator(".error-summary")).to_be_visible()
    page.fill("[name=injured]", "7")
    press(page, "header [name=language]")
    expect(page.locator("html")).to_have_attribute("lang", "bn")
    press(page, ".back")
    back(page)
    expect(page.locator("[name=injured]")).to_have_value("7")
    press(page)
    back(page)
    page.fill("[name=deaths]", "3")
    press(page)
    draft.refresh_from_db()
    assert (draft.deaths, draft.injured) == (3, 7)

    page.goto(f"/accidents/{draft.pk}/edit/people/add/")
    page.fill("[name=name]", "Korim")
    press(page)
    back(page)
    expect(page.locator("[name=name]")).to_have_value("Korim")
    page.fill("[name=name]", "Karim")
    press(page)
    page.check("[name=repeat][value=correct]")
    press(page)
    assert draft.people.get().name == "Karim"


@pytest.mark.parametrize(
    ("address", "button"),
    [
        ("/accidents/{}/edit/toll/", "#save"),
        ("/admin/accidents/accident/{}/change/", "[name=_save]"),
    ],
)
def test_back_does_not_put_an_old_answer_over_a_colleagues(
    page, sign_in, clerk, administrator, address, button
):
    draft = file_draft(clerk, deaths=3)
    sign_in(page, administrator)
    page.goto(address.format(draft.pk))
    page.fill("[name=deaths]", "30")
    press(page, button)
    draft.refresh_from_db()
    draft.deaths = 45
    services.update_report(draft, by=clerk, version=draft.version)
    back(page)
    page.wait_for_load_state()
    page.fill("[name=injured]", "7")
    press(page, button)
    draft.refresh_from_db()
    assert draft.deaths == 45


@with_and_without_javascript
def test_back_after_signing_out_gives_the_sign_in_page(new_page, sign_in, clerk, javascript):
    draft = file_draft(clerk, parts=[Person(name="Test Person")])
    page = new_page(java_script_enabled=javascript)
    sign_in(page, clerk)
    page.goto(f"/accidents/{draft.pk}/edit/people/")
    page.goto(draft.get_absolute_url())
    expect(page.locator("main")).to_contain_text("Test Person")
    press(page, "[data-sign-out] button")
    back(page)
    expect(page.locator("[name=password]")).to_be_visible()
    back(page)
    expect(page.locator("[name=password]")).to_be_visible()
