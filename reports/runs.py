"""A model's run as a PDF, a workbook or one picture."""

from django.http import Http404, HttpResponse
from django.urls import path
from django.views.decorators.http import require_safe

from analysis.blocks import Picture
from analysis.workbench import presenting
from analysis.workbench.views.common import download, for_analysts, run_or_404
from noupath.http import UserRequest
from reports.diagrams import captioned

XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


@require_safe
@for_analysts
def run_pdf(request: UserRequest, number: int) -> HttpResponse:
    from reports import pdf

    run = run_or_404(number)
    content = pdf.render(presenting.document(run))
    return download(content, f"{run.model.slug}-run-{number}.pdf", "application/pdf")


@require_safe
@for_analysts
def run_workbook(request: UserRequest, number: int) -> HttpResponse:
    from reports import workbook

    run = run_or_404(number)
    content = workbook.render(presenting.document(run, most_rows=None))
    return download(content, f"{run.model.slug}-run-{number}.xlsx", XLSX)


@require_safe
@for_analysts
def run_picture(request: UserRequest, number: int, position: int) -> HttpResponse:
    from reports.charts import FULL_WIDTH, lay_out, svg

    run = run_or_404(number)
    block = dict(enumerate(presenting.findings(run))).get(position)
    if not isinstance(block, Picture):
        raise Http404
    name = f"{run.model.slug}-run-{number}-{position}.svg"
    picture = captioned(lay_out(block, FULL_WIDTH), presenting.cautions(run))
    return download(svg.render(picture), name, "image/svg+xml")


app_name = "runs"
urlpatterns = [
    path("<int:number>.pdf", run_pdf, name="pdf"),
    path("<int:number>.xlsx", run_workbook, name="workbook"),
    path("<int:number>/pictures/<int:position>.svg", run_picture, name="picture"),
]
