"""The admin's forms after a double click, Back or an ended sign-in."""

import pytest

from accidents.models import Accident, Source
from noupath.accounts import backends
from tests.accidents.test_admin import address, as_shown
from tests.factories import make_accepted
from tests.saving import ticket_of

ADD = "/admin/accidents/accident/add/"


@pytest.fixture
def browser(client_of, administrator):
    return client_of(administrator)


def opened(browser, url):
    return as_shown(browser, url) | ticket_of(browser.get(url))


def test_a_resent_edit_is_already_saved_and_a_later_one_blames_nobody_else(browser):
    url = address(accident := make_accepted(deaths=3))
    data = opened(browser, url) | {"deaths": 30, "reason": "Inquiry"}
    browser.post(url, data)
    assert "This was already saved" in browser.post(url, data, follow=True).text
    page = browser.post(url, data | {"river": "Typed river"}).text
    assert "You have changed this report since" in page
    assert "Typed river" in page
    assert accident.revisions.count() == 2


def test_one_page_adds_one_accident(browser):
    data = opened(browser, ADD) | {"year": 2020, "source": Source.objects.get(slug="department").pk}
    before = Accident.objects.count()
    browser.post(ADD, data)
    browser.post(ADD, data)
    assert "This page has already added" in browser.post(ADD, data | {"year": 2021}).text
    assert Accident.objects.count() == before + 1


def test_typing_comes_back_unsaved_after_a_sign_in_has_ended(browser, administrator):
    url = address(accident := make_accepted(deaths=3))
    data = opened(browser, url) | {"river": "Typed river", "reason": "Inquiry"}
    data |= {"vessels-TOTAL_FORMS": 1, "vessels-0-name": "MV Typed"}
    browser.logout()
    assert "ended=1" in browser.post(url, data).url
    browser.force_login(administrator, backend=backends.PATH)
    page = browser.get(url, headers={"Accept": "text/html"}, follow=True)
    assert "Typed river" in page.text
    assert "MV Typed" in page.text
    assert "It is not saved yet" in page.text
    assert not page.context["errors"]
    assert accident.revisions.count() == 1
    browser.post(url, data | ticket_of(page))
    assert Accident.objects.get(pk=accident.pk).river == "Typed river"
