import pytest
from django.core.exceptions import PermissionDenied, ValidationError

from accidents import services
from accidents.selection import Selection
from tests.factories import file_draft, make_user


def counted():
    return Selection(sources=["department"]).accidents().count()


def submitted(by):
    accident = file_draft(by)
    services.submit_report(accident, by=by, version=1)
    return accident


def test_a_report_counts_only_between_acceptance_and_withdrawal(clerk, reviewer):
    accident = submitted(clerk)
    services.return_report(accident, by=reviewer, version=2, reason="Which vessel?")
    services.submit_report(accident, by=clerk, version=3)
    assert counted() == 0
    services.accept_report(accident, by=reviewer, version=4)
    assert counted() == 1
    services.withdraw_report(accident, by=reviewer, version=5, reason="It was a drill")
    assert counted() == 0
    assert [revision.action for revision in accident.revisions.all()] == [
        *("created", "submitted", "returned", "submitted", "accepted", "withdrawn")
    ]


def test_a_report_accepted_twice_is_counted_once(clerk, reviewer):
    accident = submitted(clerk)
    services.accept_report(accident, by=reviewer, version=2)
    with pytest.raises(ValidationError, match="Accepted"):
        services.accept_report(accident, by=reviewer, version=3)
    assert counted() == 1


def test_a_clerk_can_neither_accept_nor_withdraw_an_accepted_report(clerk, reviewer):
    accident = submitted(clerk)
    with pytest.raises(PermissionDenied, match="Only a reviewer"):
        services.accept_report(accident, by=clerk, version=2)
    services.accept_report(accident, by=reviewer, version=2)
    with pytest.raises(PermissionDenied):
        services.withdraw_report(accident, by=clerk, version=3, reason="Mistake")


def test_reviewers_accept_their_own_reports_only_where_the_office_allows(office):
    reviewer = make_user("reviewer", office=office)
    accident = submitted(reviewer)
    with pytest.raises(PermissionDenied, match="your own report"):
        services.accept_report(accident, by=reviewer, version=2)
    office.allows_self_review = True
    services.accept_report(accident, by=reviewer, version=2)
    assert counted() == 1


def test_a_return_needs_a_reason(clerk, reviewer):
    with pytest.raises(ValidationError, match="reason"):
        services.return_report(submitted(clerk), by=reviewer, version=2, reason=" ")


def test_a_draft_without_place_or_type_cannot_be_submitted(clerk):
    accident = file_draft(clerk, place="", type="")
    with pytest.raises(ValidationError) as refusal:
        services.submit_report(accident, by=clerk, version=1)
    assert refusal.value.messages == ["Say where it happened.", "Say what kind of accident it was."]
