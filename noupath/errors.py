"""The error pages. The API gets the same sentence as JSON."""

import sys

from django.core.exceptions import DisallowedHost, RequestDataTooBig, TooManyFieldsSent
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.middleware.csrf import get_token
from django.template.loader import render_to_string
from django.utils.translation import gettext as _

from noupath.failures import DISK_FULL, is_damage, is_disk_full, outage
from noupath.http import LostFileError
from noupath.saving import held
from noupath.status import inspection

RETRY_AFTER_S = 30
API_CODES = {
    400: "parse_error",
    403: "permission_denied",
    404: "not_found",
    413: "too_large",
    429: "throttled",
    500: "server_error",
    503: "unavailable",
    507: "disk_full",
}


def error_page(
    request: HttpRequest, status: int, heading: str, sentence: str, *, signed_in: bool = False
) -> HttpResponse:
    """Only a page that shows who is signed in touches the database."""
    if request.path.startswith("/api/"):
        return JsonResponse(
            {"code": API_CODES[status], "detail": sentence, "errors": []}, status=status
        )
    context = {
        "heading": heading,
        "sentence": sentence,
        "was_a_form": request.method == "POST" and not signed_in,
        "held_at": held.rescue(request) if request.method == "POST" and status >= 500 else "",
        "request": request,
        "csrf_token": get_token(request),
    }
    page = render_to_string("error.html", context, request if signed_in else None)
    return HttpResponse(page, status=status)


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    if isinstance(exception, DisallowedHost):
        sentence = _("This server does not answer to that name. Add it to NOUPATH_HOSTS.")
    elif isinstance(exception, RequestDataTooBig | TooManyFieldsSent):
        sentence = _("The form holds more than the server takes at once. Send it in parts.")
    else:
        sentence = _("The address or the form was not as the server expects.")
    return error_page(request, 400, _("The request was not understood"), sentence)


def forbidden(request: HttpRequest, exception: Exception) -> HttpResponse:
    reason = exception.args[0] if exception.args else None
    sentence = str(reason or _("Your role does not allow this. An administrator can change it."))
    return error_page(request, 403, _("You may not do this"), sentence, signed_in=True)


def csrf_failure(request: HttpRequest, reason: str = "") -> HttpResponse:
    sentence = _(
        "Nothing was saved: you signed in again after opening the form, or cookies are off. "
        "Go back, copy what you typed, and reload the page."
    )
    return error_page(request, 403, _("The form has expired"), sentence, signed_in=True)


def not_found(request: HttpRequest, exception: Exception) -> HttpResponse:
    sentence = _("There is nothing at this address, or it is not yours to see.")
    if isinstance(exception, LostFileError):
        sentence = str(exception)
    return error_page(request, 404, _("Page not found"), sentence, signed_in=True)


def unavailable(request: HttpRequest, sentence: str) -> HttpResponse:
    response = error_page(request, 503, _("The service is not available just now"), sentence)
    response["Retry-After"] = RETRY_AFTER_S
    return response


def disk_full(request: HttpRequest) -> HttpResponse:
    is_reading = request.method in ("GET", "HEAD")
    heading = (
        _("This page cannot be shown now") if is_reading else _("There is no room to save this")
    )
    return error_page(request, 507, heading, str(DISK_FULL))


def server_error(request: HttpRequest) -> HttpResponse:
    """Django calls this while it handles the error, whether a view or a middleware raised it."""
    error = sys.exception()
    if error and is_disk_full(error):
        return disk_full(request)
    if error and is_damage(error):
        inspection.note_damage()
    if error and (sentence := outage(error)):
        return unavailable(request, sentence)
    sentence = _("The fault is the program's, not yours. Tell the administrator when it happened.")
    return error_page(request, 500, _("Something went wrong"), sentence)
