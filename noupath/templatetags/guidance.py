from typing import Any

from django import template
from django.conf import settings

from noupath.manual.pages import address_for
from noupath.status.findings import troubles
from noupath.status.steps import next_step

register = template.Library()

#: The pages on which an administrator arrives.
_ARRIVALS = ("/", "/admin/", settings.LOGIN_REDIRECT_URL)


@register.simple_tag(takes_context=True)
def help_address(context: template.Context) -> str:
    return address_for(context["request"].path)


@register.inclusion_tag("first_steps_notice.html", takes_context=True)
def first_steps_notice(context: template.Context) -> dict[str, Any]:
    if context["request"].path in _ARRIVALS and getattr(context.get("user"), "is_staff", False):
        return {"step": next_step(), "troubles": troubles()}
    return {}
