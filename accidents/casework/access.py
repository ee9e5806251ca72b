"""Who may read and change a case file."""

from django.db.models import Q, QuerySet
from django.utils.translation import gettext as _

from accidents import access
from accidents.choices import CaseState, Status
from accidents.models import Accident
from noupath.accounts import roles
from noupath.accounts.models import User


def cases_of(user: User) -> QuerySet[Accident]:
    """The accidents whose personal details, and so whose case files, the user may read."""
    if user.has_perms([roles.VIEW_PERSONAL_DETAILS, roles.REVIEW_REPORTS]):
        return Accident.objects.all()
    if not user.has_perms([roles.VIEW_PERSONAL_DETAILS, roles.FILE_REPORTS]):
        return Accident.objects.none()
    own = Q(office=None, created_by=user)
    return Accident.objects.filter(own | Q(office=user.office_id) if user.office_id else own)


def obstacle(user: User, accident: Accident) -> str:
    """Why the user cannot change the case file, or "" if they can. Acceptance is no obstacle."""
    if not access.sees_personal_details(user, accident):
        return _("You may not change this report.")
    if accident.merged_into_id:
        return _("This report was merged into another.")
    if accident.status == Status.WITHDRAWN:
        return _("This report is withdrawn, so its case file cannot be changed.")
    if accident.case_state == CaseState.CLOSED:
        return _("This case is closed. A reviewer can open it again.")
    return ""
