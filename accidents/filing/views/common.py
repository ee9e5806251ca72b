"""What every page of the form does alike."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django.contrib import messages
from django.core.exceptions import PermissionDenied, ValidationError
from django.http import HttpResponse, HttpResponseBase
from django.shortcuts import render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods

from accidents import access
from accidents.filing import progress, unsaved
from accidents.filing.conflicts import find_conflict
from accidents.filing.forms.base import FilingForm, ReportForm
from accidents.report import Report
from accidents.services import StaleVersionError
from accidents.views.common import readable_accident
from noupath.http import UserRequest

View = Callable[..., HttpResponseBase]
form_methods = require_http_methods(["GET", "HEAD", "POST"])


def report_page(view: View) -> View:
    """Give the view the report in place of its key, if the user may read all of it."""

    @form_methods
    @wraps(view)
    def page(request: UserRequest, pk: int, **arguments: Any) -> HttpResponseBase:
        while True:
            accident = readable_accident(request.user, pk)
            if not access.sees_personal_details(request.user, accident):
                raise PermissionDenied
            try:
                return view(request, Report.load(accident), **arguments)
            except StaleVersionError:
                continue  # somebody saved in this very instant: judge the form against their work

    return page


def editing_page(view: View) -> View:
    @report_page
    @wraps(view)
    def page(request: UserRequest, report: Report, **arguments: Any) -> HttpResponseBase:
        # A form that is sent too late is refused by the service, and comes back with its answers.
        if request.method != "POST" and not access.can_edit(request.user, report.accident):
            raise PermissionDenied(_("You may not change this report."))
        return view(request, report, **arguments)

    return page


def show(
    request: UserRequest, template: str, form: FilingForm, status: int = 200, **context: Any
) -> HttpResponse:
    if request.method == "GET" and (typed := unsaved.held(request)):
        form.refill(typed)
        context["was_held"] = True
    context |= {"form": form, "action": unsaved.action(request), "opened_by": unsaved.note(request)}
    return render(request, f"filing/{template}.html", context, status=status)


def edit(
    request: UserRequest,
    make_form: Callable[..., ReportForm],
    template: str,
    then: str,
    **context: Any,
) -> HttpResponseBase:
    """Show a form, or save it and go to `then`. Whatever stops it, the answers come back."""
    if request.method != "POST":
        form = make_form()
        return show(request, template, form, accident=form.accident, **context)

    form = make_form(data=request.POST, files=request.FILES)
    context["accident"] = form.accident
    if conflict := find_conflict(form, request.POST):
        if conflict.needs_a_decision:
            form = make_form()
            form.refill(conflict.merged)
            return show(request, template, form, 409, conflict=conflict, **context)
        form = make_form(data=conflict.merged)

    known_warnings = _warnings(form.report)
    if form.is_valid():
        try:
            has_stored = form.save()
        except (ValidationError, PermissionDenied) as error:
            form.refuse(error)
        else:
            return _go_on(request, form, then, has_stored, known_warnings)
    return show(request, template, form, **context)


def is_search(request: UserRequest) -> bool:
    """Whether a form was sent only to search: by its button, or by Enter with words in its box."""
    sent = request.POST
    return "find" in sent or ("enter" in sent and bool(sent.get("q", "").strip()))


def _go_on(
    request: UserRequest, form: ReportForm, then: str, has_stored: bool, known_warnings: set[str]
) -> HttpResponseBase:
    if not has_stored:
        if form.seen_version != form.accident.version:
            messages.info(request, _("This was already saved."))
        return unsaved.saved(request, then)
    messages.success(request, _("Saved."))
    for warning in sorted(_warnings(Report.load(form.accident)) - known_warnings):
        messages.warning(request, _("Check this: %(warning)s") % {"warning": warning})
        if not form.is_new:
            then = request.get_full_path()
    return unsaved.saved(request, then)


def _warnings(report: Report) -> set[str]:
    return {text for text, _url in progress.warnings(report)}
