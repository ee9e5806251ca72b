from typing import Any

from django import template

from accidents import access
from accidents.duplicates.finding import find_pairs
from accidents.models import Accident
from noupath.accounts import roles

register = template.Library()


@register.inclusion_tag("duplicates/_possible.html", takes_context=True)
def possible_duplicates(context: template.RequestContext, accident: Accident) -> dict[str, Any]:
    """Warn those who file. Of another office's report they learn only that it exists."""
    user = context["user"]
    if not user.has_perm(roles.FILE_REPORTS):
        return {}
    pairs = find_pairs(Accident.objects.filter(pk=accident.pk), limit=5)
    readable = access.visible_to(user).in_bulk([pair.second.pk for pair in pairs])
    shown = [pair for pair in pairs if pair.second.pk in readable]
    return {"pairs": shown, "has_hidden": len(shown) < len(pairs)}
