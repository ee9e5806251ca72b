from typing import Any

from django import template
from django.forms import BaseForm
from django.utils.html import format_html

from noupath.saving import tickets
from noupath.saving.pages import page_of

register = template.Library()


@register.simple_tag(takes_context=True)
def saving_form(context: template.RequestContext, *, keep: bool = True, id: str = "answers") -> str:
    """The attributes of the <form>.

    Its address differs from the one showing. Were they the same, Chromium would put its "no
    connection" page in the form's place in the history, and Back would not lead to the typing.
    """
    action = tickets.address(context.request, page_of(context.request).ticket.key, tickets.SENT)
    attributes = 'id="{}" method="post" action="{}" novalidate {}'
    return format_html(attributes, id, action, "data-keep" if keep else "")


@register.inclusion_tag("saving/fields.html", takes_context=True)
def saving_fields(context: template.RequestContext, version: object = None) -> dict[str, Any]:
    """Goes first in the <form>. `version` is that of what it edits, by default the form's own.

    When Back fetches a page anew, the browser puts the old values into the boxes but not into the
    hidden version, so they would be saved over later changes unasked. It knows a form again by the
    names of its first two controls, so one of these is named after the version.
    """
    page, form = page_of(context.request), context.get("form")
    if version is None and isinstance(form, BaseForm) and not getattr(form, "is_new", False):
        version = form.initial.get("version")
    return {
        "page": page,
        "version": version,
        "is_back": bool(page.answers and not page.is_sent and page.answers.keys() - {"version"}),
        "opened_by": page.ticket.signed(context.request.path),
        "conflict": context.get("conflict"),
    }


@register.inclusion_tag("saving/language.html", takes_context=True)
def saving_language(
    context: template.RequestContext, *, id: str = "answers", enter: str = "enter", value: str = ""
) -> dict[str, Any]:
    """A language button that takes the form's answers along. Enter sends `enter` as `value`."""
    action = tickets.address(context.request, page_of(context.request).ticket.key, tickets.SWITCH)
    return {"id": id, "action": action, "enter": enter, "value": value}
