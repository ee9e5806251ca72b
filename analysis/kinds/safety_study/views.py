"""A study's tab for the yearly report."""

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods, require_POST

from accidents.choices import RecommendationStatus
from analysis.blocks import format_number
from analysis.kinds.safety_study import recommending
from analysis.kinds.safety_study.forms import WORDING, CorrectionForm, RecommendationForm
from analysis.kinds.safety_study.schema import KEY
from analysis.models import Run, StoredModel, StudyRecommendation
from analysis.workbench.staleness import why_stale
from analysis.workbench.views.common import for_analysts, model_context, model_or_404
from noupath.http import UserRequest
from noupath.saving.pages import form_page, page_of

PAGE = "analysis:safety-study:recommendations"


def _study_or_404(slug: str) -> StoredModel:
    if (model := model_or_404(slug)).kind != KEY:
        raise Http404
    return model


def _latest_run(model: StoredModel) -> Run | None:
    return model.current.runs.filter(changes=[], repeat_of=None).first()


def _announce(request: UserRequest, entry: StudyRecommendation) -> None:
    sentence = _(
        "The recommendation is in the report on %(year)s, and in later ones while it is open."
    )
    if entry.status not in recommending.AWAITING:
        sentence = _("The recommendation was saved.")
    messages.success(request, sentence % {"year": format_number(entry.first_year, "d")})


@form_page
@require_http_methods(["GET", "HEAD", "POST"])
@for_analysts
def recommendations(request: UserRequest, slug: str) -> HttpResponse:
    model, page = _study_or_404(slug), page_of(request)
    run = _latest_run(model)
    form = RecommendationForm(page.answers, run) if run else None
    if page.is_sent and run and form and form.is_valid() and _add(request, run, form):
        return redirect(PAGE, slug)
    known: dict[int, str] = {}
    entries = recommending.recommendations_of(model).select_related("run__version__model")
    context = {
        "run": run,
        "stale": why_stale(run, known) if run else "",
        "cautions": recommending.cautions(run, known) if run else [],
        "form": form,
        "entries": [
            (entry, recommending.cautions(entry.run, known), recommending.edition_of(entry))
            for entry in entries
        ],
        "statuses": RecommendationStatus.choices,
    }
    template = "analysis/safety_study/recommendations.html"
    return render(request, template, model_context(model) | context)


def _add(request: UserRequest, run: Run, form: RecommendationForm) -> bool:
    given = dict(form.cleaned_data)
    try:
        if given.pop("shown") != run.pk:
            form.data = {**request.POST.dict(), "shown": run.pk}
            raise ValidationError(_("The study has been run again. Check its ranking, and resend."))
        with page_of(request).once():
            entry = recommending.recommend(run, by=request.user, **given)
        _announce(request, entry)
    except ValidationError as error:
        form.add_error(None, error)
    return not form.errors


@form_page
@require_http_methods(["GET", "HEAD", "POST"])
@for_analysts
def recommendation(request: UserRequest, slug: str, number: int) -> HttpResponse:
    """Correct, move or remove one."""
    model, page = _study_or_404(slug), page_of(request)
    entry = get_object_or_404(recommending.recommendations_of(model), pk=number)
    run = _latest_run(model)
    newer = run if run and run != entry.run and not why_stale(run) else None
    form = CorrectionForm(page.answers, entry, newer)
    if page.is_sent and (form.is_valid() or "remove" in request.POST):
        try:
            with page.once() as receipt:
                _change(request, entry, form)
                receipt.then = reverse(PAGE, args=[slug])
        except ValidationError as error:
            form.add_error(None, error)
            entry.refresh_from_db()
        else:
            return redirect(PAGE, slug)
    context = {"entry": entry, "form": form, "edition": recommending.edition_of(entry)}
    return render(
        request, "analysis/safety_study/recommendation.html", model_context(model) | context
    )


def _change(request: UserRequest, entry: StudyRecommendation, form: CorrectionForm) -> None:
    if request.POST.get("shown") != form.checksum:
        form.data = {**request.POST.dict(), "shown": form.checksum}
        raise ValidationError(
            _(
                "This was changed while you were working on it. "
                "Read it above, and then send yours again."
            )
        )
    if "remove" in request.POST:
        recommending.remove(entry)
        messages.success(request, _("The recommendation was removed."))
        return
    wording = {name: form.cleaned_data[name] for name in WORDING}
    recommending.correct(entry, run=form.cleaned_data.get("move_to"), **wording)
    _announce(request, entry)


@require_POST
@for_analysts
def status(request: UserRequest, slug: str, number: int) -> HttpResponse:
    entry = get_object_or_404(recommending.recommendations_of(_study_or_404(slug)), pk=number)
    try:
        recommending.set_status(entry, request.POST.get("status", ""))
    except ValidationError as error:
        messages.error(request, " ".join(error.messages))
    else:
        messages.success(request, _("The status was saved."))
    return redirect(PAGE, slug)
