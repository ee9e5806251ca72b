from dataclasses import dataclass
from typing import Any

from django import template

from accidents import access
from accidents.choices import Action, Status
from accidents.filing import progress
from accidents.models import Accident, Revision
from accidents.services import workflow
from noupath.accounts import roles
from noupath.accounts.models import User

register = template.Library()

MOST_RETURNED = 5


@dataclass(frozen=True)
class Actions:
    can_edit: bool
    steps: list[Action]
    setback: Revision | None


@register.simple_tag
def actions_on(accident: Accident, user: User) -> Actions | None:
    """What the user can do with a report, or None if they may only read part of it."""
    if not access.sees_personal_details(user, accident):
        return None
    steps = workflow.open_steps(accident, user)
    return Actions(access.can_edit(user, accident), steps, progress.setback(accident))


@register.inclusion_tag("filing/_returned.html")
def returned_reports(user: User) -> dict[str, Any]:
    """For the first page, so that a report does not wait unseen for its correction."""
    if not user.has_perm(roles.FILE_REPORTS):
        return {}
    returned = list(progress.unfinished_reports(user).filter(status=Status.RETURNED))
    return {"returned": returned[:MOST_RETURNED], "count": len(returned)}
