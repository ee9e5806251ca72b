"""What is open and what is late, across accidents. Each takes a fixed number of queries.

Pass the accidents that the reader may see, such as `access.cases_of(user)`.
"""

import datetime
from dataclasses import dataclass

from django.db.models import F, Q, QuerySet
from django.db.models.functions import Coalesce
from django.utils import timezone
from django.utils.translation import gettext as _

from accidents.casework.choices import Standing
from accidents.casework.deadlines import Calendar
from accidents.casework.models import Compensation, Inquiry, TollEntry
from accidents.choices import CaseState, RecommendationStatus, Status
from accidents.models import Accident, Recommendation, Source

AWAITED = (RecommendationStatus.OPEN, RecommendationStatus.IN_PROGRESS)
_NOT_YET_ACCEPTED = (Status.DRAFT, Status.SUBMITTED, Status.RETURNED)


@dataclass(frozen=True)
class Overdue:
    accident: Accident
    #: "inquiry", "recommendation" or "compensation".
    kind: str
    #: The row's key. With the kind and the date, it identifies one missed deadline.
    key: int
    due_on: datetime.date
    #: Names no person.
    label: str

    def get_absolute_url(self) -> str:
        return f"{self.accident.get_absolute_url()}case/"


def in_use(accidents: QuerySet[Accident]) -> QuerySet[Accident]:
    return accidents.filter(merged_into=None).exclude(status=Status.WITHDRAWN)


def open_accidents(accidents: QuerySet[Accident]) -> QuerySet[Accident]:
    """Reports that are not yet accepted, and those whose case file is begun and not closed."""
    # Each half has an index, but one condition with OR would read the whole register.
    keys = Accident.objects.order_by().values("pk")
    new = keys.filter(source__in=Source.objects.all(), status__in=_NOT_YET_ACCEPTED)
    return in_use(accidents).filter(pk__in=new.union(keys.filter(case_state=CaseState.OPEN)))


def latest_tolls(accidents: list[Accident]) -> dict[int, TollEntry]:
    """By accident, the figure given last. The official totals are on the accident itself."""
    entries = TollEntry.objects.filter(accident__in=accidents).exclude(standing=Standing.SET_ASIDE)
    in_order = sorted(entries.select_related("authority"), key=lambda entry: entry.moment)
    return {entry.accident_id: entry for entry in in_order}


def tolls_to_review(accidents: QuerySet[Accident]) -> QuerySet[TollEntry]:
    """Figures on accepted reports that a reviewer has neither adopted nor set aside."""
    accepted = open_accidents(accidents).filter(status=Status.ACCEPTED)
    entries = TollEntry.objects.filter(accident__in=accepted, standing=Standing.REPORTED)
    return entries.select_related("accident__source", "authority")


def overdue(accidents: QuerySet[Accident], today: datetime.date | None = None) -> list[Overdue]:
    """The deadlines that have passed in cases that are not closed, the oldest first."""
    today, calendar = today or timezone.localdate(), Calendar()
    live = Q(accident__in=in_use(accidents).exclude(case_state=CaseState.CLOSED).values("pk"))
    found = []
    inquiries = Inquiry.objects.filter(live, reported_on=None).prefetch_related("extensions")
    for inquiry in inquiries.select_related("accident__source", "authority"):
        due_on = calendar.deadline(inquiry, inquiry.extensions.all())
        if due_on and due_on < today:
            label = _("Report of the inquiry by %(authority)s") % {"authority": inquiry.authority}
            found.append(Overdue(inquiry.accident, "inquiry", inquiry.pk, due_on, label))

    late = live & Q(due_on__lt=today)
    awaited = Recommendation.objects.filter(late, status__in=AWAITED)
    for row in awaited.select_related("accident__source"):
        label = _("Recommendation to %(addressee)s") % {"addressee": row.addressee}
        found.append(Overdue(row.accident, "recommendation", row.pk, row.due_on or today, label))

    # One line for all the victims whom one body should have paid by one day.
    unpaid = Compensation.objects.alias(paid=Coalesce("paid_tk", 0)).filter(
        late, due_tk__gt=F("paid")
    )
    debts: dict[object, Compensation] = {}
    for debt in unpaid.select_related("accident__source", "authority"):
        debts.setdefault((debt.accident_id, debt.authority_id, debt.due_on), debt)
    for owed in debts.values():
        label = _("Compensation from %(authority)s") % {"authority": owed.authority}
        found.append(Overdue(owed.accident, "compensation", owed.pk, owed.due_on or today, label))
    return sorted(found, key=lambda each: (each.due_on, each.accident.pk, each.kind, each.key))
