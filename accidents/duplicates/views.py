from django.contrib import messages
from django.contrib.auth.decorators import permission_required
from django.core.exceptions import PermissionDenied, ValidationError
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods, require_safe

from accidents.duplicates import services
from accidents.duplicates.comparing import side_by_side
from accidents.duplicates.finding import find_pairs
from accidents.duplicates.forms import DecisionForm, ReasonForm
from accidents.models import Accident, Source
from accidents.report import Report
from accidents.services import StaleVersionError
from accidents.views.common import readable_accident, readable_by
from noupath.accounts import roles
from noupath.http import UserRequest
from noupath.saving.pages import form_page, page_of

PAIRS_SHOWN = 100


@require_safe
@permission_required(roles.FILE_REPORTS, raise_exception=True)
def pair_list(request: UserRequest) -> HttpResponse:
    sources = Source.objects.filter(is_synthetic=False)
    source = get_object_or_404(sources, slug=slug) if (slug := request.GET.get("source")) else None
    visible = readable_by(request.user)
    asked = visible.filter(source=source) if source else visible
    pairs = find_pairs(asked, among=visible, limit=PAIRS_SHOWN + 1)
    context = {
        "sources": sources,
        "source": source,
        "pairs": pairs[:PAIRS_SHOWN],
        "has_more": len(pairs) > PAIRS_SHOWN,
    }
    return render(request, "duplicates/list.html", context)


@form_page
@require_http_methods(["GET", "HEAD", "POST"])
@permission_required(roles.FILE_REPORTS, raise_exception=True)
def compare(request: UserRequest, first_pk: int, second_pk: int) -> HttpResponse:
    if first_pk == second_pk:
        raise Http404
    first, second = (readable_accident(request.user, pk) for pk in (first_pk, second_pk))
    form = DecisionForm(_data(request, first, second), initial={"seen": _seen(first, second)})
    form.offer(first, second)
    if request.method == "POST" and not request.user.has_perm(roles.REVIEW_REPORTS):
        raise PermissionDenied
    if page_of(request).is_sent and form.is_valid():
        try:
            with page_of(request).once() as receipt:
                _refuse_if_changed(request, first, second)
                receipt.then = then = _decide(request, form, first, second)
            return redirect(then)
        except (ValidationError, StaleVersionError) as refusal:
            form.add_error(None, _as_error(refusal))
    context = {
        "first": first,
        "second": second,
        "rows": side_by_side(Report.load(first), Report.load(second)),
        "form": form,
    }
    return render(request, "duplicates/compare.html", context)


@form_page
@require_http_methods(["GET", "HEAD", "POST"])
@permission_required(roles.REVIEW_REPORTS, raise_exception=True)
def unmerge(request: UserRequest, pk: int) -> HttpResponse:
    accident = readable_accident(request.user, pk)
    form = ReasonForm(_data(request, accident), initial={"seen": _seen(accident)})
    if page_of(request).is_sent and form.is_valid():
        try:
            with page_of(request).once() as receipt:
                _refuse_if_changed(request, accident)
                services.unmerge(accident, by=request.user, reason=form.cleaned_data["reason"])
                receipt.then = accident.get_absolute_url()
        except (ValidationError, StaleVersionError) as refusal:
            form.add_error(None, _as_error(refusal))
        else:
            messages.success(request, _("The record stands alone again."))
            return redirect(accident)
    return render(request, "duplicates/unmerge.html", {"accident": accident, "form": form})


def _decide(request: UserRequest, form: DecisionForm, first: Accident, second: Accident) -> str:
    """Returns the address to go on to."""
    decision = form.cleaned_data["decision"]
    if decision == form.DISTINCT:
        services.mark_distinct(first, second, by=request.user)
        messages.success(request, _("The two will not be proposed as duplicates again."))
        return reverse("duplicates:list")
    kept, duplicate = (first, second) if decision == str(first.pk) else (second, first)
    version = kept.version
    services.merge(duplicate, into=kept, by=request.user, reason=form.cleaned_data["reason"])
    messages.success(request, _("Merged. The accident is counted once."))
    if kept.version > version:
        message = _("This record took what it lacked from %(duplicate)s. Its history shows what.")
        messages.info(request, message % {"duplicate": duplicate})
    return kept.get_absolute_url()


def _seen(*accidents: Accident) -> str:
    return " ".join(str(accident.version) for accident in accidents)


def _data(request: UserRequest, *accidents: Accident) -> dict[str, str] | None:
    """What was posted. Shown again, the page has the current records, so it has their versions."""
    if (answers := page_of(request).answers) is None:
        return None
    return {name: answers.get(name, "") for name in answers} | {"seen": _seen(*accidents)}


def _refuse_if_changed(request: UserRequest, *accidents: Accident) -> None:
    if request.POST.get("seen") != _seen(*accidents):
        raise StaleVersionError(accidents[0])


def _as_error(refusal: Exception) -> ValidationError:
    return refusal if isinstance(refusal, ValidationError) else ValidationError(str(refusal))
