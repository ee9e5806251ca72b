from django.core.exceptions import PermissionDenied
from django.shortcuts import get_object_or_404

from accidents import access
from accidents.models import Accident
from accidents.models.accident import AccidentQuerySet
from noupath.accounts import roles
from noupath.accounts.models import User

PAGE_SIZE = 50
#: Either one lets a user into the register; `access.visible_to` says how far.
READERS = (roles.FILE_REPORTS, roles.VIEW_REGISTER, roles.REVIEW_REPORTS)


def readable_by(user: User) -> AccidentQuerySet:
    if not any(map(user.has_perm, READERS)):
        raise PermissionDenied
    return access.visible_to(user)


def readable_accident(user: User, pk: int) -> Accident:
    """The accident, or "not found": that another office has such a report is itself private."""
    links = ("source", "office", "district", "route")
    return get_object_or_404(readable_by(user).select_related(*links), pk=pk)
