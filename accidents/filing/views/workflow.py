"""Checking, submitting and reviewing a report."""

from typing import Any

from django.contrib import messages
from django.contrib.auth.decorators import permission_required
from django.core.exceptions import PermissionDenied, ValidationError
from django.core.paginator import Paginator
from django.db.models import Count, Exists, Max, OuterRef, Q
from django.http import HttpResponseBase
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_safe

from accidents import access
from accidents.choices import Action, Status
from accidents.filing import progress
from accidents.filing.forms.steps import StepForm
from accidents.filing.views.common import report_page, show
from accidents.models import Accident, AccidentCause
from accidents.report import Report
from accidents.services import workflow
from accidents.views.common import PAGE_SIZE
from noupath.accounts import roles
from noupath.http import UserRequest
from noupath.saving.pages import form_page, page_of

DONE = {
    Action.SUBMITTED: _("Report %(number)s is submitted. A reviewer will read it."),
    Action.ACCEPTED: _("Report %(number)s is accepted."),
    Action.RETURNED: _("Report %(number)s is returned for correction."),
    Action.WITHDRAWN: _("Report %(number)s is withdrawn."),
    Action.REOPENED: _("Report %(number)s is a draft again."),
}
#: For each step that needs a reason: the name of its page and button, and what it does.
EXPLAINED = {
    Action.RETURNED: (
        _("Return the report"),
        _("The office that filed it will see your reason, correct it and submit it again."),
    ),
    Action.WITHDRAWN: (
        _("Withdraw the report"),
        _("It will not count in any statistics. It is kept, and a reviewer can reopen it."),
    ),
    Action.REOPENED: (
        _("Reopen the report"),
        _("It becomes a draft, and has to be submitted and accepted again."),
    ),
}
reviewers_only = permission_required(roles.REVIEW_REPORTS, raise_exception=True)


@form_page
@report_page
def check_answers(request: UserRequest, report: Report) -> HttpResponseBase:
    return _step(request, report.accident, Action.SUBMITTED, "check", **_reading(request, report))


@form_page
@reviewers_only
@report_page
def review(request: UserRequest, report: Report) -> HttpResponseBase:
    accident = report.accident
    context = _reading(request, report) | {
        "submission": progress.last_step(accident, Action.SUBMITTED),
        "last_return": progress.last_step(accident, Action.RETURNED),
    }
    return _step(request, accident, Action.ACCEPTED, "review", **context)


@report_page
def explained_step(request: UserRequest, report: Report, step: Action) -> HttpResponseBase:
    title, explanation = EXPLAINED[step]
    return _step(request, report.accident, step, "step", title=title, explanation=explanation)


withdrawal = form_page(explained_step)
reviewers_step = form_page(reviewers_only(explained_step))


@require_safe
@reviewers_only
def queue(request: UserRequest) -> HttpResponseBase:
    """The submitted reports, the one that has waited longest first."""
    waiting = access.visible_to(request.user).filter(status=Status.SUBMITTED, merged_into=None)
    submissions = Q(revisions__action=Action.SUBMITTED)
    reports = (
        waiting.annotate(
            submitted_at=Max("revisions__at", filter=submissions),
            submissions=Count("revisions", filter=submissions),
            has_causes=Exists(AccidentCause.objects.filter(accident=OuterRef("pk"))),
        )
        .prefetch_related("source", "office")
        .order_by("submitted_at", "pk")
    )
    page = Paginator(reports, PAGE_SIZE).get_page(request.GET.get("page"))
    return render(request, "filing/queue.html", {"page": page})


def _reading(request: UserRequest, report: Report) -> dict[str, Any]:
    return {
        "report": report,
        "task_list": progress.task_list(report),
        "warnings": progress.warnings(report),
        "setback": progress.setback(report.accident),
        "can_edit": access.can_edit(request.user, report.accident),
    }


def _step(
    request: UserRequest, accident: Accident, step: Action, template: str, **context: Any
) -> HttpResponseBase:
    page = page_of(request)
    form = StepForm(accident, step, data=page.answers if page.is_sent else None)
    if page.answers and not page.is_sent and step in workflow.NEEDS_REASON:
        form.refill(page.answers)
    if form.is_valid():
        is_review = step in (Action.ACCEPTED, Action.RETURNED)
        try:
            with page.once() as receipt:
                form.save(request.user)
                receipt.then = reverse("filing:queue") if is_review else accident.get_absolute_url()
        except (ValidationError, PermissionDenied) as error:
            form.refuse(error)
        else:
            messages.success(request, str(DONE[step]) % {"number": accident.reference})
            return redirect(receipt.then)
    context |= {
        "accident": accident,
        "steps": workflow.open_steps(accident, request.user),
        "obstacle": workflow.obstacle(accident, step, request.user),
    }
    return show(request, template, form, **context)
