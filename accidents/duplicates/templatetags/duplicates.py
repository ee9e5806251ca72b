from typing import Any

from django import template

from accidents import access
from accidents.duplicates.finding import pairs_with
from accidents.report import Report
from noupath.accounts import roles

register = template.Library()


@register.inclusion_tag("duplicates/_possible.html", takes_context=True)
def possible_duplicates(context: template.RequestContext, report: Report) -> dict[str, Any]:
    """Warn those who file. Of another office's report they learn only that it exists."""
    user = context["user"]
    pairs = pairs_with(report, limit=5) if user.has_perm(roles.FILE_REPORTS) else []
    if not pairs:
        return {}
    readable = access.visible_to(user).in_bulk([pair.second.pk for pair in pairs])
    shown = [pair for pair in pairs if pair.second.pk in readable]
    return {"pairs": shown, "has_hidden": len(shown) < len(pairs)}
