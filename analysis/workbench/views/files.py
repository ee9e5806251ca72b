"""Models in and out as files."""

from textwrap import shorten

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.core.files import File
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods, require_safe

from analysis.engines.errors import ModelError
from analysis.models import StoredModel
from analysis.workbench import services
from analysis.workbench.glancing import glance
from analysis.workbench.modelfiles import read_model, write_model
from analysis.workbench.problems import validate
from analysis.workbench.registry import get_kind
from analysis.workbench.views.common import download, for_analysts, model_or_404, seen_version
from analysis.workbench.views.forms import ImportForm
from analysis.workbench.views.models import version_or_404
from noupath.accounts.models import User
from noupath.http import UserRequest


@require_http_methods(["GET", "HEAD", "POST"])
@for_analysts
def import_model(request: UserRequest, slug: str = "") -> HttpResponse:
    """A file becomes a new model or, given a slug, that model's next version."""
    model = model_or_404(slug) if slug else None
    given = (request.POST, request.FILES) if request.method == "POST" else ()
    form = ImportForm(*given, kind=model.kind if model else "")
    if form.is_valid():
        files = form.cleaned_data["file"]
        note = _("Imported from %(file)s.") % {
            "file": shorten(", ".join(f.name for f in files), 400)
        }
        try:
            if model:
                _import_into(model, files, request.user, seen_version(request), note)
            else:
                found = read_model(files[0], form.cleaned_data["kind"], others=files[1:])
                model = found.store(request.user, note)
        except (ModelError, ValidationError) as error:
            form.add_error("file", getattr(error, "messages", str(error)))
        else:
            messages.success(request, note)
            return redirect(model)
    return render(request, "analysis/import.html", {"form": form, "model": model})


def _import_into(
    model: StoredModel, files: list["File[bytes]"], by: User, seen: int, note: str
) -> None:
    found = read_model(files[0], model.kind, model.current.inputs, files[1:])
    # Another format cannot hold marks or links, so the model keeps its own.
    marks = found.model_dump(include={"assumed", "links"}, exclude_unset=True)
    services.save_version(
        model, found.inputs, by=by, version=seen, note=note, as_found=True, **marks
    )


@require_safe
@for_analysts
def export(request: UserRequest, slug: str, number: int, key: str) -> HttpResponse:
    version = version_or_404(slug, number)
    if key == "json":
        return download(write_model(version), f"{slug}.json", "application/json")
    kind = get_kind(version.model.kind)
    if not (exporter := next((each for each in kind.exporters if each.key == key), None)):
        raise Http404
    try:
        content = exporter.write(validate(kind.inputs, glance(version).inputs))
    except (ModelError, ValidationError) as error:
        messages.error(request, " ".join(getattr(error, "messages", [str(error)])))
        return redirect(version.model)
    return download(content, f"{slug}{exporter.suffix}", exporter.content_type)
