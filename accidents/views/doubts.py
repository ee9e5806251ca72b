"""The records that an upgrade could not correct for certain, for a reviewer to check."""

from django.contrib import messages
from django.contrib.auth.decorators import permission_required
from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from accidents.models import Doubt
from accidents.views.common import PAGE_SIZE
from noupath.accounts import roles
from noupath.http import UserRequest


@require_safe
@permission_required(roles.REVIEW_REPORTS, raise_exception=True)
def doubt_list(request: UserRequest) -> HttpResponse:
    waiting = Doubt.objects.filter(checked_at=None).select_related("accident__source")
    page = Paginator(waiting, PAGE_SIZE).get_page(request.GET.get("page"))
    return render(request, "accidents/doubts.html", {"page": page})


@require_POST
@permission_required(roles.REVIEW_REPORTS, raise_exception=True)
def mark_checked(request: UserRequest, pk: int) -> HttpResponse:
    doubt = get_object_or_404(Doubt, pk=pk)
    waiting = Doubt.objects.filter(pk=pk, checked_at=None)
    waiting.update(checked_by=request.user, checked_at=timezone.now())
    messages.success(request, _("%(record)s is marked as checked.") % {"record": doubt.accident})
    return redirect("accidents:doubts")
