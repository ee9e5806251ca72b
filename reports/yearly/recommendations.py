"""Safety recommendations that still await action.

To print those of another origin, add a function to `ORIGINS`.
"""

import datetime
from collections.abc import Callable, Iterable
from dataclasses import dataclass

from django.db.models import Exists, OuterRef
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from accidents.models import Recommendation
from analysis.blocks import Column, Paragraph, Table, local_digits
from analysis.kinds.safety_study.recommending import AWAITING, cautions
from analysis.models import StudyRecommendation
from reports.wording import fill, local_date
from reports.yearly.scope import Scope, Section
from reports.yearly.tallies import of_value

LISTED = 100


@dataclass(frozen=True)
class Pending:
    text: str
    addressee: str
    #: The accident or study that it comes from, and the address of its page.
    origin: str
    link: str
    due_on: datetime.date | None
    status: str


def from_accidents(scope: Scope) -> Iterable[Pending]:
    waiting = Recommendation.objects.filter(status__in=AWAITING).filter(
        Exists(scope.to_date.accidents().filter(pk=OuterRef("accident")))
    )
    for entry in waiting.select_related("accident__source").iterator():
        accident = entry.accident
        yield Pending(
            entry.text,
            entry.addressee,
            origin=f"{accident.reference}\n{local_digits(str(accident.date))}",
            link=reverse("accidents:detail", args=[accident.pk]),
            due_on=entry.due_on,
            status=entry.get_status_display(),
        )


def from_studies(scope: Scope) -> Iterable[Pending]:
    """A study belongs to no district or type, so a report on only some accidents leaves it out."""
    if scope.filters:
        return
    waiting = StudyRecommendation.objects.filter(
        status__in=AWAITING, first_year__lte=scope.last_year
    )
    known: dict[int, str] = {}
    for entry in waiting.select_related("run__version__model"):
        yield Pending(
            f"{entry.text}\n{' '.join(cautions(entry.run, known))}".strip(),
            entry.addressee,
            origin=str(entry.run),
            link=entry.run.get_absolute_url(),
            due_on=entry.due_on,
            status=entry.get_status_display(),
        )


ORIGINS: tuple[Callable[[Scope], Iterable[Pending]], ...] = (from_accidents, from_studies)


@dataclass(frozen=True)
class Listed:
    #: Those that fall due first.
    entries: list[Pending]
    count: int
    overdue: int


def listed(scope: Scope) -> Listed:
    entries = [entry for origin in ORIGINS for entry in origin(scope)]
    entries.sort(key=lambda entry: entry.due_on or datetime.date.max)
    today = scope.provenance.read_at.date()
    overdue = sum(1 for entry in entries if entry.due_on and entry.due_on < today)
    return Listed(entries[:LISTED], len(entries), overdue)


def section(pending: Listed) -> Section:
    title = _("Open safety recommendations")
    tallies = [of_value("recommendations", title, _("Total"), pending.count)]
    if not pending.count:
        sentence = _("No recommendation from this period or an earlier one is open.")
        return Section(title, [Paragraph(sentence)], tallies=tallies)
    sentence = ngettext(
        "%(count)s safety recommendation from this period or earlier is still open "
        "(overdue: %(overdue)s).",
        "%(count)s safety recommendations from this period or earlier are still open "
        "(overdue: %(overdue)s).",
        pending.count,
    )
    lead = fill(sentence, count=pending.count, overdue=pending.overdue)
    shortened = fill(_("Only the %(count)s that fall due first are listed."), count=LISTED)
    listing = table(pending.entries, shortened if pending.count > LISTED else "")
    return Section(title, [Paragraph(lead), listing], [lead], tallies)


def table(entries: list[Pending], note: str = "") -> Table:
    labels = [_("Arising from"), _("Recommendation"), _("Addressed to"), _("Due"), _("Status")]
    return Table(
        _("Recommendations that await action"),
        [Column(label) for label in labels],
        [
            [e.origin, e.text, e.addressee, local_date(e.due_on) if e.due_on else None, e.status]
            for e in entries
        ],
        links=[entry.link for entry in entries],
        note=note,
    )
