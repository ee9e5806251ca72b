"""The list of models, and the pages of one."""

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from analysis.blocks import Block, KeyFigures, Note
from analysis.engines.errors import ModelError
from analysis.models import ModelVersion, Run
from analysis.workbench import presenting, services
from analysis.workbench.differences import differences
from analysis.workbench.glancing import glance
from analysis.workbench.listing import Listing
from analysis.workbench.objections import disagreeing_links
from analysis.workbench.problems import validate
from analysis.workbench.registry import get_kind
from analysis.workbench.views.common import for_analysts, model_context, model_or_404, number_in
from analysis.workbench.views.forms import SeedForm
from noupath.http import UserRequest


def preview(version: ModelVersion) -> list[Block]:
    """The kind's drawing, with the numbers that a run would use and what must be read with them."""
    kind = get_kind(version.model.kind)
    blocks: list[Block] = []
    if kind.preview:
        try:
            found = glance(version)
            return [*found.notes, *kind.preview(validate(kind.inputs, found.inputs))]
        except ModelError as error:
            blocks.append(Note(str(error), warning=True))
    for path, message in disagreeing_links(kind, version.inputs, version.links):
        blocks.append(Note(f"{Listing(version).label_at(path)}: {message}", warning=True))
    return blocks


@require_safe
@for_analysts
def overview(request: UserRequest, slug: str) -> HttpResponse:
    model = model_or_404(slug)
    version = model.current
    runs = Run.objects.filter(version__model=model, changes=[], repeat_of=None)
    run = runs.select_related("version__model").defer("output").first()
    latest = [*presenting.cautions(run), KeyFigures(presenting.headlines(run))] if run else []
    context = {
        "run": run,
        "latest": latest,
        "preview": [block for block in preview(version) if block not in latest],
        "inputs": Listing(version).blocks(),
        "version": version,
        "seed_form": SeedForm(),
    }
    return render(request, "analysis/model.html", model_context(model) | context)


@require_safe
@for_analysts
def versions(request: UserRequest, slug: str) -> HttpResponse:
    model = model_or_404(slug)
    rows = model.versions.select_related("created_by").defer("inputs")
    page = Paginator(rows, 50).get_page(request.GET.get("page"))
    return render(request, "analysis/versions.html", model_context(model) | {"page": page})


def version_or_404(slug: str, number: int) -> ModelVersion:
    return get_object_or_404(model_or_404(slug).versions, number=number)


@require_safe
@for_analysts
def version(request: UserRequest, slug: str, number: int) -> HttpResponse:
    shown = version_or_404(slug, number)
    asked = request.GET.get("against", "")
    against = number_in(asked, default=number - 1)
    other = shown.model.versions.filter(number=against).first()
    context = {
        "version": shown,
        "against": against,
        "others": [n for n in range(shown.model.version, 0, -1) if n != number],
        "differences": [differences(other, shown)] if other else [],
        "inputs": Listing(shown).blocks(),
    }
    return render(request, "analysis/version.html", model_context(shown.model) | context)


@require_POST
@for_analysts
def copy(request: UserRequest, slug: str, number: int) -> HttpResponse:
    original = version_or_404(slug, number)
    try:
        model = services.copy_model(original, by=request.user)
    except ModelError as error:
        messages.error(request, str(error))
        return redirect(original)
    messages.success(request, _("This is your copy. Edit it as you like."))
    return redirect(model)


@require_POST
@for_analysts
def archive(request: UserRequest, slug: str) -> HttpResponse:
    model = model_or_404(slug)
    services.set_archived(model, "restore" not in request.POST)
    return redirect(model)
