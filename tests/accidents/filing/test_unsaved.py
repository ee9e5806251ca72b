import pytest
from django.db import OperationalError
from django.test import Client

from accidents import services
from noupath.saving import held
from tests.accidents.filing.pages import Tab
from tests.factories import PASSWORD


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
    assert page.send(narrative="Fog.").url.startswith(page.url)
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


def test_the_sign_in_page_says_what_is_safe_and_what_is_not(page):
    text = page.client.get(page.send(narrative="Fog.").url).text
    assert "Your sign-in has ended" in text
    assert "What you typed is safe" in text
    assert "choose it again" in text


def test_typing_for_a_report_accepted_meanwhile_is_shown_with_whom_to_pass_it_to(
    page, clerk, reviewer, draft
):
    page.send(narrative="Thick fog.")
    services.submit_report(draft, by=clerk, version=1)
    services.accept_report(draft, by=reviewer, version=2)
    sign_in(page.client, clerk)
    page.reload()
    assert "Thick fog." in page.response.text
    assert f"pass them to {reviewer}, who accepted it" in page.response.text


def test_typing_is_shown_to_somebody_who_has_lost_the_right_to_the_page(tab, clerk, draft):
    page = tab("section", draft, "description")
    clerk.groups.clear()
    response = page.send(narrative="<b>Fog</b>")
    assert response.status_code in (403, 404)
    assert "&lt;b&gt;Fog&lt;/b&gt;" in response.text
    assert "pass it to a reviewer" in response.text


def test_erasure_drops_only_the_held_typing_that_has_the_name(page, clerk):
    page.send(narrative="Test Person fell.")
    assert held.erase(lambda text: "Other Person" in text) == []
    assert held.erase(lambda text: "Test Person" in text) == [clerk]
    sign_in(page.client, clerk)
    page.reload()
    assert page.answers["narrative"] == ""
    assert "held a name that was erased" in page.response.text


def test_typing_outlasts_a_busy_database(tab, draft, monkeypatch):
    def busy(*args, **kwargs):
        raise OperationalError("database is locked")

    page = tab("section", draft, "description")
    page.client.raise_request_exception = False
    with monkeypatch.context() as patch:
        patch.setattr(services, "update_report", busy)
        response = page.send(narrative="Fog.")
    assert (response.status_code, "What you typed is kept" in response.text) == (503, True)
    page.reload()
    page.send()
    draft.refresh_from_db()
    assert draft.narrative == "Fog."
