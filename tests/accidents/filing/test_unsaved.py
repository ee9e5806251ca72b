import pytest
from django.core.cache import caches
from django.test import Client

from tests.accidents.filing.pages import Tab
from tests.factories import PASSWORD


@pytest.fixture(autouse=True)
def _nothing_held():
    yield
    caches["shared"].clear()


def sign_in(client, user):
    token = client.get("/accounts/sign-in/").context["csrf_token"]
    data = {"username": user.username, "password": PASSWORD, "csrfmiddlewaretoken": str(token)}
    assert client.post("/accounts/sign-in/", data).status_code == 302


@pytest.fixture
def page(clerk, draft):
    """A page whose sign-in has ended since it was opened."""
    client = Client(enforce_csrf_checks=True)
    sign_in(client, clerk)
    page = Tab(client, "section", draft, "description")
    client.session.delete()
    return page


def test_a_form_sent_after_its_sign_in_ended_is_there_after_signing_in(page, clerk, draft):
    page.send(narrative="ঘন কুয়াশা & wind")
    sign_in(page.client, clerk)
    page.reload()
    assert (page.answers["narrative"], draft.revisions.count()) == ("ঘন কুয়াশা & wind", 1)
    page.send()
    draft.refresh_from_db()
    assert draft.narrative == "ঘন কুয়াশা & wind"


def test_a_form_outlived_by_a_new_sign_in_comes_back_unsaved(page, clerk, draft):
    sign_in(page.client, clerk)
    assert page.send(narrative="Fog.").url == page.url
    page.reload()
    assert (page.answers["narrative"], draft.revisions.count()) == ("Fog.", 1)


def test_the_next_user_of_the_browser_does_not_get_it(page, colleague):
    page.send(narrative="Fog.")
    sign_in(page.client, colleague)
    page.reload()
    assert page.answers["narrative"] == ""


def test_nothing_is_held_from_a_form_that_this_page_did_not_give_out(page, clerk):
    page.send(narrative="Planted.", opened_by=str(clerk.pk))
    sign_in(page.client, clerk)
    page.reload()
    assert page.answers["narrative"] == ""


def test_signing_out_tells_the_browser_to_forget_unsaved_answers(client_of, clerk):
    assert client_of(clerk).post("/accounts/sign-out/")["Clear-Site-Data"] == '"storage"'
