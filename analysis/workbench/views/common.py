"""What the workbench's pages share with a kind's own."""

from typing import Any

from django.contrib.auth.decorators import permission_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.http import content_disposition_header
from django.utils.translation import gettext as _

from analysis.models import Run, StoredModel
from analysis.workbench.registry import all_kinds, get_kind
from noupath.accounts import roles

for_analysts = permission_required(roles.USE_MODELS, raise_exception=True)


def model_or_404(slug: str) -> StoredModel:
    return get_object_or_404(StoredModel, slug=slug, kind__in=all_kinds())


def run_or_404(number: int) -> Run:
    runs = Run.objects.select_related("version__model", "created_by")
    return get_object_or_404(runs, pk=number, version__model__kind__in=all_kinds())


def number_in(text: str, default: int = 0) -> int:
    """A whole number from an address or a hidden field, if it is one that a column can hold."""
    return int(text) if text.isdecimal() and len(text) < 10 else default


def seen_version(request: HttpRequest) -> int:
    """The version that the posted page showed."""
    return number_in(request.POST.get("version", ""))


def model_context(model: StoredModel) -> dict[str, Any]:
    """What analysis/model_base.html needs."""
    kind = get_kind(model.kind)
    edit = _("Edit a copy") if model.is_built_in else _("Edit")
    tabs = [
        (_("Overview"), "analysis:model"),
        *(
            [(edit, kind.editor), (_("All inputs"), "analysis:edit")]
            if kind.editor
            else [(edit, "analysis:edit")]
        ),
        *((page.label, page.url_name) for page in kind.pages),
        (_("Runs"), "analysis:runs"),
        (_("Versions"), "analysis:versions"),
    ]
    links = [(label, reverse(name, args=[model.slug])) for label, name in tabs]
    return {"model": model, "kind": kind, "tabs": links}


def download(content: bytes | str, name: str, content_type: str) -> HttpResponse:
    disposition = content_disposition_header(as_attachment=True, filename=name) or ""
    return HttpResponse(content, content_type, headers={"Content-Disposition": disposition})
