"""What every page of the form does alike."""

from collections.abc import Callable
from functools import partial, wraps
from typing import Any

from django.contrib import messages
from django.core.exceptions import PermissionDenied, ValidationError
from django.http import HttpResponse, HttpResponseBase, QueryDict
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods

from accidents import access, display
from accidents.filing import progress
from accidents.filing.conflicts import conflict_of
from accidents.filing.forms.base import FilingForm, ReportForm
from accidents.models import Accident
from accidents.report import Report
from accidents.rules import TOTAL_OF_OUTCOME
from accidents.services import StaleVersionError
from accidents.views.common import readable_accident
from noupath.http import UserRequest
from noupath.saving.conflicts import first_sent
from noupath.saving.pages import View, form_page, page_of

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
        # Answers that come too late are not saved, but they are shown again.
        if not (page_of(request).typing or access.can_edit(request.user, report.accident)):
            raise PermissionDenied(_("You may not change this report."))
        return view(request, report, **arguments)

    return page


def comparing_page(view: View) -> View:
    return form_page(view, compares=True)


def show(
    request: UserRequest, template: str, form: FilingForm, status: int = 200, **context: Any
) -> HttpResponse:
    if isinstance(form, ReportForm):
        context["accident"] = form.accident
        if "too_late" not in context and not access.can_edit(request.user, form.accident):
            context["too_late"] = progress.why_closed(form.accident)
    name = template if "/" in template else f"filing/{template}.html"
    return render(request, name, context | {"form": form}, status=status)


def edit(
    request: UserRequest,
    make_form: Callable[..., ReportForm],
    template: str,
    then: str,
    **context: Any,
) -> HttpResponseBase:
    """Show a form, or save it and go to `then`. Whatever stops it, the answers come back."""
    page = page_of(request)
    make_form = partial(make_form, earlier=page.earlier)
    if (answers := page.answers) is None:
        return show(request, template, make_form(), **context)

    compared = answers if page.is_sent else first_sent(answers)
    form = make_form(data=compared, files=request.FILES)
    conflict = conflict_of(form, compared)
    if conflict and conflict.needs_a_decision:
        form = make_form()
        form.refill(conflict.merged if compared is answers else answers)
        return show(request, template, form, 409, conflict=conflict, **context)
    if not page.is_sent:
        form = make_form()
        form.refill(answers)
        return show(request, template, form, **context)
    if conflict:
        kept = _("You changed nothing on this page, so the answers saved meanwhile were kept.")
        messages.warning(request, kept)
        page.is_saved = True
        return redirect(then)

    known_warnings, totals = _warnings(form.report), _totals(form)
    if form.is_valid():
        try:
            with page.once() as receipt:
                has_stored = form.save()
                receipt.result, receipt.then = form.result(), then
        except (ValidationError, PermissionDenied) as error:
            form.refuse(error)
        else:
            if not form.sets_totals and _totals(form) != totals:
                moved = _("The totals changed to match the list of people. %(totals)s.")
                messages.info(request, moved % {"totals": _totals(form)})
            return _go_on(request, form, then, known_warnings) if has_stored else redirect(then)
    return show(request, template, form, **context)


def is_search(request: UserRequest) -> bool:
    """Whether a form was sent only to search: by its button, or by Enter with words in its box."""
    sent = page_of(request).answers or QueryDict()
    return "find" in sent or ("enter" in sent and bool(sent.get("q", "").strip()))


def _go_on(
    request: UserRequest, form: ReportForm, then: str, known_warnings: set[str]
) -> HttpResponseBase:
    messages.success(request, _("Saved."))
    for warning in sorted(_warnings(Report.load(form.accident)) - known_warnings):
        messages.warning(request, _("Check this: %(warning)s") % {"warning": warning})
        if not getattr(form, "adds", False):
            then = page_of(request).fresh_address
    return redirect(then)


def _totals(form: ReportForm) -> str:
    figures = {name: display.toll(form.accident, name) for name in TOTAL_OF_OUTCOME.values()}
    return ", ".join(f"{display.label(Accident, n)}: {it}" for n, it in figures.items() if it)


def _warnings(report: Report) -> set[str]:
    return {text for text, _url in progress.warnings(report)}
