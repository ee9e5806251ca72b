import io
from functools import partial

from django.conf import settings
from django.core.exceptions import BadRequest, ValidationError
from django.http import FileResponse, Http404, HttpResponseBase
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils import translation
from django.utils.text import slugify
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from accidents.casework import sections
from accidents.casework.access import cases_of
from accidents.casework.forms.steps import DecisionForm
from accidents.casework.models import SituationReport
from accidents.casework.views.common import changing_page, edit_case
from accidents.filing.views.common import report_page
from accidents.models import Accident
from accidents.report import Report
from analysis.blocks import Document
from noupath.flags import read_flag
from noupath.http import LostFileError, UserRequest
from noupath.saving.pages import form_page
from reports.casework import missing, situation


class IssuingForm(DecisionForm):
    def save(self) -> bool:
        situation.issue(self.report, by=self.user, version=self.accident.version)
        return True


@form_page
@changing_page
def issue(request: UserRequest, report: Report) -> HttpResponseBase:
    facts = situation.facts_of(report)
    return edit_case(
        request,
        report,
        partial(IssuingForm, report, request.user),
        reverse("casework:tolls", args=[report.accident.pk]),
        template="casework/issue.html",
        section=sections.TOLLS,
        title=_("Issue a situation report"),
        introduction=_("It gets the next number, in both languages, and never changes afterwards."),
        details=facts["details"],
        blocks=situation.blocks_of(facts),
    )


@require_safe
def situation_pdf(request: UserRequest, pk: int, number: int, language: str) -> FileResponse:
    if language not in dict(settings.LANGUAGES):
        raise Http404
    accident = get_object_or_404(cases_of(request.user), pk=pk)
    issued = get_object_or_404(SituationReport, accident=accident, number=number)
    with translation.override(language):
        try:
            document = situation.document_of(issued)
        except ValidationError as error:
            raise LostFileError(error.messages[0]) from None
        return _pdf(document, accident, f"situation-{number}-{language}")


@require_safe
@report_page
def missing_pdf(request: UserRequest, report: Report) -> FileResponse:
    try:
        with_kin = read_flag(request.GET.get("kin"), "kin")
    except ValidationError as error:
        raise BadRequest(error.messages[0]) from None
    return _pdf(missing.list_of_missing(report, with_kin=with_kin), report.accident, "missing")


def _pdf(document: Document, accident: Accident, name: str) -> FileResponse:
    from reports import pdf  # only a PDF pays for ReportLab

    reference = slugify(accident.reference.replace("/", "-"))
    return FileResponse(io.BytesIO(pdf.render(document)), filename=f"{reference}-{name}.pdf")
