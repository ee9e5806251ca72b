"""The pages that show one case. Each reads the report once, however large it is."""

from collections import Counter, defaultdict
from typing import Any

from django.core.paginator import Paginator
from django.http import Http404, HttpResponse
from django.utils import timezone
from django.views.decorators.http import require_safe

from accidents.casework import names, papers, tolls
from accidents.casework.access import cases_of
from accidents.casework.deadlines import Calendar
from accidents.casework.models import (
    Answer,
    Closure,
    Compensation,
    Extension,
    Inquiry,
    Proceeding,
    SituationReport,
)
from accidents.casework.outstanding import still_open
from accidents.casework.rules import payment_warnings
from accidents.casework.selectors import in_use
from accidents.casework.views.common import show_case
from accidents.choices import Outcome, PaperState
from accidents.filing.views.common import report_page
from accidents.models import Recommendation
from accidents.report import Report
from accidents.text import search_key
from accidents.views.common import PAGE_SIZE
from noupath.http import UserRequest


@require_safe
@report_page
def case_page(request: UserRequest, report: Report) -> HttpResponse:
    date, answers = report.accident.date, sorted(report.of(Answer), key=lambda a: a.answered_on)
    return show_case(
        request,
        report,
        "case",
        closures=report.of(Closure),
        still_open=still_open(report),
        inquiries=_inquiries(report),
        proceedings=report.of(Proceeding),
        recommendations=[
            (row, [answer for answer in answers if answer.recommendation_id == row.pk])
            for row in report.of(Recommendation)
        ],
        vessels=[
            {
                "row": vessel,
                "survey": dict(PaperState.choices).get(papers.survey_state(vessel, date)),
                "was_in_order": papers.was_in_order(vessel, date),
            }
            for vessel in report.vessels
        ],
    )


@require_safe
@report_page
def toll_page(request: UserRequest, report: Report) -> HttpResponse:
    latest = tolls.latest_of_each(report)
    of_duplicates = SituationReport.objects.filter(
        accident__in=cases_of(request.user).filter(merged_into=report.accident).values("pk")
    )
    return show_case(
        request,
        report,
        "tolls",
        latest=latest,
        disputed=tolls.disputed(latest),
        page=_page(request, tolls.newest_first(report)),
        issued=report.of(SituationReport)[::-1],
        issued_elsewhere=of_duplicates.select_related("accident__source").defer("wording"),
    )


@require_safe
@report_page
def people_page(request: UserRequest, report: Report) -> HttpResponse:
    people, query = report.people, request.GET.get("q", "").strip()
    named = Counter(person.outcome for person in people)
    if query:
        number = search_key(query)
        people = [
            person
            for person in people
            if names.likeness(query, person.name) or search_key(person.body_number) == number
        ]
    return show_case(
        request,
        report,
        "people",
        page=_page(request, people),
        named=[(outcome.label, named[outcome]) for outcome in Outcome],
        query=query,
    )


@require_safe
@report_page
def compensation_page(request: UserRequest, report: Report) -> HttpResponse:
    entries, warnings = report.of(Compensation), defaultdict(list)
    for entry, _field, message in payment_warnings(entries):
        warnings[entry.pk].append(message)
    in_order = sorted(entries, key=lambda entry: (entry.pk not in warnings, entry.person_id))
    return show_case(
        request,
        report,
        "compensation",
        page=_page(request, [(entry, warnings.get(entry.pk, [])) for entry in in_order]),
        has_people=bool(report.people),
        due_tk=sum(entry.due_tk or 0 for entry in entries),
        paid_tk=sum(entry.paid_tk or 0 for entry in entries),
        unpaid_tk=sum(entry.unpaid_tk for entry in entries),
    )


@require_safe
@report_page
def owner_page(request: UserRequest, report: Report, key: int) -> HttpResponse:
    """The address names a vessel and not its owner, since addresses are logged."""
    vessel = next((v for v in report.vessels if v.pk == key and v.owner_name), None)
    if not vessel:
        raise Http404
    is_synthetic = report.accident.source.is_synthetic
    accidents = in_use(cases_of(request.user)).filter(source__is_synthetic=is_synthetic)
    owned = names.vessels_of_owner(vessel.owner_name, accidents)
    rows = [(each, papers.was_in_order(each, each.accident.date)) for each in owned]
    return show_case(request, report, "owner", owner=vessel.owner_name, page=_page(request, rows))


def _inquiries(report: Report) -> list[dict[str, Any]]:
    calendar, extensions, today = Calendar(), report.of(Extension), timezone.localdate()
    return [
        {
            "row": inquiry,
            "due_on": (due_on := calendar.deadline(inquiry, extensions)),
            "is_late": due_on and (inquiry.reported_on or today) > due_on,
            "extensions": [each for each in extensions if each.inquiry_id == inquiry.pk],
        }
        for inquiry in report.of(Inquiry)
    ]


def _page(request: UserRequest, rows: list[Any]) -> Any:
    return Paginator(rows, PAGE_SIZE).get_page(request.GET.get("page"))
