"""Action taken: what followed the accidents of a selection, whenever it was done."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from django.db.models import Count, Exists, F, OuterRef, Q, QuerySet, Sum
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from accidents.casework import papers
from accidents.casework.choices import SANCTIONS, Decision, ProceedingKind
from accidents.casework.deadlines import Calendar
from accidents.casework.models import Closure, Compensation, Inquiry, Proceeding
from accidents.choices import RecommendationStatus
from accidents.dates import PartialDate
from accidents.dimensions import FISCAL_START_MONTH
from accidents.models import Accident, InvolvedVessel, Recommendation
from accidents.selection import Selection
from analysis.blocks import Column, Paragraph, Table, local_digits

#: By measure. It is empty where nothing at all is recorded, which is not the same as none.
Action = Counter[str]
#: An accident's year, and its month if that is known.
Month = tuple[int, int | None]

MOST_YEARS = 10
MEASURES = {
    "inquiries": gettext_lazy("Inquiries appointed"),
    "reported": gettext_lazy("Inquiries that have reported"),
    "on_time": gettext_lazy("Inquiries that reported on time"),
    "court_cases": gettext_lazy("Court cases"),
    "certificate_actions": gettext_lazy("Actions on certificates"),
    "decided": gettext_lazy("Cases and actions decided"),
    "sanctions": gettext_lazy("Sanctions"),
    "victims_paid": gettext_lazy("Victims for whom compensation was paid"),
    "due_tk": gettext_lazy("Compensation due (Tk)"),
    "paid_tk": gettext_lazy("Compensation paid (Tk)"),
    "recommendations": gettext_lazy("Recommendations made"),
    "carried_out": gettext_lazy("Recommendations carried out"),
    "papers_known": gettext_lazy("Vessels whose papers are known"),
    "unfit": gettext_lazy("Of these, unfit or unlicensed"),
    "closed": gettext_lazy("Case files closed"),
}
_WHEN = ("accident__year", "accident__month")


def by_month(accidents: QuerySet[Accident]) -> dict[Month, Action]:
    """By the month of the accident. It starts from the case files, which are few."""
    chosen = Q(Exists(accidents.order_by().filter(pk=OuterRef("accident"))))
    months: dict[Month, Action] = defaultdict(Counter)
    for read in (_inquiries, _proceedings, _compensation, _recommendations, _papers, _closures):
        for month, counts in read(chosen):
            months[month].update(counts)
    return dict(months)


def by_year(selection: Selection) -> dict[int, Action]:
    """Only the years with something recorded. A fiscal year needs the accident's month."""
    years: dict[int, Action] = defaultdict(Counter)
    for (year, month), action in by_month(selection.accidents()).items():
        if month or not selection.fiscal:
            is_earlier = selection.fiscal and (month or 0) < FISCAL_START_MONTH
            years[year - is_earlier].update(action)
    return dict(sorted(years.items()))


def total(actions: Iterable[Action]) -> Action:
    whole: Action = Counter()
    for action in actions:
        whole.update(action)
    return whole


def table(columns: Mapping[str, Action]) -> Table | Paragraph:
    """A column for each period, or a sentence where nothing is recorded in any."""
    if not any(columns.values()):
        return Paragraph(
            _("No action is recorded for these accidents. That does not show that none was taken.")
        )
    return Table(
        _("Action taken"),
        [Column(_("Measure")), *(Column(label, ",d") for label in columns)],
        [
            [str(label), *(action.get(key) for action in columns.values())]
            for key, label in MEASURES.items()
        ],
        note=_(
            "Each action is counted under the date of its accident, whenever it was taken. "
            "A dash means that nothing is recorded. On time means by the deadline as extended. "
            "A sanction is a conviction, a warning, a fine, a suspension or a cancellation."
        ),
    )


def table_by_year(selection: Selection, most: int = MOST_YEARS) -> Table | Paragraph:
    """The latest years that have something recorded, with the earlier ones in one column."""
    years = list(by_year(selection).items())
    columns = {local_digits(selection.year_label(year)): action for year, action in years[-most:]}
    if earlier := years[:-most]:
        columns = {_("Earlier years"): total(action for _year, action in earlier), **columns}
    return table(columns)


Found = Iterator[tuple[Month, Mapping[str, Any]]]


def _inquiries(chosen: Q) -> Found:
    calendar = Calendar()
    inquiries = Inquiry.objects.filter(chosen).defer("members", "findings")
    dated = inquiries.annotate(year=F(_WHEN[0]), month=F(_WHEN[1]))
    for inquiry in dated.prefetch_related("extensions"):
        done, due_on = inquiry.reported_on, calendar.deadline(inquiry, inquiry.extensions.all())
        counts = {"inquiries": 1, "reported": int(bool(done))}
        if due_on:  # without one, it was neither on time nor late
            counts["on_time"] = int(bool(done and done <= due_on))
        yield (inquiry.year, inquiry.month), counts


def _proceedings(chosen: Q) -> Found:
    rows = Proceeding.objects.filter(chosen).values_list(*_WHEN, "kind", "decision")
    for year, month, kind, decision in rows:
        key = "court_cases" if kind == ProceedingKind.COURT_CASE else "certificate_actions"
        outcome = {"decided": decision != Decision.PENDING, "sanctions": decision in SANCTIONS}
        yield (year, month), {key: 1} | {name: int(is_so) for name, is_so in outcome.items()}


def _compensation(chosen: Q) -> Found:
    months = Compensation.objects.filter(chosen).order_by().values_list(*_WHEN)
    sums = months.annotate(
        victims=Count("person", distinct=True, filter=Q(paid_tk__gt=0)),
        due=Sum("due_tk"),
        paid=Sum("paid_tk", default=0),
    )
    for year, month, victims, due, paid in sums:
        counts = {"victims_paid": victims, "paid_tk": paid}
        yield (year, month), counts if due is None else counts | {"due_tk": due}


def _recommendations(chosen: Q) -> Found:
    for year, month, status in Recommendation.objects.filter(chosen).values_list(*_WHEN, "status"):
        is_done = status == RecommendationStatus.IMPLEMENTED
        yield (year, month), {"recommendations": 1, "carried_out": int(is_done)}


def _papers(chosen: Q) -> Found:
    blank = Q(survey_expires_on=None, survey="", route_permit="", master_certificate="")
    vessels = InvolvedVessel.objects.filter(~blank & chosen).order_by()
    for vessel in vessels.annotate(year=F(_WHEN[0]), month=F(_WHEN[1]), day=F("accident__day")):
        date = PartialDate(vessel.year, vessel.month, vessel.day)
        if (was_in_order := papers.was_in_order(vessel, date)) is not None:
            yield (date.year, date.month), {"papers_known": 1, "unfit": int(not was_in_order)}


def _closures(chosen: Q) -> Found:
    for year, month in Closure.objects.filter(chosen).values_list(*_WHEN):
        yield (year, month), {"closed": 1}
