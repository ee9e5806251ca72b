from itertools import zip_longest
from typing import Any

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
from accidents.choices import Action
from accidents.importing import services, sources
from accidents.importing.mapping import Mapping
from accidents.importing.models import Import
from accidents.importing.pages import jobs
from accidents.importing.pages.forms import AnswersForm, ConfirmForm, StandingForm, UploadForm
from accidents.importing.pages.mapping_forms import ColumnsForm, ValuesForm
from accidents.importing.writing.undoing import objection_to_undoing
from accidents.models import Revision, Source
from accidents.views.common import readable_accident
from noupath.accounts import roles
from noupath.accounts.models import User
from noupath.http import UserRequest
from noupath.saving.pages import form_page, page_of

IMPORTS_A_PAGE = 20

for_importers = permission_required(roles.IMPORT_REGISTERS, raise_exception=True)
form_methods = require_http_methods(["GET", "HEAD", "POST"])


def imports_of(user: User) -> QuerySet[Import]:
    imports = Import.objects.select_related("by")
    return imports if user.has_perm(roles.REVIEW_REPORTS) else imports.filter(by=user)


@for_importers
@form_methods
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
    erased = imports.filter(by=request.user, was_erased=True, status=Import.Status.PENDING)
    return render(request, "importing/start.html", {"form": form, "page": page, "erased": erased})


@form_page
@for_importers
@form_methods
def columns(request: UserRequest, pk: int) -> HttpResponse:
    return _mapping_step(request, pk, ColumnsForm, "columns", then="values")


@form_page
@for_importers
@form_methods
def values(request: UserRequest, pk: int) -> HttpResponse:
    return _mapping_step(request, pk, ValuesForm, "values", then="import")


@form_page
@for_importers
@form_methods
def import_page(request: UserRequest, pk: int) -> HttpResponse:
    """The preview while the import waits, and afterwards what came of it."""
    batch = get_object_or_404(imports_of(request.user), pk=pk)
    page = page_of(request)
    if batch.status != Import.Status.PENDING:
        page.is_saved = True
        return redirect(batch) if page.is_sent else _result(request, batch)
    posted = page.answers
    answers, form = AnswersForm(posted, batch=batch), ConfirmForm(posted, batch=batch)
    if posted is not None and page.is_sent and batch.upload:
        answers.full_clean()
        if (given := answers.answers()) != batch.answers:
            services.answer(batch, given)
            messages.info(request, _("The preview now follows your answers. Read it, and confirm."))
        if given != batch.answers or "plan" not in batch.findings or "again" in posted:
            page.is_saved = True
            return redirect(jobs.check(batch, request.user, then="import"))
        if form.is_valid():
            page.is_saved = True
            return _confirm(request, batch, form.cleaned_data)
    context = _context(batch) | {"form": form, "answers": answers}
    return render(request, "importing/preview.html", context)


@for_importers
@require_POST
def standing(request: UserRequest, pk: int) -> HttpResponse:
    """The last step: is the source verified, and for which years is it complete?"""
    batch = get_object_or_404(imports_of(request.user), pk=pk, status=Import.Status.DONE)
    source = get_object_or_404(Source, slug=batch.source_slug)
    if not sources.may_vouch_for(source, request.user):
        raise PermissionDenied(_("You may not say whether this source is verified or complete."))
    form = StandingForm(request.POST, source=source)
    if not form.is_valid():
        return _result(request, batch, form)
    is_verified = form.cleaned_data["is_verified"] if "is_verified" in form.changed_data else None
    years = form.cleaned_data["covers"]
    sources.vouch_for(source, by=request.user, is_verified=is_verified, years=years)
    messages.success(request, _("What you said of the source is saved."))
    return redirect(batch)


@for_importers
@require_POST
def give_up(request: UserRequest, pk: int) -> HttpResponse:
    pending = imports_of(request.user).filter(status=Import.Status.PENDING)
    services.give_up(get_object_or_404(pending, pk=pk))
    messages.success(request, _("The file was deleted. Nothing was imported."))
    return redirect("importing:start")


@for_importers
@form_methods
def undo(request: UserRequest, pk: int) -> HttpResponse:
    batch = get_object_or_404(imports_of(request.user), pk=pk)
    objection = objection_to_undoing(batch, request.user)
    if request.method == "POST" and not objection:
        try:
            return redirect(jobs.undo(batch, request.user))
        except ValidationError as error:
            objection = " ".join(error.messages)
    edits = Revision.objects.filter(accident__in=batch.records.made().values("accident"))
    edited = edits.exclude(action=Action.IMPORTED).values("accident").distinct().count()
    since = {"objection": objection, "edited": edited}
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


def _confirm(request: UserRequest, batch: Import, given: dict[str, Any]) -> HttpResponse:
    options = {name: given.get(name, False) for name in ("skip_rejected", "overwrite_edits")}
    plan = batch.findings["plan"]
    try:
        if given["plan"] not in ("", plan):
            raise services.preview_is_stale()
        if name := given.get("save_as"):
            services.save_mapping(name, Mapping.read(batch.mapping), by=request.user)
        return redirect(jobs.confirm(batch, request.user, plan=plan, **options))
    except ValidationError as error:
        messages.error(request, " ".join(error.messages))
        return redirect(batch)


def _result(request: UserRequest, batch: Import, form: StandingForm | None = None) -> HttpResponse:
    context = _context(batch)
    if batch.status == Import.Status.DONE and isinstance(source := context["source"], Source):
        context |= {"gaps": sources.gaps_of(source), "empty_years": sources.empty_years(source)}
        if sources.may_vouch_for(source, request.user):
            context["form"] = form or StandingForm(source=source)
    return render(request, "importing/result.html", context)


def _mapping_step(
    request: UserRequest, pk: int, kind: type[ColumnsForm | ValuesForm], step: str, *, then: str
) -> HttpResponse:
    batch = get_object_or_404(imports_of(request.user), pk=pk)
    page = page_of(request)
    if batch.status != Import.Status.PENDING or not batch.findings:
        if page.is_sent and batch.status != Import.Status.PENDING:
            messages.warning(request, _("This file has been imported already."))
        return redirect(batch)
    form = kind(page.answers, batch=batch)
    if form.is_outdated:
        outdated = _("The file is now read with other columns than that page showed. Check these.")
        messages.warning(request, outdated)
        return page.drop_answers()
    if page.is_sent and form.is_valid():
        services.remap(batch, form.mapping())
        page.is_saved = True
        return redirect(jobs.check(batch, request.user, then=step if form.is_to_repeat else then))
    return render(request, f"importing/{step}.html", _context(batch) | {"form": form})


def _posted(request: UserRequest) -> QueryDict | None:
    return request.POST if request.method == "POST" else None


def _context(batch: Import) -> dict[str, object]:
    source = Source.objects.filter(slug=batch.source_slug).first() or batch.source_name
    return {"batch": batch, "source": source, "counts": batch.counts, "findings": batch.findings}


def _headed(batch: Import, sheet: str, cells: list[str]) -> list[tuple[str, str]]:
    pairs = zip_longest(batch.headings.get(sheet, []), cells, fillvalue="")
    return [(heading, cell) for heading, cell in pairs if cell]
