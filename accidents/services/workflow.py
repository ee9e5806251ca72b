"""A report's way from draft to the statistics."""

from django.core.exceptions import PermissionDenied, ValidationError
from django.db import transaction
from django.utils.translation import gettext as _

from accidents import access
from accidents.choices import Action, Status
from accidents.models import Accident
from accidents.services.revising import lock, revise
from noupath.accounts import roles
from noupath.accounts.models import User

#: Each step: the statuses it starts from, and the one it leads to.
STEPS: dict[Action, tuple[set[Status], Status]] = {
    Action.SUBMITTED: ({Status.DRAFT, Status.RETURNED}, Status.SUBMITTED),
    Action.RETURNED: ({Status.SUBMITTED}, Status.RETURNED),
    Action.ACCEPTED: ({Status.SUBMITTED}, Status.ACCEPTED),
    Action.WITHDRAWN: (set(Status) - {Status.WITHDRAWN}, Status.WITHDRAWN),
    Action.REOPENED: ({Status.WITHDRAWN}, Status.DRAFT),
}
NEEDS_REASON = {Action.RETURNED, Action.WITHDRAWN, Action.REOPENED}


def submit_report(accident: Accident, *, by: User, version: int) -> None:
    """Hand a draft or a returned report to the reviewers."""
    take_step(accident, Action.SUBMITTED, by=by, version=version)


def return_report(accident: Accident, *, by: User, version: int, reason: str) -> None:
    """Send a submitted report back for correction."""
    take_step(accident, Action.RETURNED, by=by, version=version, reason=reason)


def accept_report(accident: Accident, *, by: User, version: int) -> None:
    """From now on the report is counted."""
    take_step(accident, Action.ACCEPTED, by=by, version=version)


def withdraw_report(accident: Accident, *, by: User | None, version: int, reason: str) -> None:
    """Take a report out of use. It is kept, with its history."""
    take_step(accident, Action.WITHDRAWN, by=by, version=version, reason=reason)


def reopen_report(accident: Accident, *, by: User, version: int, reason: str) -> None:
    """Make a withdrawn report a draft again."""
    take_step(accident, Action.REOPENED, by=by, version=version, reason=reason)


def open_steps(accident: Accident, user: User) -> list[Action]:
    """The steps that this user can take now."""
    return [step for step in STEPS if not obstacle(accident, step, user)]


def obstacle(accident: Accident, step: Action, user: User) -> str:
    """Why this user cannot take the step now, or "" if they can."""
    starts, _end = STEPS[step]
    return (
        _objection(user, accident, step) if accident.status in starts else _wrong_status(accident)
    )


@transaction.atomic
def take_step(
    accident: Accident, step: Action, *, by: User | None, version: int, reason: str = ""
) -> None:
    stored = lock(accident, version)
    starts, end = STEPS[step]
    if stored.status not in starts:
        raise ValidationError(_wrong_status(stored), code="wrong_status")
    if by and (objection := _objection(by, stored, step)):
        raise PermissionDenied(objection)
    if step in NEEDS_REASON and not reason.strip():
        raise ValidationError(_("Give a reason."), code="reason_required")
    if step in (Action.SUBMITTED, Action.ACCEPTED) and (gaps := gaps_before_submitting(stored)):
        raise ValidationError(gaps)
    if step == Action.WITHDRAWN and stored.duplicates.exists():
        raise ValidationError(
            _("Other records were merged into this one. Undo those merges first."),
            code="has_duplicates",
        )
    stored.status = end
    revise(stored, by=by, version=version, action=step, reason=reason)
    accident.status, accident.version = stored.status, stored.version


def gaps_before_submitting(accident: Accident) -> list[str]:
    gaps = []
    if not (accident.place or accident.landmark or accident.district or accident.latitude):
        gaps.append(_("Say where it happened."))
    if not (accident.type or accident.type_as_recorded):
        gaps.append(_("Say what kind of accident it was."))
    return gaps


def _wrong_status(accident: Accident) -> str:
    message = _("That cannot be done to a report whose status is “%(status)s”.")
    return message % {"status": accident.get_status_display()}


def _objection(user: User, accident: Accident, step: Action) -> str:
    if accident.merged_into_id:
        return _("This report was merged into another.")
    if step in (Action.SUBMITTED, Action.WITHDRAWN):
        return "" if access.can_edit(user, accident) else _("You may not change this report.")
    if not user.has_perm(roles.REVIEW_REPORTS):
        return _("Only a reviewer can do that.")
    if step == Action.ACCEPTED and access.is_barred_from_accepting(user, accident):
        return _("You cannot accept your own report. Another reviewer has to.")
    return ""
