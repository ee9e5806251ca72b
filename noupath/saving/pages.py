"""One opening of a page with a form, and the decorators that give a view one."""

import json
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cached_property, partial, wraps
from hashlib import sha256
from typing import Any
from urllib.parse import urlsplit

from django.conf import settings
from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase, QueryDict
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.cache import add_never_cache_headers
from django.utils.crypto import salted_hmac
from django.utils.translation import gettext as _

from noupath.files import sha256_of
from noupath.http import UserRequest
from noupath.saving import held, tickets
from noupath.saving.conflicts import FIRST_SENT
from noupath.saving.models import Receipt
from noupath.saving.tickets import Ticket

View = Callable[..., HttpResponseBase]

#: Tells `saving.js` which page's answers the browser need keep no longer.
SAVED_COOKIE = "saved_form"
#: Pressing Enter, or a button that only says where to go next, sends the same answers.
_NOT_ANSWERS = {"enter", "another", FIRST_SENT}


class AlreadySavedError(Exception):
    """The same answers were stored a moment ago, as after a double click."""


class Page:
    def __init__(self, request: UserRequest) -> None:
        self.request, user = request, request.user.pk
        #: Whether the user has just sent the form. Held answers are only shown.
        self.is_sent = request.method == "POST"
        self.is_saved = False
        self.typing: held.Held | None
        if self.is_sent:
            sent = tickets.sent_ticket(request)
            self.ticket = sent if sent and sent.user_pk == user else Ticket(user, tickets.new_key())
            self.typing = held.Held(tickets.sent_answers(request), bool(request.FILES))
        else:
            key = held.unseen_key(user, request.path)
            key = tickets.key_in_address(request) or key
            self.ticket = Ticket(user, key or tickets.new_key())
            self.typing = held.take(self.ticket, request.path) if key else None

    @property
    def answers(self) -> QueryDict | None:
        return self.typing.answers if self.typing else None

    @property
    def earlier(self) -> dict[str, Any]:
        """The result of the latest save from this opening of the page. Empty if there was none."""
        return self.receipt.result if self.receipt else {}

    @property
    def address(self) -> str:
        return tickets.address(self.request, self.ticket.key)

    @property
    def fresh_address(self) -> str:
        """Opens the page anew, without these answers."""
        return tickets.address(self.request)

    @cached_property
    def receipt(self) -> Receipt | None:
        return Receipt.objects.filter(**self._identity).first()

    @cached_property
    def digest(self) -> str:
        answers = (self.answers or QueryDict()).lists()
        sent: list[Any] = sorted(item for item in answers if item[0] not in _NOT_ANSWERS)
        for name, uploads in sorted(self.request.FILES.lists()):
            for upload in uploads:
                upload.seek(0)
                sent.append([name, upload.name, sha256_of(upload)])
                upload.seek(0)
        return salted_hmac("noupath.saving", json.dumps(sent), algorithm="sha256").hexdigest()

    @contextmanager
    def once(self) -> Iterator[Receipt]:
        """Store the answers inside this block. The receipt is written in the same transaction."""
        with transaction.atomic():
            receipt, _is_new = Receipt.objects.select_for_update().get_or_create(**self._identity)
            if receipt.digest == self.digest:
                self.receipt = receipt
                raise AlreadySavedError
            yield receipt
            receipt.digest, receipt.at = self.digest, timezone.now()
            receipt.then = urlsplit(receipt.then).path  # a query may hold a name that was sought
            receipt.save()
            Receipt.objects.filter(
                user=self.request.user, at__lt=receipt.at - tickets.LIFE
            ).delete()
        self.is_saved = True

    def drop_answers(self) -> HttpResponse:
        """Open the page anew, where its questions are no longer those that were answered."""
        held.release(self.ticket, self.request.path)
        return redirect(self.fresh_address)

    def move_to(self, path: str) -> HttpResponseBase:
        """Open another page with these answers in its form."""
        ticket = Ticket(self.ticket.user_pk, tickets.new_key())
        if self.typing:
            held.hold(ticket, path, self.typing, is_unseen=True)
        return redirect(path)

    @property
    def _identity(self) -> dict[str, Any]:
        page = sha256(f"{self.request.path} {self.ticket.key}".encode()).hexdigest()
        return {"user": self.request.user, "page": page}


def page_of(request: HttpRequest) -> Page:
    page: Page = request.__dict__["form_page"]
    return page


def form_page(view: View, *, adds: bool = False, compares: bool = False) -> View:
    """A view that `compares` is given resent answers too, to hold them against later changes."""

    @wraps(view)
    def serve(request: UserRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        page = request.__dict__["form_page"] = Page(request)
        show = partial(_view_or_refusal, page, partial(view, request, *args, **kwargs))
        response = _take(page, show, compares) if page.is_sent else _open(page, show, adds)
        add_never_cache_headers(response)
        return response

    return serve


def adding_page(view: View) -> View:
    """For a form that adds something. Its key goes into the address, so that Back keeps it."""
    return form_page(view, adds=True)


def _open(page: Page, show: Callable[[], HttpResponseBase], adds: bool) -> HttpResponseBase:
    if page.typing and page.typing.response:
        return page.typing.response
    has_key = bool(tickets.key_in_address(page.request))
    if (adds or page.typing) and not has_key and _is_browser(page.request):
        return redirect(page.address)
    if held.has_lost_some(page.ticket.user_pk):
        lost = _("Some of your unsaved typing was removed, because it held a name that was erased.")
        messages.warning(page.request, lost)
    return show()


def _take(page: Page, show: Callable[[], HttpResponseBase], compares: bool) -> HttpResponseBase:
    request, typing = page.request, page.typing
    assert typing
    if tickets.SWITCH in request.GET:
        held.hold(page.ticket, request.path, typing)
        return _in_chosen_language(request, redirect(page.address))
    try:
        if not compares and page.receipt and page.receipt.digest == page.digest:
            raise AlreadySavedError
        response = show()
    except AlreadySavedError:
        messages.info(request, _("This was already saved."))
        response = redirect((page.receipt and page.receipt.then) or page.fresh_address)
        page.is_saved = True
    if page.is_saved:
        held.release(page.ticket, request.path)
        response.set_cookie(SAVED_COOKIE, request.path, samesite="Lax", secure=request.is_secure())
    elif _is_browser(request) and _is_a_page(response):
        assert isinstance(response, HttpResponse)
        held.hold(page.ticket, request.path, held.Held(typing.answers, typing.had_file, response))
        return redirect(page.address)
    return response


def _view_or_refusal(page: Page, view: Callable[[], HttpResponseBase]) -> HttpResponseBase:
    try:
        return view()
    except (PermissionDenied, Http404) as error:
        if not (texts := _typed_texts(page.answers)):
            raise
        is_gone = isinstance(error, Http404)
        context = {"texts": texts, "is_gone": is_gone, "reason": "" if is_gone else str(error)}
        return render(page.request, "saving/refused.html", context, status=404 if is_gone else 403)


def _typed_texts(answers: QueryDict | None) -> list[str]:
    """Leaves out what a page carries for its own use: versions, keys and signed drafts."""
    return [
        text
        for name, texts in (answers or QueryDict()).lists()
        for text in texts
        if name not in {*_NOT_ANSWERS, "version", "key", "draft", "action"} and text.strip()
    ]


def _in_chosen_language(request: HttpRequest, response: HttpResponseBase) -> HttpResponseBase:
    language = next(iter(request.POST.getlist("language")), "")
    if language in dict(settings.LANGUAGES):
        response.set_cookie(
            settings.LANGUAGE_COOKIE_NAME,
            language,
            max_age=settings.LANGUAGE_COOKIE_AGE,
            secure=settings.LANGUAGE_COOKIE_SECURE,
        )
    return response


def _is_browser(request: HttpRequest) -> bool:
    """A program has no Back button, and gets its answer without a detour."""
    return "text/html" in request.headers.get("Accept", "")


def _is_a_page(response: HttpResponseBase) -> bool:
    is_html = response.get("Content-Type", "").startswith("text/html")
    return is_html and not response.streaming and "Location" not in response
