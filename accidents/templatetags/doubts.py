from django import template

from accidents.models import Doubt
from noupath.accounts import roles

register = template.Library()


@register.inclusion_tag("accidents/_doubts.html", takes_context=True)
def doubts_notice(context: template.RequestContext) -> dict[str, int]:
    """Tell a reviewer that records are waiting to be checked."""
    if not context["user"].has_perm(roles.REVIEW_REPORTS):
        return {}
    return {"count": Doubt.objects.filter(checked_at=None).values("accident").distinct().count()}
