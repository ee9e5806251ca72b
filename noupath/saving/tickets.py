"""A form's signed note of who opened it, and of which opening of its page it belongs to."""

import re
import secrets
from datetime import timedelta
from typing import NamedTuple

from django.core import signing
from django.http import HttpRequest, QueryDict

FIELD = "opened_by"
LIFE = timedelta(days=14)
#: Parameters of a page's address: its key, and the marks of a form that is being sent to it.
KEY, SENT, SWITCH = "form", "sent", "switch"


class Ticket(NamedTuple):
    user_pk: int
    key: str

    def signed(self, path: str) -> str:
        return signing.dumps(list(self), salt=_salt(path))


def new_key() -> str:
    return secrets.token_hex(8)


def sent_ticket(request: HttpRequest) -> Ticket | None:
    try:
        signed = request.POST.get(FIELD, "")
        return Ticket(*signing.loads(signed, salt=_salt(request.path), max_age=LIFE))
    except signing.BadSignature:
        return None


def key_in_address(request: HttpRequest) -> str:
    key = request.GET.get(KEY, "")
    return key if re.fullmatch("[0-9a-f]{16}", key) else ""


def address(request: HttpRequest, key: str = "", *marks: str) -> str:
    """The page's address with this key, or with none, which opens it afresh."""
    query = request.GET.copy()
    for name in (KEY, SENT, SWITCH):
        query.pop(name, None)
    query.update(({KEY: key} if key else {}) | dict.fromkeys(marks, "1"))
    return f"{request.path}?{query.urlencode()}".removesuffix("?")


def sent_answers(request: HttpRequest) -> QueryDict:
    """What was posted, without the tokens and the language button."""
    answers = request.POST.copy()
    for name in (FIELD, "csrfmiddlewaretoken"):
        answers.pop(name, None)
    # The button comes first, and the form may have a field of the same name.
    if SWITCH in request.GET and (own := answers.pop("language", [])[1:]):
        answers.setlist("language", own)
    return answers


def _salt(path: str) -> str:
    return f"noupath.saving {path}"
