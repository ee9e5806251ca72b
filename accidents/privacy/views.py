from typing import Any

from django.contrib import messages
from django.contrib.auth.decorators import permission_required
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import ngettext
from django.views.decorators.http import require_http_methods

from accidents.privacy.erasing import erase
from accidents.privacy.forms import ErasureForm, NameForm
from accidents.privacy.mentions import find_mentions
from accidents.privacy.models import ERASE_PERSONAL_DETAILS
from noupath import database_log
from noupath.http import UserRequest

MAX_MENTIONS = 300


@require_http_methods(["GET", "HEAD", "POST"])
@permission_required(ERASE_PERSONAL_DETAILS, raise_exception=True)
def erasure(request: UserRequest) -> HttpResponse:
    """The search is posted too, to keep the name out of addresses and logs."""
    search = NameForm(request.POST or None, auto_id="search_%s")
    context: dict[str, Any] = {"search": search, "is_pending": database_log.is_pending()}
    if search.is_valid():
        found = find_mentions(search.cleaned_data["name"])
        data = request.POST if "erase" in request.POST else None
        form = ErasureForm(found[:MAX_MENTIONS], data, initial=search.cleaned_data)
        if form.is_valid():
            return _erase(request, form.cleaned_data)
        context |= {"form": form, "has_more": len(found) > MAX_MENTIONS}
    return render(request, "privacy/erasure.html", context)


def _erase(request: UserRequest, chosen: dict[str, Any]) -> HttpResponse:
    count = erase(
        chosen["mentions"],
        attachments=chosen.get("attachments", ()),
        by=request.user,
        reason=chosen["reason"],
    )
    done = ngettext("Erased from %(count)d report.", "Erased from %(count)d reports.", count)
    messages.success(request, done % {"count": count})
    return redirect("privacy:erasure")
