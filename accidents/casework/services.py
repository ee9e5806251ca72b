"""Writing to the case file. It goes through `revise`, so it has the report's history and lock."""

from collections.abc import Iterable

from django.core.exceptions import PermissionDenied, ValidationError
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from accidents import access
from accidents.casework.access import obstacle
from accidents.casework.choices import Standing
from accidents.casework.models import TOLLS, Closure, TollEntry
from accidents.casework.outstanding import still_open
from accidents.choices import Action, Status
from accidents.models import Accident, Part, Revision
from accidents.report import Report
from accidents.sections import QUALIFIERS
from accidents.services.revising import lock, revise
from noupath.accounts import roles
from noupath.accounts.models import User


@transaction.atomic
def update_case(
    accident: Accident,
    *,
    by: User | None,
    version: int,
    reason: str = "",
    save: Iterable[Part] = (),
    delete: Iterable[Part] = (),
) -> Revision | None:
    """Store changes to the case file, also after acceptance. Returns None if nothing differed.

    A change that moves the totals of an accepted report is a reviewer's to make.
    """
    stored, save, delete = lock(accident, version), list(save), list(delete)
    reopens = any(isinstance(part, Closure) for part in delete)
    if by and (refusal := obstacle(by, stored)) and not (reopens and _may_close(by, stored)):
        raise PermissionDenied(refusal)
    if by and any(isinstance(part, Closure) for part in save) and not _may_close(by, stored):
        raise PermissionDenied(_("Only a reviewer can do that."))
    if reopens and not reason.strip():
        raise ValidationError(_("Give a reason."), code="reason_required")
    for closure in save:
        if isinstance(closure, Closure) and not closure.pk:
            _note_what_is_open(closure, stored, reason)
    is_bound = bool(by and not access.can_edit(by, stored))
    decided = _decided_tolls(accident) if is_bound else set()
    revision = revise(
        accident,
        by=by,
        version=version,
        action=Action.CASEWORK,
        reason=reason,
        save=save,
        delete=delete,
    )
    if is_bound and (_totals(accident) != _totals(stored) or _decided_tolls(accident) != decided):
        raise PermissionDenied(
            _(
                "Only a reviewer can change the totals of an accepted report. "
                "Add the new figure to the toll log, for a reviewer to adopt."
            )
        )
    return revision


def add_toll(accident: Accident, entry: TollEntry, *, by: User | None, version: int) -> None:
    """Log a figure. If its standing is official, it becomes the report's total."""
    update_case(accident, by=by, version=version, save=[entry])


def adopt_toll(entry: TollEntry, *, by: User | None, version: int) -> None:
    """Make a figure the report's total, and set aside the waiting ones that it replaces.

    A hospital's count of the injured does not replace what the police said of the dead.
    """
    accident = entry.accident
    waiting = accident.tolls.filter(standing=Standing.REPORTED).exclude(pk=entry.pk or 0)
    passed_over = [
        other
        for other in waiting
        if other.moment[:2] <= entry.moment[:2] and set(other.stated) <= set(entry.stated)
    ]
    for other in passed_over:
        other.standing = Standing.SET_ASIDE
    entry.standing = Standing.OFFICIAL
    update_case(accident, by=by, version=version, save=[entry, *passed_over])


def close_case(accident: Accident, *, by: User, version: int, note: str = "") -> None:
    """Close the case, keeping a list of what is still open. If anything is, a note is needed."""
    closure = Closure(closed_on=timezone.localdate(), note=note)
    update_case(accident, by=by, version=version, save=[closure])


def reopen_case(accident: Accident, *, by: User, version: int, reason: str) -> None:
    if not _may_close(by, accident):
        raise PermissionDenied(_("Only a reviewer can do that."))
    update_case(accident, by=by, version=version, reason=reason, delete=accident.closures.all())


def _note_what_is_open(closure: Closure, accident: Accident, reason: str) -> None:
    closure.left_open = "\n".join(still_open(Report.load(accident)))
    closure.note = closure.note or reason
    if closure.left_open and not closure.note.strip():
        raise ValidationError(
            _("Say why the case is closed although some things are still open."),
            code="reason_required",
        )


def _may_close(user: User, accident: Accident) -> bool:
    is_in_use = not accident.merged_into_id and accident.status != Status.WITHDRAWN
    return is_in_use and user.has_perms([roles.REVIEW_REPORTS, roles.VIEW_PERSONAL_DETAILS])


def _totals(accident: Accident) -> list[object]:
    return [getattr(accident, each) for name in TOLLS for each in (name, *QUALIFIERS[name])]


def _decided_tolls(accident: Accident) -> set[tuple[int, int]]:
    decided = accident.tolls.exclude(standing=Standing.REPORTED)
    return set(decided.values_list("pk", "version"))
