from django import forms
from django.core.paginator import Paginator
from django.db.models import F, Q
from django.http import HttpResponse
from django.shortcuts import render
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_safe

from accidents import access
from accidents.choices import RecommendationStatus, Status
from accidents.models import Recommendation
from accidents.views.common import PAGE_SIZE, readable_by
from noupath.http import UserRequest

OVERDUE = "overdue"
_OUTSTANDING = [RecommendationStatus.OPEN, RecommendationStatus.IN_PROGRESS]


class FilterForm(forms.Form):
    status = forms.ChoiceField(
        label=_("Status"),
        choices=[("", _("Any")), (OVERDUE, _("Overdue")), *RecommendationStatus.choices],
        required=False,
    )
    addressee = forms.CharField(label=_("Addressed to"), required=False, max_length=200)


@require_safe
def recommendation_list(request: UserRequest) -> HttpResponse:
    """The recommendations of the reports that the user may read, overdue ones first."""
    reports = readable_by(request.user).filter(merged_into=None).exclude(status=Status.WITHDRAWN)
    found = Recommendation.objects.filter(accident__in=reports).annotate(
        is_outstanding=Q(status__in=_OUTSTANDING),
        is_overdue=Q(
            status__in=_OUTSTANDING, due_on__lt=timezone.localdate(), due_on__isnull=False
        ),
    )
    form = FilterForm(request.GET)
    if form.is_valid():
        found = found.filter(addressee__icontains=form.cleaned_data["addressee"])
        if status := form.cleaned_data["status"]:
            found = found.filter(Q(is_overdue=True) if status == OVERDUE else Q(status=status))
    else:
        found = found.none()
    ordered = found.select_related("accident__source").order_by(
        "-is_outstanding", F("due_on").asc(nulls_last=True), "pk"
    )
    page = Paginator(ordered, PAGE_SIZE).get_page(request.GET.get("page"))
    rows = [(row, access.can_edit(request.user, row.accident)) for row in page]
    return render(
        request, "filing/recommendations.html", {"form": form, "page": page, "rows": rows}
    )
