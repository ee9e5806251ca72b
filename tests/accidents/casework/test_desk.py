from datetime import date

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from accidents import services
from accidents.casework.models import TollEntry
from accidents.casework.services import add_toll
from accidents.models import Recommendation
from tests.factories import PASSWORD, file_draft, make_user

LISTS = ("open", "returned", "submitted", "figures", "overdue")


def fill_desk(clerk, reviewer):
    """A draft with a missed deadline, and a submitted, a returned and an accepted report."""
    late = Recommendation(text="Fit pumps", addressee="The owners", due_on=date(2022, 1, 1))
    draft = file_draft(clerk, deaths=16, missing=100, parts=[late])
    submitted, returned, accepted = (file_draft(clerk, deaths=n) for n in (0, None, 3))
    for accident in (submitted, returned, accepted):
        services.submit_report(accident, by=clerk, version=1)
    services.return_report(returned, by=reviewer, version=2, reason="Which ghat?")
    services.accept_report(accepted, by=reviewer, version=2)
    add_toll(accepted, TollEntry(given_on=date(2021, 4, 5), deaths=41), by=clerk, version=3)
    return draft, submitted, returned, accepted


def lists(response):
    return {
        name: [getattr(row, "accident", row) for row in response.context[name]] for name in LISTS
    }


def test_each_role_sees_its_own_work_with_the_gravest_first(client_of, clerk, reviewer, analyst):
    draft, submitted, returned, accepted = fill_desk(clerk, reviewer)
    for user in (clerk, reviewer):
        page = client_of(user).get("/today/")
        assert lists(page) == {
            "open": [accepted, draft, returned, submitted],
            "returned": [returned],
            "submitted": [submitted],
            "figures": [accepted],
            "overdue": [draft],
        }
        assert "Deaths: 16 · Missing: 100" in page.text
        assert "not official: Deaths: 41" in page.text
        assert "The toll is not known yet." in page.text
    nothing = {name: [] for name in LISTS}
    assert lists(client_of(make_user("clerk", "elsewhere")).get("/today/")) == nothing
    page = client_of(analyst).get("/today/")
    assert lists(page) == nothing | {"open": [accepted]}
    assert "Deaths: 41" not in page.text


def test_more_work_makes_no_more_queries(client_of, clerk, reviewer):
    client, counts = client_of(reviewer), []
    for _round in range(3):
        fill_desk(clerk, reviewer)
        with CaptureQueriesContext(connection) as queries:
            client.get("/today/")
        counts.append(len(queries))
    assert counts[2] == counts[1] <= counts[0]
    assert len(client.get("/today/?open=2").context["open"]) == 2


def test_the_dashboard_says_what_it_does_not_count_yet(client_of, clerk, reviewer, analyst):
    assert "not counted yet" not in client_of(analyst).get("/").text
    fill_desk(clerk, reviewer)
    services.withdraw_report(file_draft(clerk, deaths=7), by=clerk, version=1, reason="A slip")
    page = client_of(analyst).get("/").text
    assert "3 reports are not counted yet" in page
    assert "Deaths reported so far: 16." in page
    assert "Missing so far: 100." in page


@pytest.mark.parametrize(("asked", "shown"), [("", "/today/"), ("/", "/today/"), ("/jobs/",) * 2])
def test_signing_in_leads_to_the_first_page_unless_another_was_asked_for(
    client, clerk, asked, shown
):
    answers = {"username": clerk.username, "password": PASSWORD, "next": asked}
    assert client.post("/accounts/sign-in/", answers).url == shown
