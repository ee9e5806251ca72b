"""The server's half of a notice written with no connection. The other is in static/outbox/."""

import datetime
from html import unescape

from django import forms
from django.contrib.auth.decorators import permission_required
from django.core.exceptions import ValidationError
from django.http import HttpResponse, JsonResponse
from django.middleware.csrf import get_token
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils import timezone
from django.utils.html import strip_tags
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from accidents.filing.forms.notice import NoticeForm
from accidents.filing.views.common import form_methods
from noupath import __version__
from noupath.accounts import roles
from noupath.http import UserRequest

_files_reports = permission_required(roles.FILE_REPORTS, raise_exception=True)
_LONGEST_WAIT_S = 366 * 24 * 3600


class WaitingNoticeForm(NoticeForm):
    key = forms.SlugField(widget=forms.HiddenInput, max_length=100)
    #: How long ago it was written. Unlike a time, this is right on a phone whose clock is wrong.
    waited_s = forms.IntegerField(widget=forms.HiddenInput, required=False)

    def written_at(self) -> datetime.datetime:
        waited_s = min(max(self.cleaned_data["waited_s"] or 0, 0), _LONGEST_WAIT_S)
        return timezone.now() - datetime.timedelta(seconds=waited_s)


@require_safe
@_files_reports
def outbox_page(request: UserRequest) -> HttpResponse:
    """The one page that a phone keeps. Made without the request, it holds no user or token."""
    context = {"form": NoticeForm(""), "kept": f"?kept={__version__}"}
    return HttpResponse(render_to_string("outbox/page.html", context))


@require_safe
@_files_reports
def service_worker(request: UserRequest) -> HttpResponse:
    """Not a static file, since it needs this header to answer for the whole site."""
    headers = {"Service-Worker-Allowed": "/", "Cache-Control": "no-cache"}
    return HttpResponse(render_to_string("outbox/worker.js"), "text/javascript", headers=headers)


@never_cache
@form_methods
@_files_reports
def send_notice(request: UserRequest) -> JsonResponse:
    """A GET says who is signed in. A POST files a notice, once however often it arrives."""
    if request.method != "POST":
        return JsonResponse({"user": str(request.user.pk), "token": get_token(request)})
    if request.POST.get("author") != str(request.user.pk):
        return JsonResponse({"detail": _("Somebody else wrote this notice.")}, status=409)
    form = WaitingNoticeForm("", data=request.POST)
    if form.is_valid():
        try:
            accident = form.save(request.user, form.written_at())
        except ValidationError as error:
            form.refuse(error)
        else:
            address = reverse("filing:tasks", args=[accident.pk])
            return JsonResponse({"number": accident.number, "address": address})
    errors = {
        name: " ".join(texts) if name in form.fields else unescape(strip_tags(" ".join(texts)))
        for name, error_list in form.errors.items()
        if (texts := [str(text) for text in error_list])
    }
    # The form changes these two when it asks whether this is a second accident.
    carried = {name: form.data.get(name, "") for name in ("key", "is_another")}
    return JsonResponse({"errors": errors, "answers": carried}, status=422)
