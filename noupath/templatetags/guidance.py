from typing import Any

from django import template

from noupath.manual.pages import address_for
from noupath.status.findings import troubles
from noupath.status.steps import next_step

register = template.Library()


@register.simple_tag(takes_context=True)
def help_address(context: template.Context) -> str:
    return address_for(context["request"].path)


@register.inclusion_tag("first_steps_notice.html", takes_context=True)
def first_steps_notice(context: template.Context) -> dict[str, Any]:
    """On the two pages where an administrator arrives."""
    is_due = context["request"].path in ("/", "/admin/") and getattr(
        context.get("user"), "is_staff", False
    )
    return {"step": next_step(), "troubles": troubles()} if is_due else {}
