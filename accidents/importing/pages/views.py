from itertools import zip_longest

from django.contrib import messages
from django.contrib.auth.decorators import permission_required
from django.core.exceptions import PermissionDenied, ValidationError
from django.core.paginator import Paginator
from django.db.models import QuerySet
from django.http import HttpResponse, QueryDict
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from accidents import access
from accidents.importing import services
from accidents.importing.mapping import Mapping
from accidents.importing.models import Import
from accidents.importing.pages import jobs
from accidents.importing.pages.forms import ConfirmForm, UploadForm
from accidents.importing.pages.mapping_forms import ColumnsForm, ValuesForm
from accidents.importing.writing.undoing import objection_to_undoing
from accidents.models import Source
from accidents.views.common import readable_accident
from noupath.accounts import roles
from noupath.accounts.models import User
from noupath.http import UserRequest

IMPORTS_A_PAGE = 20

for_importers = permission_required(roles.IMPORT_REGISTERS, raise_exception=True)
form_page = require_http_methods(["GET", "HEAD", "POST"])


def imports_of(user: User) -> QuerySet[Import]:
    imports = Import.objects.select_related("by")
    return imports if user.has_perm(roles.REVIEW_REPORTS) else imports.filter(by=user)


@for_importers
@form_page
def start(request: UserRequest) -> HttpResponse:
    form = UploadForm(_posted(request), request.FILES or None, user=request.user)
    services.discard_stale_files()
    if form.is_valid():
        batch = services.receive(
            form.cleaned_data["file"],
            by=request.user,
            source=form.source_slug(),
            source_name=form.cleaned_data["new_source"],
            mapping=form.chosen_mapping(),
        )
        return redirect(jobs.check(batch, request.user, then="columns"))
    imports = imports_of(request.user).defer("findings", "mapping", "headings")
    page = Paginator(imports, IMPORTS_A_PAGE).get_page(request.GET.get("page"))
    return render(request, "importing/start.html", {"form": form, "page": page})


@for_importers
@form_page
def columns(request: UserRequest, pk: int) -> HttpResponse:
    return _mapping_step(request, pk, ColumnsForm, "columns", then="values")


@for_importers
@form_page
def values(request: UserRequest, pk: int) -> HttpResponse:
    return _mapping_step(request, pk, ValuesForm, "values", then="import")


@for_importers
@form_page
def import_page(request: UserRequest, pk: int) -> HttpResponse:
    """The preview while the import waits, and afterwards what came of it."""
    batch = get_object_or_404(imports_of(request.user), pk=pk)
    if batch.status != Import.Status.PENDING:
        return render(request, "importing/result.html", _context(batch))
    if not batch.findings and request.method == "POST":
        return redirect(jobs.check(batch, request.user, then="import"))
    form = ConfirmForm(_posted(request), batch=batch)
    if batch.counts and form.is_valid():
        options = {n: form.cleaned_data.get(n, False) for n in ("skip_rejected", "overwrite_edits")}
        try:
            if name := form.cleaned_data.get("save_as"):
                services.save_mapping(name, Mapping.read(batch.mapping), by=request.user)
            return redirect(jobs.confirm(batch, request.user, **options))
        except ValidationError as error:
            messages.error(request, " ".join(error.messages))
            return redirect(batch)
    return render(request, "importing/preview.html", _context(batch) | {"form": form})


@for_importers
@require_POST
def give_up(request: UserRequest, pk: int) -> HttpResponse:
    pending = imports_of(request.user).filter(status=Import.Status.PENDING)
    services.give_up(get_object_or_404(pending, pk=pk))
    messages.success(request, _("The file was deleted. Nothing was imported."))
    return redirect("importing:start")


@for_importers
@form_page
def undo(request: UserRequest, pk: int) -> HttpResponse:
    batch = get_object_or_404(imports_of(request.user), pk=pk)
    objection = objection_to_undoing(batch)
    if request.method == "POST" and not objection:
        try:
            return redirect(jobs.undo(batch, request.user))
        except ValidationError as error:
            objection = " ".join(error.messages)
    made = batch.records.filter(version=1)
    since = {"objection": objection, "edited": made.filter(accident__version__gt=1).count()}
    return render(request, "importing/undo.html", _context(batch) | since)


@require_safe
def original_rows(request: UserRequest, accident_pk: int) -> HttpResponse:
    accident = readable_accident(request.user, accident_pk)
    if not access.sees_personal_details(request.user, accident):
        raise PermissionDenied(_("A file's original cells may hold personal details."))
    records = accident.imported_records.select_related("batch").defer("batch__findings")
    rows = [
        {"batch": record.batch, **row, "cells": _headed(record.batch, row["sheet"], row["cells"])}
        for record in records
        for row in record.rows
    ]
    return render(request, "importing/rows.html", {"accident": accident, "rows": rows})


def _mapping_step(
    request: UserRequest, pk: int, kind: type[ColumnsForm | ValuesForm], step: str, *, then: str
) -> HttpResponse:
    batch = get_object_or_404(imports_of(request.user), pk=pk)
    if batch.status != Import.Status.PENDING or not batch.findings:
        return redirect(batch)
    form = kind(_posted(request), batch=batch)
    if form.is_valid():
        services.remap(batch, form.mapping())
        return redirect(jobs.check(batch, request.user, then=then))
    return render(request, f"importing/{step}.html", _context(batch) | {"form": form})


def _posted(request: UserRequest) -> QueryDict | None:
    return request.POST if request.method == "POST" else None


def _context(batch: Import) -> dict[str, object]:
    source = Source.objects.filter(slug=batch.source_slug).first() or batch.source_name
    return {"batch": batch, "source": source, "counts": batch.counts, "findings": batch.findings}


def _headed(batch: Import, sheet: str, cells: list[str]) -> list[tuple[str, str]]:
    pairs = zip_longest(batch.headings.get(sheet, []), cells, fillvalue="")
    return [(heading, cell) for heading, cell in pairs if cell]
