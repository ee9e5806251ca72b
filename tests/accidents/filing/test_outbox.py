"""What a first notice may carry, and the server's side of the phone's outbox."""

from datetime import timedelta

import pytest
from django.test import Client
from django.utils import timezone

from accidents.models import Accident
from noupath.accounts import backends

SEND = "/accidents/outbox/send/"
NOTICE = {
    **{"date": "3/4/2021", "place": "Test ghat", "type": "fire", "vessel": "MV Example"},
    **{"deaths": "১৬", "missing": "about 100", "latitude": "22.64", "longitude": "90.2"},
}


def filed():
    return Accident.objects.filter(source__slug="department")


@pytest.fixture
def send(client_of, clerk):
    answers = NOTICE | {"key": "one", "author": clerk.pk}
    return lambda user=clerk, **changes: client_of(user).post(SEND, answers | changes)


def test_a_notice_takes_a_vessel_a_position_and_the_first_figure_of_the_toll_log(tab):
    tab("new").send(**NOTICE)
    accident = filed().get()
    assert [vessel.name for vessel in accident.vessels.all()] == ["MV Example"]
    assert (accident.latitude, accident.longitude) == (22.64, 90.2)
    for row in (accident, accident.tolls.get(standing="official")):
        assert (row.deaths, row.missing, row.injured) == (16, 100, None)
        assert (row.deaths_approximate, row.missing_approximate) == (False, True)


def test_a_notice_without_figures_begins_no_toll_log(tab):
    tab("new").send(**NOTICE | {"deaths": "", "missing": "", "vessel": ""})
    assert not filed().get().tolls.exists()
    assert not filed().get().vessels.exists()


@pytest.mark.parametrize(
    ("name", "text"),
    [("deaths", "10-20"), ("missing", "9999999999"), ("longitude", ""), ("vessel", "x" * 999)],
)
def test_a_bad_answer_is_refused_by_its_name_at_both_doors(tab, send, name, text):
    page = tab("new")
    page.send(**NOTICE | {name: text})
    assert list(page.errors) == list(send(**{name: text}).json()["errors"]) == [name]
    assert not filed().exists()


def test_a_waiting_notice_is_filed_once_even_after_the_report_has_moved_on(send, tab):
    first = send().json()
    tab("section", filed().get(), "toll").send(deaths="30")
    assert send().json() == first
    assert (filed().get().number, filed().get().deaths) == (first["number"], 30)


def test_its_toll_bears_the_time_of_writing(send):
    before = timezone.localtime() - timedelta(hours=30, minutes=1)
    send(waited_s=30 * 3600)
    entry = filed().get().tolls.get()
    given = before.combine(entry.given_on, entry.given_at, before.tzinfo)
    assert before <= given <= before + timedelta(minutes=2)


def test_a_notice_is_never_filed_under_another_user(send, colleague):
    assert send(user=colleague).status_code == 409
    assert not filed().exists()


def test_a_notice_without_a_key_is_refused_since_it_could_be_filed_twice(send):
    assert list(send(key="").json()["errors"]) == ["key"]


@pytest.mark.parametrize("changes", [{"key": "two"}, {"deaths": "20"}])
def test_a_notice_like_a_filed_one_is_asked_about_and_then_filed_once(send, changes):
    number = send().json()["number"]
    question = send(**changes).json()
    assert question["errors"]["__all__"].startswith(f"You have already filed report {number}.")
    again = changes | question["answers"]
    assert send(**again).json() == send(**again).json()
    assert filed().count() == 2


def test_sending_needs_the_token_of_the_sign_in(clerk):
    client = Client(enforce_csrf_checks=True)
    client.force_login(clerk, backend=backends.PATH)
    answers = NOTICE | {"key": "one", "author": clerk.pk}
    assert client.post(SEND, answers).status_code == 403
    token = client.get(SEND).json()["token"]
    assert client.post(SEND, answers, headers={"X-CSRFToken": token}).status_code == 200


def test_the_page_that_a_phone_keeps_is_the_same_for_everybody(client_of, draft, clerk, reviewer):
    pages = {client_of(user).get("/accidents/outbox/").text for user in (clerk, reviewer)}
    assert len(pages) == 1
    assert draft.number not in pages.pop()


@pytest.mark.parametrize("is_waiting", [True, False])
def test_signing_out_clears_the_browser_unless_a_notice_would_be_lost(client_of, clerk, is_waiting):
    client = client_of(clerk)
    client.cookies.load({"outbox": "1"} if is_waiting else {})
    assert client.post("/accounts/sign-out/").has_header("Clear-Site-Data") != is_waiting
