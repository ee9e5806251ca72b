"""A study's tab for the yearly report."""

from typing import Any

from django import forms
from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.http import require_http_methods, require_POST
from pydantic import TypeAdapter

from accidents.choices import RecommendationStatus
from accidents.filing.questions import question
from accidents.models import Recommendation
from analysis.engines.assessment.results import Assessment
from analysis.kinds.safety_study import recommending
from analysis.kinds.safety_study.presenting.ranking import VERDICTS
from analysis.kinds.safety_study.schema import KEY
from analysis.models import Run, StoredModel, StudyRecommendation
from analysis.workbench.staleness import why_stale
from analysis.workbench.views.common import for_analysts, model_context, model_or_404
from noupath.http import UserRequest

PAGE = "analysis:safety-study:recommendations"


class RecommendationForm(forms.ModelForm[StudyRecommendation]):
    use_required_attribute = False

    option = forms.ChoiceField(label=gettext_lazy("Control option"))
    #: The run that the page showed, which need not be the latest by the time it is sent.
    shown = forms.IntegerField(widget=forms.HiddenInput)

    class Meta:
        model = StudyRecommendation
        fields = ["option", "text", "addressee", "first_year", "due_on"]
        widgets = {"text": forms.Textarea({"rows": 3})}

    def __init__(self, data: Any, run: Run) -> None:
        super().__init__(data, initial={"first_year": timezone.localdate().year, "shown": run.pk})
        self.fields["due_on"] = question(Recommendation, "due_on")
        found = TypeAdapter(Assessment).validate_python(run.output)
        names = [option["name"] for option in run.inputs["options"]]
        self.fields["option"].choices = [  # type: ignore[attr-defined]
            (names[row], f"{names[row]} ({VERDICTS[found.options[row].verdict]})")
            for row in found.ranking
        ]


def _study_or_404(slug: str) -> StoredModel:
    if (model := model_or_404(slug)).kind != KEY:
        raise Http404
    return model


@require_http_methods(["GET", "HEAD", "POST"])
@for_analysts
def recommendations(request: UserRequest, slug: str) -> HttpResponse:
    model = _study_or_404(slug)
    run = model.current.runs.filter(changes=[], repeat_of=None).first()
    data = request.POST if request.method == "POST" else None
    form = RecommendationForm(data, run) if run else None
    if run and form and form.is_valid() and _add(request, run, form):
        messages.success(request, _("The recommendation is now in the yearly report."))
        return redirect(PAGE, slug)
    known: dict[int, str] = {}
    entries = recommending.recommendations_of(model).select_related("run__version__model")
    context = {
        "run": run,
        "stale": why_stale(run, known) if run else "",
        "cautions": recommending.cautions(run, known) if run else [],
        "form": form,
        "entries": [(entry, recommending.cautions(entry.run, known)) for entry in entries],
        "statuses": RecommendationStatus.choices,
    }
    page = "analysis/safety_study/recommendations.html"
    return render(request, page, model_context(model) | context)


def _add(request: UserRequest, run: Run, form: RecommendationForm) -> bool:
    given = dict(form.cleaned_data)
    try:
        if given.pop("shown") != run.pk:
            form.data = {**request.POST.dict(), "shown": run.pk}
            raise ValidationError(_("The study has been run again. Check its ranking, and resend."))
        recommending.recommend(run, by=request.user, **given)
    except ValidationError as error:
        form.add_error(None, error)
    return not form.errors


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
