"""Keeping what was typed when a form arrives after its sign-in has ended.

Each form carries a signed note of who opened it. If it is turned away for want of a sign-in, or
because a new sign-in changed the CSRF token, its answers are held for that user and put back in
the form when they next open it. They are never saved without the user sending them again.
"""

from hashlib import sha256

from django.core import signing
from django.core.cache import caches
from django.http import HttpRequest, HttpResponseBase, QueryDict
from django.shortcuts import redirect

from noupath.http import Handler, UserRequest

NOTE_FIELD = "opened_by"
NOTE_LIFE_S = 14 * 24 * 3600
HELD_FOR_S = 24 * 3600
#: Tells `filing.js` which page's answers the browser need keep no longer.
SAVED_COOKIE = "saved_form"


def note(request: UserRequest) -> str:
    return signing.dumps(request.user.pk, salt=_salt(request.path))


def action(request: HttpRequest) -> str:
    """Where a form is sent: to its own page, under an address that differs from the one showing.

    Were they the same, Chromium would put its "no connection" page in the form's place in the
    history, and Back would no longer lead to what was typed.
    """
    query = request.GET.copy()
    if query.pop("sent", None) is None:
        query["sent"] = "1"
    return f"{request.path}?{query.urlencode()}".removesuffix("?")


def hold(user_pk: int, path: str, typed: QueryDict) -> None:
    caches["shared"].set(_key(user_pk, path), typed.urlencode(), HELD_FOR_S)


def held(request: UserRequest) -> QueryDict | None:
    """The answers held for this user and page. They are handed over once."""
    key = _key(request.user.pk, request.path)
    if (typed := caches["shared"].get(key)) is None:
        return None
    caches["shared"].delete(key)
    return QueryDict(typed)


def saved(request: HttpRequest, address: str) -> HttpResponseBase:
    """Go on to another page, now that this one's answers are safe."""
    response = redirect(address)
    response.set_cookie(SAVED_COOKIE, request.path, samesite="Lax", secure=request.is_secure())
    return response


def hold_turned_away_forms(get_response: Handler) -> Handler:
    def middleware(request: HttpRequest) -> HttpResponseBase:
        response = get_response(request)
        match = request.resolver_match
        if request.method != "POST" or match is None:
            return response
        if match.view_name == "accounts:sign-out" and response.status_code == 302:
            response["Clear-Site-Data"] = '"storage"'  # the next person may use this browser
        passed_csrf = getattr(request, "csrf_processing_done", False)
        if match.namespace != "filing" or (passed_csrf and request.user.is_authenticated):
            return response
        if (author := _author(request)) is None:
            return response
        hold(author, request.path, request.POST)
        is_somebody_else = request.user.pk not in (None, author)
        return response if is_somebody_else else redirect(request.get_full_path())

    return middleware


def _author(request: HttpRequest) -> int | None:
    try:
        signed = request.POST.get(NOTE_FIELD, "")
        return int(signing.loads(signed, salt=_salt(request.path), max_age=NOTE_LIFE_S))
    except signing.BadSignature:
        return None


def _salt(path: str) -> str:
    return f"accidents.filing.unsaved {path}"


def _key(user_pk: int, path: str) -> str:
    return f"unsaved:{user_pk}:{sha256(path.encode()).hexdigest()}"
