"""Limits on the size of a request and on how many a client may send."""

import threading
import time
from collections import Counter

from django.conf import settings
from django.http import HttpRequest, HttpResponseBase
from django.utils.translation import gettext as _

from noupath.errors import disk_full, error_page
from noupath.http import Handler

# Set by the server when it had no room to keep a request's body.
BODY_LOST_HEADER = "NOUPATH_BODY_LOST"


def size_limit_bytes(path: str, content_type: str) -> int:
    if not content_type.lower().startswith("multipart/form-data"):
        return settings.DATA_UPLOAD_MAX_MEMORY_SIZE
    limits = settings.UPLOAD_LIMITS_MB
    return next((mb for start, mb in limits.items() if path.startswith(start)), 0) * 2**20


def limit_size(get_response: Handler) -> Handler:
    def middleware(request: HttpRequest) -> HttpResponseBase:
        length = str(request.META.get("CONTENT_LENGTH", ""))
        limit = size_limit_bytes(request.path, request.content_type or "")
        if length.isdecimal() and int(length) > limit:
            sentence = _("This address takes at most %(megabytes)s MB at once. Nothing was saved.")
            sentence %= {"megabytes": limit // 2**20}
            return error_page(request, 413, _("That is too large"), sentence)
        if f"HTTP_{BODY_LOST_HEADER}" in request.META:
            return disk_full(request)
        return get_response(request)

    return middleware


class MinuteTally:
    """Requests by client in the present minute. Each process counts alone, at no cost in writes."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._counts: Counter[str] = Counter()
        self._ends_at = 0.0

    def add(self, client: str) -> int:
        with self._lock:
            if (now := time.monotonic()) >= self._ends_at:
                self._counts.clear()
                self._ends_at = now + 60
            self._counts[client] += 1
            return self._counts[client]

    def seconds_left(self) -> int:
        return int(self._ends_at - time.monotonic()) + 1


def _allowance(request: HttpRequest) -> tuple[str, int]:
    """Who is counted, and how many requests they have in a minute."""
    if request.user.is_authenticated:
        return f"user {request.user.pk}", settings.REQUESTS_PER_MINUTE
    address = request.META.get("REMOTE_ADDR")
    if request.method == "POST" and not request.path.startswith("/api/"):
        return f"sign-in from {address}", settings.SIGN_INS_PER_MINUTE  # each hashes a password
    return f"address {address}", settings.REQUESTS_PER_MINUTE


def limit_rate(get_response: Handler) -> Handler:
    tally = MinuteTally()

    def middleware(request: HttpRequest) -> HttpResponseBase:
        client, allowed = _allowance(request)
        if tally.add(client) <= allowed:
            return get_response(request)
        sentence = _("The limit is %(count)s requests a minute. Wait a minute and try again.")
        response = error_page(request, 429, _("Too many requests"), sentence % {"count": allowed})
        response["Retry-After"] = tally.seconds_left()
        return response

    return middleware
