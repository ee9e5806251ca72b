"""The task list, and the page of each section."""

from collections.abc import Callable
from functools import partial
from typing import Any

from django.core.paginator import Paginator
from django.http import Http404, HttpResponseBase, HttpResponseNotAllowed
from django.shortcuts import render
from django.urls import reverse

from accidents import display, sections
from accidents.choices import Action, Status
from accidents.filing import progress, wording
from accidents.filing.forms.causes import CausesForm
from accidents.filing.forms.place import PlaceForm
from accidents.filing.forms.sections import SectionForm
from accidents.filing.views.common import comparing_page, edit, editing_page, is_search, show
from accidents.models import Accident, Versioned
from accidents.report import Report
from accidents.sections import Section
from accidents.services import workflow
from accidents.text import search_key
from accidents.views.common import PAGE_SIZE
from noupath.http import UserRequest
from noupath.saving.pages import form_page, page_of

#: The answers that tell the entries of a list apart, besides their names.
SUMMARIES = {
    "vessels": ("vessel_type", "registration_number", "operation"),
    "people": ("outcome", "role", "aboard"),
    "statements": ("given_on", "text"),
    "attachments": ("kind", "file"),
    "recommendations": ("status", "due_on", "text"),
}


@form_page
@editing_page
def tasks(request: UserRequest, report: Report) -> HttpResponseBase:
    if request.method == "POST":
        return HttpResponseNotAllowed(["GET", "HEAD"])
    context = {
        "accident": report.accident,
        "report": report,
        "task_list": progress.task_list(report),
        "warnings": progress.warnings(report),
        "setback": progress.setback(report.accident),
        "steps": workflow.open_steps(report.accident, request.user),
    }
    return render(request, "filing/tasks.html", context)


@comparing_page
@editing_page
def section_page(request: UserRequest, report: Report, slug: str) -> HttpResponseBase:
    section = section_named(slug)
    then = _after(request, report.accident, section)
    context = {"section": section, "introduction": wording.INTRODUCTIONS.get(slug)}
    if section is sections.CAUSES:
        return _causes(request, report, then, context)
    if section.is_list:
        return _entries(request, report, section, context | {"then": then})
    make_form: Callable[..., SectionForm] = (
        partial(PlaceForm, report, request.user)
        if section is sections.PLACE
        else partial(SectionForm, report, request.user, section=section, row=report.accident)
    )
    return edit(request, make_form, "section", then, title=section.title, **context)


def section_named(slug: str) -> Section:
    for section in sections.SECTIONS:
        if section.slug == slug:
            return section
    raise Http404


def _after(request: UserRequest, accident: Accident, section: Section) -> str:
    """A draft is walked through in order; any other report is only being corrected."""
    if Action.RETURNED in workflow.open_steps(accident, request.user):
        return reverse("filing:review", args=[accident.pk])
    is_draft = accident.status == Status.DRAFT
    if request.GET.get("then") == "check" or (is_draft and section is sections.SECTIONS[-1]):
        return reverse("filing:check", args=[accident.pk])
    if not is_draft:
        return reverse("filing:tasks", args=[accident.pk])
    return progress.section_url(accident, sections.SECTIONS[sections.SECTIONS.index(section) + 1])


def _causes(
    request: UserRequest, report: Report, then: str, context: dict[str, Any]
) -> HttpResponseBase:
    make_form = partial(CausesForm, report, request.user)
    context |= {"title": sections.CAUSES.title}
    answers = page_of(request).answers
    if answers is None or not is_search(request):
        return edit(request, make_form, "causes", then, **context)
    form = make_form()
    form.refill(answers)
    form.query = answers.get("q", "")
    return show(request, "causes", form, **context)


def _entries(
    request: UserRequest, report: Report, section: Section, context: dict[str, Any]
) -> HttpResponseBase:
    if request.method == "POST":
        return HttpResponseNotAllowed(["GET", "HEAD"])
    rows, words = section.rows(report), search_key(request.GET.get("q", "")).split()
    found = [row for row in rows if all(word in search_key(str(row)) for word in words)]
    page = Paginator(found, PAGE_SIZE).get_page(request.GET.get("page"))
    context |= {
        "accident": report.accident,
        "count": len(rows),
        "is_long": len(rows) > PAGE_SIZE,
        "page": page,
        "entries": [(row, summary(section, row), section.gaps(row)) for row in page],
        "add": wording.ADD[section.slug],
    }
    return render(request, "filing/entries.html", context)


def summary(section: Section, row: Versioned) -> str:
    answers = (display.answer(row, name) for name in SUMMARIES[section.slug])
    return " · ".join(answer for answer in answers if answer)
