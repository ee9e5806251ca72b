from django.conf import settings
from django.contrib.auth.views import redirect_to_login
from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import redirect, resolve_url

from noupath.http import Handler
from noupath.saving import held, tickets

#: Set by the browser while it holds an unsent notice, which clearing its storage would destroy.
#: `saving.js` still removes the unsaved typing.
OUTBOX_COOKIE = "outbox"


def hold_turned_away_forms(get_response: Handler) -> Handler:
    """Hold a form that arrives after its sign-in ended, or after a new one changed its token."""

    def middleware(request: HttpRequest) -> HttpResponseBase:
        response = get_response(request)
        match = request.resolver_match
        if request.method != "POST" or match is None or request.path.startswith("/api/"):
            return response
        is_leaving = match.view_name == "accounts:sign-out" and response.status_code == 302
        if is_leaving and OUTBOX_COOKIE not in request.COOKIES:
            response["Clear-Site-Data"] = '"storage"'  # the next person may use this browser
        if getattr(request, "csrf_processing_done", False) and request.user.is_authenticated:
            return response
        if not (ticket := tickets.sent_ticket(request)):
            return response
        typing = held.Held(tickets.sent_answers(request), bool(request.FILES))
        held.hold(ticket, request.path, typing, is_unseen=True)
        address = tickets.address(request, ticket.key)
        if request.user.is_authenticated:
            return redirect(address) if request.user.pk == ticket.user_pk else response
        return redirect_to_login(address, f"{resolve_url(settings.LOGIN_URL)}?ended=1")

    return middleware
