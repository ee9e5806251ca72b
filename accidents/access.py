"""Who may see and change which reports."""

from django.db.models import Q

from accidents.choices import Action, Status
from accidents.models import Accident
from accidents.models.accident import AccidentQuerySet
from noupath.accounts import roles
from noupath.accounts.models import User

_OPEN = (Status.DRAFT, Status.RETURNED, Status.SUBMITTED)


def visible_to(user: User) -> AccidentQuerySet:
    if user.has_perm(roles.REVIEW_REPORTS):
        return Accident.objects.all()
    allowed = Q(pk__in=[])
    if user.has_perm(roles.VIEW_REGISTER):
        allowed |= Q(status=Status.ACCEPTED)
    if user.has_perm(roles.FILE_REPORTS):
        # A subquery, so that the list is still read from its index, which lacks `created_by`.
        allowed |= Q(pk__in=Accident.objects.filter(office=None, created_by=user).values("pk"))
        if user.office_id:
            allowed |= Q(office=user.office_id)
    return Accident.objects.filter(allowed)


def sees_personal_details(user: User, accident: Accident) -> bool:
    return user.has_perm(roles.VIEW_PERSONAL_DETAILS) and (
        user.has_perm(roles.REVIEW_REPORTS) or _is_of_own_office(user, accident)
    )


def can_edit(user: User, accident: Accident) -> bool:
    if accident.merged_into_id or accident.status == Status.WITHDRAWN:
        return False
    if user.has_perm(roles.REVIEW_REPORTS):
        return True
    return accident.status in _OPEN and _is_of_own_office(user, accident)


def is_barred_from_accepting(user: User, accident: Accident) -> bool:
    """Whether the user wrote or submitted the report, in an office that needs a second person."""
    if user.office and user.office.allows_self_review:
        return False
    return (
        accident.created_by_id == user.pk
        or accident.revisions.filter(action=Action.SUBMITTED, by=user).exists()
    )


def _is_of_own_office(user: User, accident: Accident) -> bool:
    """A report filed without an office stays with its author, also after they are given one."""
    if not user.has_perm(roles.FILE_REPORTS):
        return False
    if accident.office_id is None:
        return accident.created_by_id == user.pk
    return accident.office_id == user.office_id
