import datetime

import pytest
from django.utils import timezone

from accidents import services
from accidents.models import Recommendation
from tests.factories import file_draft, make_accepted, make_user


@pytest.fixture
def submitted(draft, clerk):
    services.submit_report(draft, by=clerk, version=1)
    return draft


def status(accident):
    accident.refresh_from_db()
    return accident.status


def test_submitting_twice_submits_once(tab, draft):
    page = tab("check", draft)
    assert page.send().url == page.send().url
    assert (status(draft), draft.version) == ("submitted", 2)


def test_a_report_without_a_place_is_not_submitted(tab, clerk):
    page = tab("check", file_draft(clerk, place=""))
    assert "Say where it happened." in page.send().text


def test_returning_needs_a_reason_and_the_clerk_reads_it(tab, submitted, reviewer):
    page = tab("return", submitted, user=reviewer)
    page.send(reason="  ")
    assert page.errors == {"reason": "Give a reason."}
    page.send(reason="Which <ghat>?")
    assert status(submitted) == "returned"
    assert "Which &lt;ghat&gt;?" in tab("tasks", submitted).response.text


def test_a_reviewer_cannot_accept_what_changed_after_they_read_it(tab, submitted, reviewer):
    page = tab("review", submitted, user=reviewer)
    tab("section", submitted, "toll").send(deaths="777")
    assert "777" in page.send().text
    assert "changed after you opened it" in page.errors["__all__"]
    assert status(submitted) == "submitted"
    page.send()
    assert status(submitted) == "accepted"


def test_a_reviewer_accepts_their_own_report_only_where_the_office_allows(tab, office):
    author = make_user("reviewer", office=office)
    own = file_draft(author)
    services.submit_report(own, by=author, version=1)
    page = tab("review", own, user=author)
    assert 'id="accept"' not in page.response.text
    assert "You cannot accept your own report" in page.response.text
    page.client.post(page.url, {"version": 2})
    assert status(own) == "submitted"
    office.allows_self_review = True
    office.save()
    page.reload()
    page.send()
    assert status(own) == "accepted"


def test_changing_an_accepted_report_needs_a_reason(tab, reviewer):
    accepted = make_accepted()
    page = tab("section", accepted, "toll", user=reviewer)
    page.send(deaths="3")
    assert list(page.errors) == ["reason"]
    page.send(reason="A body was found.")
    assert accepted.revisions.last().reason == "A body was found."


def test_a_clerk_whose_report_was_accepted_meanwhile_keeps_their_text(tab, submitted, reviewer):
    page = tab("section", submitted, "description")
    services.accept_report(submitted, by=reviewer, version=2)
    response = page.send(narrative="A long account.", reason="More detail")
    assert page.errors == {"__all__": "You may not change this report."}
    assert "A long account." in response.text
    assert page.client.get(page.url).status_code == 403


def test_a_withdrawn_report_says_why_and_a_reviewer_can_reopen_it(tab, draft, reviewer):
    page = tab("withdraw", draft)
    assert "Filed twice." in page.client.get(page.send(reason="Filed twice.").url).text
    assert status(draft) == "withdrawn"
    tab("reopen", draft, user=reviewer).send(reason="They were two accidents.")
    assert status(draft) == "draft"


def test_the_queue_holds_submitted_reports_in_the_order_of_their_last_submission(
    client_of, clerk, reviewer, submitted
):
    later, _draft = file_draft(clerk, causes=["PV"]), file_draft(clerk)
    services.submit_report(later, by=clerk, version=1)
    services.return_report(submitted, by=reviewer, version=2, reason="Where?")
    services.submit_report(submitted, by=clerk, version=3)
    queue = client_of(reviewer).get("/accidents/review/").context["page"]
    assert [(report, report.submissions, report.has_causes) for report in queue] == [
        (later, 1, True),
        (submitted, 2, False),
    ]


def test_recommendations_are_listed_overdue_first_to_those_who_may_read_them(
    tab, client_of, analyst, draft
):
    today, day = timezone.localdate(), datetime.timedelta(days=1)
    make_accepted(
        parts=[
            Recommendation(
                text="Done", addressee="BIWTA", due_on=today - day, status="implemented"
            ),
            Recommendation(text="Undated", addressee="BIWTA"),
            Recommendation(text="Today", addressee="Police", due_on=today),
            Recommendation(text="Late", addressee="BIWTA", due_on=today - day),
        ]
    )
    tab("add", draft, "recommendations").send(text="Draft", addressee="BIWTA", due_on="1/2/2030")
    assert draft.recommendations.get().due_on == datetime.date(2030, 2, 1)

    def listed(query=""):
        page = client_of(analyst).get(f"/accidents/recommendations/?{query}").context["page"]
        return [row.text for row in page]

    assert listed() == ["Late", "Today", "Undated", "Done"]
    assert listed("status=overdue") == ["Late"]
    assert listed("status=open&addressee=police") == ["Today"]
