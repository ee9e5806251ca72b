"""Giving one answer to many accidents, and taking it back."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from django.core.exceptions import ObjectDoesNotExist, PermissionDenied, ValidationError
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from accidents import access, rules
from accidents.choices import Action
from accidents.completing.answers import CAUSES, Answer, to_json
from accidents.completing.models import Confirmation, ConfirmedRecord
from accidents.models import Accident, AccidentCause, Cause
from accidents.places import routes
from accidents.places.deriving import Deriver
from accidents.report import Report
from accidents.services import prepare
from accidents.services.bulk_revising import Draft, open_drafts, revise_many
from noupath.accounts import roles
from noupath.accounts.models import User

_AT_A_TIME = 1000
#: The values of each set depend on one another, so they are put back together or not at all.
_SETS = [
    {"district_id", "upazila_id"},
    {"named_river_id"},
    {"service_route_id"},
    {"route_class", "route_id"},
    {"type", "type_detail"},
    {"derived"},
]


class Undone(NamedTuple):
    restored: int
    #: Those that somebody has changed since.
    kept: int


@transaction.atomic
def confirm(
    keys: Sequence[int], answer: Answer, *, by: User, reason: str, overwrite: bool = False
) -> Confirmation:
    """Fill the answer into the accidents' gaps, or with `overwrite` put it in place of their own.

    If the rules refuse it for one accident, it is stored for none.
    """
    _check(by, reason)
    answer = dict(answer)
    if upazila := answer.get("upazila"):
        answer.setdefault("district", upazila.district)
    if route := answer.get("service_route"):
        routes.stored(route)
    confirmation = Confirmation.objects.create(answer=to_json(answer), by=by)
    deriver, count = Deriver(), 0
    for drafts in _batches(keys, by):
        changed, records = [], []
        for draft in drafts:
            report = draft.report
            _give(report, answer, overwrite)
            deriver.refresh(report.accident, draft.stored.accident)
            _prepare(report)
            before, after = _difference(_state(draft.stored), _state(report))
            if after:
                changed.append(draft)
                link = {"confirmation": confirmation, "accident_id": report.accident.pk}
                records.append(ConfirmedRecord(**link, before=before, after=after))
        count += revise_many(changed, by=by, action=Action.EDITED, reason=reason)
        ConfirmedRecord.objects.bulk_create(records)
    if not count:
        raise ValidationError(
            _("Nothing was changed. These accidents have an answer already, or are closed."),
            code="nothing_changed",
        )
    return confirmation


@transaction.atomic
def undo(confirmation: Confirmation, *, by: User, reason: str) -> Undone:
    """Put back what it changed, except where somebody has changed the same values since."""
    _check(by, reason)
    unclaimed = Confirmation.objects.filter(pk=confirmation.pk, undone_at=None)
    if not unclaimed.update(undone_at=timezone.now(), undone_by=by):
        raise ValidationError(_("This has already been undone."), code="undone")
    records = {record.accident_id: record for record in confirmation.records.all()}
    causes, restored = Cause.objects.in_bulk(), 0
    for drafts in _batches(list(records), by):
        ready = [d for d in drafts if _put_back(d.report, records[d.report.accident.pk], causes)]
        restored += revise_many(ready, by=by, action=Action.EDITED, reason=reason)
    return Undone(restored, len(records) - restored)


def _check(by: User, reason: str) -> None:
    if not by.has_perm(roles.REVIEW_REPORTS):
        raise PermissionDenied(_("Only a reviewer may change many accidents at once."))
    if not reason.strip():
        raise ValidationError(_("Give a reason for the change."), code="reason_required")


def _batches(keys: Sequence[int], by: User) -> Iterator[list[Draft]]:
    ordered = sorted(keys)
    for start in range(0, len(ordered), _AT_A_TIME):
        some = Accident.objects.filter(pk__in=ordered[start : start + _AT_A_TIME]).order_by("pk")
        locked = list(some.select_for_update().values_list("pk", flat=True))
        drafts = open_drafts(locked).values()
        yield [draft for draft in drafts if access.can_edit(by, draft.report.accident)]


def _give(report: Report, answer: Answer, overwrite: bool) -> None:
    for name, value in answer.items():
        if name != CAUSES:
            if overwrite or not getattr(report.accident, name):
                setattr(report.accident, name, value)
        elif (overwrite or not report.causes) and {c.cause for c in report.causes} != set(value):
            _set_causes(report, dict.fromkeys(value))


def _set_causes(report: Report, weights: dict[Cause, float | None]) -> None:
    stored = {entry.cause: entry for entry in report.causes}
    report.parts = [part for part in report.parts if not isinstance(part, AccidentCause)]
    for cause, weight in weights.items():
        entry = stored.get(cause) or AccidentCause(cause=cause)
        entry.stated_weight = weight
        report.parts.append(entry)


def _prepare(report: Report) -> None:
    try:
        prepare(report)
    except rules.InvalidReportError as error:
        message = _("Nothing was changed, because the answer does not fit %(record)s. %(why)s")
        details = {"record": report.accident, "why": error.findings[0].message}
        raise ValidationError(message % details, code="does_not_fit") from error


def _state(report: Report) -> dict[str, Any]:
    values = vars(report.accident)
    causes = sorted([entry.cause_id, entry.stated_weight] for entry in report.causes)
    return {name: values[name] for names in _SETS for name in names} | {CAUSES: causes}


def _difference(before: dict[str, Any], after: dict[str, Any]) -> tuple[Any, Any]:
    changed = {name for name in before if before[name] != after[name]}
    changed = changed.union(*(names for names in _SETS if names & changed))
    return {name: before[name] for name in changed}, {name: after[name] for name in changed}


def _put_back(report: Report, record: ConfirmedRecord, causes: dict[int, Cause]) -> bool:
    if not record.after.items() <= _state(report).items():
        return False
    try:
        for name, value in record.before.items():
            if name == CAUSES:
                _set_causes(report, {causes[pk]: weight for pk, weight in value})
            else:
                setattr(report.accident, name, value)
                getattr(report.accident, name.removesuffix("_id"))
        prepare(report)
    except (ObjectDoesNotExist, rules.InvalidReportError):  # its earlier entry was deleted since
        return False
    return True
