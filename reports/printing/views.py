import io

from django.http import FileResponse
from django.utils.text import slugify
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from accidents import access
from accidents.report import Report
from accidents.views.common import readable_accident, readable_by
from noupath.http import UserRequest


@require_safe
def blank_form(request: UserRequest) -> FileResponse:
    readable_by(request.user)
    return _pdf(None, "form", personal=True)


@require_safe
@never_cache
def filled_form(request: UserRequest, pk: int) -> FileResponse:
    accident = readable_accident(request.user, pk)
    personal = access.sees_personal_details(request.user, accident)
    name = slugify(accident.reference.replace("/", "-"))
    return _pdf(Report.load(accident), name, personal=personal)


def _pdf(report: Report | None, name: str, *, personal: bool) -> FileResponse:
    from reports.printing.form import render_form  # only a PDF pays for ReportLab

    content = io.BytesIO(render_form(report, personal=personal))
    return FileResponse(content, filename=f"accident-report-{name}.pdf")
