from collections.abc import Callable
from dataclasses import asdict
from typing import Any

from django.contrib.auth.decorators import permission_required
from django.core.exceptions import ValidationError
from django.http import Http404, HttpResponse, HttpResponseBadRequest
from django.shortcuts import render
from django.urls import reverse
from django.utils.http import content_disposition_header
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from accidents.filters import SelectionForm
from accidents.selection import Selection
from analysis import published
from analysis.blocks import Document, Paragraph, Table
from noupath.accounts import roles
from noupath.http import UserRequest
from reports.dashboard.charts import CHARTS
from reports.dashboard.crossing import Crossing, CrossingForm, cross_table
from reports.dashboard.headline import headline, published_headline
from reports.dashboard.links import accidents_link
from reports.dashboard.reading import Reading
from reports.dashboard.topics import TOPICS
from reports.measures import MEASURES, measure_in

_sees_statistics = permission_required(roles.VIEW_STATISTICS, raise_exception=True)


@require_safe
@_sees_statistics
def topic_page(request: UserRequest, name: str) -> HttpResponse:
    topic, context = TOPICS[name], _frame(request, name)
    if topic.has_map:  # these two narrow it
        context["form"].main = ["from", "to", "type", "division", "district"]
    try:
        reading = _reading(request, topic.dimensions)
        context |= _summary(reading)
    except ValidationError as error:
        return render(request, "dashboard/base.html", context | {"problems": error}, status=400)
    # With no accident there is nothing to divide, but the years around may still have some.
    is_empty = not reading.survey.total.accidents
    columns = [
        [
            {"key": key, "is_published": chart.is_published, "block": chart.build(reading)}
            for key in keys
            if (chart := CHARTS[key]).is_published or key == "years" or not is_empty
        ]
        for keys in (topic.wide, topic.left, topic.right)
    ]
    context |= {"columns": columns, "findings": topic.findings(reading)}
    if name not in ("years", "action-taken"):  # their tables have every measure
        context["measures"] = [
            (_query(reading, key), label, key == reading.measure) for key, label in MEASURES.items()
        ]
    if reading.measure != "accidents":
        context["form"].kept = [("measure", reading.measure)]
    return render(request, "dashboard/topic.html", context)


@require_safe
@_sees_statistics
def cross_table_page(request: UserRequest) -> HttpResponse:
    context = _frame(request, "cross-table")
    try:
        reading, crossing = (
            _reading(request, lambda selection: []),
            Crossing.from_query(request.GET),
        )
        context |= _summary(reading) | {"table": cross_table(reading.selection, crossing)}
    except ValidationError as error:
        return render(request, "dashboard/base.html", context | {"problems": error}, status=400)
    # Each of the page's two forms carries what the other has chosen.
    context["form"].kept = asdict(crossing).items()
    context |= {
        "crossing_form": CrossingForm(initial=asdict(crossing)),
        "selected": reading.selection.to_query().lists(),
    }
    return render(request, "dashboard/cross_table.html", context)


@require_safe
@_sees_statistics
def chart_file(request: UserRequest, key: str, extension: str) -> HttpResponse:
    from reports.charts import svg
    from reports.dashboard.downloads import document_of, framed

    if key not in CHARTS:
        raise Http404
    chart = CHARTS[key]
    try:
        reading = _reading(request, chart.dimensions)
        block = chart.build(reading)
    except ValidationError as error:
        return _refusal(error)
    if isinstance(block, Paragraph):
        raise Http404(block.text)
    document = document_of(block, None if chart.is_published else reading.selection)
    name = key if reading.measure == "accidents" else f"{key}-{reading.measure}"
    if extension == "xlsx":
        return _workbook(document, name)
    if isinstance(block, Table):
        raise Http404
    return _file(svg.render(framed(block, document)), "image/svg+xml; charset=utf-8", f"{name}.svg")


@require_safe
@_sees_statistics
def cross_table_file(request: UserRequest) -> HttpResponse:
    from reports.dashboard.downloads import document_of

    try:
        selection, crossing = Selection.from_query(request.GET), Crossing.from_query(request.GET)
        table = cross_table(selection, crossing)
    except ValidationError as error:
        return _refusal(error)
    return _workbook(document_of(table, selection), f"{crossing.rows}-by-{crossing.columns}")


def _reading(request: UserRequest, dimensions: Callable[[Selection], list[str]]) -> Reading:
    reads_all = any(map(request.user.has_perm, (roles.VIEW_REGISTER, roles.REVIEW_REPORTS)))
    selection = Selection.from_query(request.GET)
    return Reading(selection, dimensions(selection), reads_all, measure_in(request.GET))


def _frame(request: UserRequest, current: str) -> dict[str, Any]:
    labels = {name: topic.label for name, topic in TOPICS.items()}
    labels["cross-table"] = _("Cross-table")
    tabs = [(reverse(f"dashboard:{name}"), label) for name, label in labels.items()]
    return {"form": SelectionForm(request.GET), "tabs": tabs, "label": labels[current]}


def _summary(reading: Reading) -> dict[str, Any]:
    survey = reading.survey
    return {
        "reading": reading,
        "query": _query(reading, reading.measure),
        "headline": headline(reading.selection, survey.total),
        "is_synthetic": any(source.is_synthetic for source, _n in survey.provenance.sources),
        "left_out_link": survey.provenance.left_out
        and accidents_link(reading.selection, "left-out"),
        "published": published_headline(),
        "credit": published.CREDIT,
    }


def _query(reading: Reading, measure: str) -> str:
    query = reading.selection.to_query()
    if measure != "accidents":
        query["measure"] = measure
    return query.urlencode()


def _workbook(document: Document, name: str) -> HttpResponse:
    from reports import workbook

    return _file(workbook.render(document), workbook.CONTENT_TYPE, f"{name}.xlsx")


def _file(content: str | bytes, content_type: str, name: str) -> HttpResponse:
    disposition = content_disposition_header(True, f"noupath-{name}")
    return HttpResponse(content, content_type, headers={"Content-Disposition": disposition})


def _refusal(error: ValidationError) -> HttpResponse:
    return HttpResponseBadRequest(" ".join(error.messages), "text/plain; charset=utf-8")
