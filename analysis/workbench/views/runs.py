"""Starting runs and reading them. Their PDF, workbook and pictures are in `reports.runs`."""

import json
from typing import Any

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST, require_safe

from analysis.blocks import Picture
from analysis.models import Run
from analysis.workbench import jobs, presenting
from analysis.workbench.problems import validate
from analysis.workbench.registry import get_kind
from analysis.workbench.running import DEFAULT_SEED
from analysis.workbench.views.common import (
    download,
    for_analysts,
    model_context,
    model_or_404,
    run_or_404,
)
from analysis.workbench.views.forms import SeedForm
from analysis.workbench.views.models import version_or_404
from noupath.http import UserRequest


@require_POST
@for_analysts
def start(request: UserRequest, slug: str, number: int) -> HttpResponse:
    version, form = version_or_404(slug, number), SeedForm(request.POST)
    if not form.is_valid():
        messages.error(request, f"{form['seed'].label}: {form.errors['seed'][0]}")
        return redirect(version.model)
    seed = form.cleaned_data["seed"]
    return redirect(
        jobs.start_run(version, by=request.user, seed=DEFAULT_SEED if seed is None else seed)
    )


@require_POST
@for_analysts
def repeat(request: UserRequest, number: int) -> HttpResponse:
    return redirect(jobs.start_repeat(run_or_404(number), by=request.user))


@require_safe
@for_analysts
def run_list(request: UserRequest, slug: str) -> HttpResponse:
    model = model_or_404(slug)
    runs = Run.objects.filter(version__model=model).select_related("version", "created_by")
    runs = runs.defer("inputs", "output", "version__inputs")
    page = Paginator(runs, 50).get_page(request.GET.get("page"))
    kind = get_kind(model.kind)
    measures = kind.measures(validate(kind.inputs, model.current.inputs))
    columns = ([measure for measure in measures if measure.headline] or measures)[:3]
    rows = [(run, [presenting.figure(run, measure) for measure in columns]) for run in page]
    context: dict[str, Any] = {"page": page, "columns": columns, "rows": rows}
    context["cautions"] = presenting.cautions(page[0]) if page else []
    return render(request, "analysis/runs.html", model_context(model) | context)


@require_safe
@for_analysts
def run_page(request: UserRequest, number: int) -> HttpResponse:
    run = run_or_404(number)
    findings = presenting.findings(run)
    context = {
        "run": run,
        "cautions": presenting.cautions(run),
        "findings": [(block, isinstance(block, Picture)) for block in findings],
        "workings": presenting.workings(run),
        "details": presenting.details(run),
        "is_same": presenting.same_as_original(run),
        "actions": get_kind(run.model.kind).run_actions(run.results),
    }
    return render(request, "analysis/run.html", model_context(run.model) | context)


@require_safe
@for_analysts
def run_json(request: UserRequest, number: int) -> HttpResponse:
    run = run_or_404(number)
    text = json.dumps(presenting.whole_run_json(run), ensure_ascii=False, indent=1)
    return download(text, f"{run.model.slug}-run-{run.pk}.json", "application/json")
