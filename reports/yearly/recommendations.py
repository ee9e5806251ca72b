"""Safety recommendations that still await action.

To print those of another origin, add a function to `ORIGINS`.
"""

import datetime
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from itertools import accumulate

from django.db.models import Exists, OuterRef
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from accidents.models import Recommendation
from analysis.blocks import Block, Column, Paragraph, Table, local_digits
from analysis.kinds.safety_study.recommending import AWAITING, awaiting, cautions
from reports.wording import fill, local_date
from reports.yearly.scope import Scope, Section
from reports.yearly.tallies import of_value

LISTED = 100
#: The first part lists no more than these, nor more than about so much text.
LEADING, LEADING_LETTERS = 6, 1000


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
    waiting = awaiting().filter(first_year__lte=scope.last_year)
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
    tallies = [
        of_value("recommendations", _("Open safety recommendations"), _("Total"), pending.count)
    ]
    if not pending.count:
        return Section(findings=[_("No safety recommendation is open.")], tallies=tallies)
    sentence = ngettext(
        "%(count)s safety recommendation from this period or earlier is still open.",
        "%(count)s safety recommendations from this period or earlier are still open.",
        pending.count,
    )
    if pending.overdue:
        sentence += " " + _("Overdue: %(overdue)s.")
    lead = fill(sentence, count=pending.count, overdue=pending.overdue)
    lengths = accumulate(len(entry.text) for entry in pending.entries[:LEADING])
    first = pending.entries[: sum(1 for length in lengths if length <= LEADING_LETTERS) or 1]
    blocks: list[Block] = [Paragraph(lead), table(first, _shortened(first, pending))]
    if len(first) == len(pending.entries):
        return Section(blocks, [lead], tallies)
    whole = table(pending.entries, _shortened(pending.entries, pending))
    return Section(
        blocks, [lead], tallies, details=[replace(whole, title=_("Open safety recommendations"))]
    )


def _shortened(entries: list[Pending], pending: Listed) -> str:
    note = ngettext(
        "Only the %(count)s that falls due first is listed.",
        "Only the %(count)s that fall due first are listed.",
        len(entries),
    )
    return fill(note, count=len(entries)) if len(entries) < pending.count else ""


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
