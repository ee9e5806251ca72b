"""What the pages and the admin's action tell a reviewer, and where they lead.

It stands apart from the views, since every command loads the admin, and the views load all
that reads words and files.
"""

from django.contrib import messages
from django.urls import reverse
from django.utils.html import format_html
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from accidents.completing import answers
from accidents.completing.models import Confirmation
from noupath.http import UserRequest


def address(request: UserRequest, name: str, *args: object, keep: tuple[str, ...] = ()) -> str:
    query = {key: request.GET[key] for key in ("source", *keep) if request.GET.get(key)}
    return reverse(f"completing:{name}", args=args, query=query)


def announce(request: UserRequest, confirmation: Confirmation) -> None:
    count = confirmation.records.count()
    text = ngettext(
        "%(count)d accident now has: %(answer)s.",
        "%(count)d accidents now have: %(answer)s.",
        count,
    ) % {"count": count, "answer": answers.in_words(answers.from_json(confirmation.answer))}
    undo = address(request, "undo", confirmation.pk)
    messages.success(request, format_html('{} <a href="{}">{}</a>', text, undo, _("Undo")))
