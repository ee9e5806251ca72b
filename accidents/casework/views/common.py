from collections.abc import Callable
from functools import wraps
from typing import Any

from django.core.exceptions import PermissionDenied
from django.http import HttpResponse, HttpResponseBase
from django.shortcuts import render

from accidents import access, history
from accidents.casework.access import obstacle
from accidents.filing.forms.base import ReportForm
from accidents.filing.views.common import edit, report_page
from accidents.report import Report
from noupath.http import UserRequest
from noupath.saving.pages import View, page_of


def changing_page(view: View) -> View:
    @report_page
    @wraps(view)
    def page(request: UserRequest, report: Report, **arguments: Any) -> HttpResponseBase:
        # Answers that come too late are not saved, but they are shown again.
        if (refusal := obstacle(request.user, report.accident)) and not page_of(request).typing:
            raise PermissionDenied(refusal)
        return view(request, report, **arguments)

    return page


def edit_case(
    request: UserRequest,
    report: Report,
    make_form: Callable[..., ReportForm],
    back: str,
    *,
    template: str = "section",
    then: str = "",
    **context: Any,
) -> HttpResponseBase:
    context.setdefault("too_late", obstacle(request.user, report.accident))
    return edit(request, make_form, template, then or back, back=back, **context)


def show_case(request: UserRequest, report: Report, template: str, **context: Any) -> HttpResponse:
    accident = report.accident
    refusal = obstacle(request.user, accident)
    context |= {
        "accident": accident,
        "first_submitted": history.first_submitted(accident),
        "can_change": not refusal,
        "can_adopt": not refusal and access.can_edit(request.user, accident),
    }
    return render(request, f"casework/{template}.html", context)
