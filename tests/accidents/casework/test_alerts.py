import threading
from datetime import date, timedelta

import pytest
from django.core.exceptions import ValidationError
from django.utils import timezone
from django.utils.module_loading import import_string

from accidents import services
from accidents.casework.alerts.models import Alert, Recipient
from accidents.casework.alerts.sending import send_due
from accidents.casework.alerts.services import note_deadlines
from accidents.models import InvolvedVessel, Person, Recommendation
from tests.accidents.casework.mail_server import MailServer
from tests.factories import file_draft, make_user


@pytest.fixture
def server(settings):
    with MailServer() as server:
        threading.Thread(target=server.serve_forever, args=[0.01]).start()
        settings.EMAIL_BACKEND = "django.core.mail.backends.smtp.EmailBackend"
        settings.EMAIL_HOST, settings.EMAIL_PORT = server.server_address
        settings.SENDS_MAIL = True
        yield server
        server.shutdown()


def choose(role, name, office=None, **wishes):
    user = make_user(role, name, email=f"{name}@example.org", office=office)
    return Recipient.objects.create(user=user, **wishes)


@pytest.fixture
def head(db):
    return choose("reviewer", "head")


def told(server):
    send_due()
    return sorted(message["To"].partition("@")[0] for message in server.messages)


def let_the_pause_end():
    Alert.objects.exclude(next_try_at=None).update(next_try_at=timezone.now())


def test_a_grave_notice_is_mailed_once_with_nothing_that_was_typed(server, head, clerk, settings):
    settings.BEHIND_TLS, settings.ALLOWED_HOSTS = True, ["noupath.example.org"]
    parts = [Person(name="Secret", outcome="dead"), InvolvedVessel(name="Secret")]
    typed = {"place": "Secret's house", "narrative": "Secret", "parts": parts}
    accident = file_draft(clerk, deaths=16, missing=100, district="chandpur", **typed)
    accident.deaths = 17
    services.update_report(accident, by=clerk, version=1)
    assert told(server) == told(server) == ["head"]
    message = server.messages[0]
    assert message["Subject"] == f"Noupath {accident.number}: Deaths or missing people"
    lines = message.get_content().splitlines()
    assert {"Deaths: 17", "Missing: 100", "Injured: not known", "District: Chandpur"} <= set(lines)
    assert lines[-1] == f"https://noupath.example.org/accidents/{accident.pk}/"
    assert "Secret" not in message.get_content()


def test_the_form_the_outbox_and_the_api_all_raise_the_alarm(
    server, head, clerk, client_of, api_of
):
    notice = {"date": "3/4/2021", "type": "fire", "missing": "2"}
    client = client_of(clerk)
    client.post("/accidents/new/", notice | {"place": "A"})
    client.post("/accidents/outbox/send/", notice | {"place": "B", "key": "k", "author": clerk.pk})
    api_of(clerk).post("/api/v1/accidents/", {"date": "2021-04-03", "deaths": 1})
    assert told(server) == ["head"] * 3


def test_a_notice_is_mailed_only_when_it_comes_to_have_a_death(server, head, clerk):
    accident = file_draft(clerk, deaths=0, injured=5)
    assert told(server) == []
    accident.deaths = 1
    services.update_report(accident, by=clerk, version=1)
    assert told(server) == ["head"]


def test_only_those_who_asked_and_may_open_the_report_are_told(server, head, clerk, office):
    choose("clerk", "near", office)
    choose("clerk", "far")
    choose("reviewer", "uninterested", of_notices=False)
    left = choose("reviewer", "left").user
    file_draft(clerk, deaths=1)
    left.groups.clear()
    assert told(server) == ["head", "near"]


def test_each_return_is_mailed_without_its_reason(server, head, clerk, office):
    choose("clerk", "near", office, language="bn")
    accident = file_draft(clerk, deaths=0)
    for _round in range(2):
        services.submit_report(accident, by=clerk, version=accident.version)
        services.return_report(accident, by=head.user, version=accident.version, reason="Secret")
    assert told(server) == ["near", "near"]
    body = server.messages[0].get_content()
    assert accident.number in body
    assert "২০২১" in body
    assert "Secret" not in body


def test_a_missed_deadline_is_mailed_once_but_not_one_from_before(server, head, clerk):
    today = timezone.localdate()
    days = [date(2022, 1, 1), today - timedelta(1), today - timedelta(1), today]
    parts = [Recommendation(text="Secret", addressee="Secret", due_on=day) for day in days]
    file_draft(clerk, deaths=0, parts=parts)
    for _round in range(2):
        note_deadlines()
        assert told(server) == ["head"]
    assert server.messages[0]["Subject"].endswith("A recommendation is overdue")
    assert "Secret" not in server.messages[0].get_content()


@pytest.mark.parametrize("fault", ["refuses", "hangs_at"])
@pytest.mark.parametrize("step", ["greeting", "rcpt", "data"])
def test_a_message_is_tried_again_after_a_pause(server, head, clerk, settings, fault, step):
    settings.EMAIL_TIMEOUT = 0.2
    setattr(server, fault, step)
    file_draft(clerk, deaths=1)
    assert told(server) == []
    assert Alert.objects.get().failure.startswith("SMTP")
    settings.EMAIL_TIMEOUT = 20
    setattr(server, fault, None)
    assert told(server) == []
    let_the_pause_end()
    assert told(server) == ["head"]
    assert Alert.objects.values_list("tries", "next_try_at", "failure").get() == (2, None, "")


def test_one_refused_address_holds_up_no_other_and_is_given_up(server, head, clerk):
    choose("reviewer", "second")
    server.refuses = "head@"
    file_draft(clerk, deaths=1)
    assert told(server) == ["second"]
    Alert.objects.update(created_at=timezone.now() - timedelta(4))
    let_the_pause_end()
    send_due()
    refused = Alert.objects.get(user=head.user)
    assert (refused.tries, refused.sent_at, refused.next_try_at) == (2, None, None)


def test_with_no_mail_server_nothing_piles_up(head, clerk, settings):
    file_draft(clerk, deaths=1, parts=[Recommendation(text="A", addressee="B", due_on=date.min)])
    assert {send_due, note_deadlines} <= set(map(import_string, settings.WORKER_CHORES))
    note_deadlines()
    assert not Alert.objects.exists()


@pytest.mark.parametrize(
    ("role", "email", "complaint"),
    [("reviewer", "", "no e-mail address"), ("analyst", "a@example.org", "may not open")],
)
def test_somebody_who_would_get_nothing_cannot_be_chosen(db, role, email, complaint):
    with pytest.raises(ValidationError, match=complaint):
        Recipient(user=make_user(role, email=email)).full_clean()
