"""Merging two records of one accident. The duplicate is left as it was, so it can be undone."""

from django.core.exceptions import PermissionDenied, ValidationError
from django.db import transaction
from django.db.models import Q, QuerySet
from django.utils.translation import gettext as _

from accidents.choices import Action, Status
from accidents.duplicates.changes import Change
from accidents.duplicates.models import DistinctPair, Gain
from accidents.duplicates.returning import give_back
from accidents.duplicates.taking import take
from accidents.models import Accident, Revision
from accidents.report import Report
from accidents.services.revising import lock, revise
from noupath.accounts import roles
from noupath.accounts.models import User


@transaction.atomic
def merge(duplicate: Accident, *, into: Accident, by: User | None, reason: str) -> None:
    """Stop counting `duplicate`, and let `into` take from it what it lacks.

    Each must still be at the version at which it was read.
    """
    _check(by, reason)
    # Always locked in one order, or two opposite merges would wait for each other.
    locked = {a.pk: lock(a, a.version) for a in sorted([duplicate, into], key=lambda a: a.pk)}
    if objection := objection_to_merging(locked[duplicate.pk], into=locked[into.pk]):
        raise ValidationError(objection, code="cannot_merge")
    _point(duplicate, into, by, reason)
    _fill_gaps(into.pk, duplicate, by=by, reason=reason)
    into.refresh_from_db()


@transaction.atomic
def unmerge(duplicate: Accident, *, by: User | None, reason: str) -> None:
    """Let a merged record stand alone again, and take back what it lent."""
    _check(by, reason)
    if not lock(duplicate, duplicate.version).merged_into_id:
        raise ValidationError(_("This record is not merged into another."), code="not_merged")
    kept = duplicate.merged_into
    _detach(duplicate, by, reason)
    if kept:
        kept.refresh_from_db()


@transaction.atomic
def take_out_of_merges(accidents: QuerySet[Accident], *, by: User | None, reason: str) -> None:
    """Free records that are about to be withdrawn. The rest of each group stays one accident."""
    keepers = Accident.objects.exclude(merged_into=None).values("merged_into")
    merged = accidents.filter(Q(merged_into__isnull=False) | Q(pk__in=keepers))
    for pk in list(merged.order_by("pk").values_list("pk", flat=True)):
        accident = _locked(pk)
        heir = accident.merged_into
        if heir:
            _detach(accident, by, reason)
        _give_all_back(pk, by, reason)
        orphans = accident.duplicates.select_for_update().order_by("pk")
        for orphan in sorted(orphans, key=lambda each: each.status != Status.ACCEPTED):
            _point(orphan, heir, by, reason)
            heir = heir or orphan
        if heir:
            _fill_all(_chain(heir.pk), by, reason)


def fill_merged(*, reason: str) -> None:
    """Let every record that has duplicates take what it lacks from them."""
    keepers = Accident.objects.exclude(merged_into=None).values_list("merged_into", flat=True)
    for pk in sorted(set(keepers)):
        _fill_all(_chain(pk), None, reason)


def mark_distinct(one: Accident, other: Accident, *, by: User) -> None:
    """Stop proposing the two as duplicates."""
    _check_permission(by)
    first, second = sorted([one.pk, other.pk])
    DistinctPair.objects.get_or_create(first_id=first, second_id=second, defaults={"by": by})


def objection_to_merging(duplicate: Accident, *, into: Accident) -> str:
    if duplicate.pk == into.pk:
        return _("A record cannot be merged into itself.")
    if duplicate.merged_into_id or into.merged_into_id:
        return _("One of the two is already merged into another record.")
    if Status.WITHDRAWN in (duplicate.status, into.status):
        return _("One of the two is withdrawn, so it is not counted as it is.")
    if duplicate.source.is_synthetic != into.source.is_synthetic:
        return _("A synthetic record cannot be merged with a real one.")
    if duplicate.status == Status.ACCEPTED and into.status != Status.ACCEPTED:
        return _("Accept the record to keep first, or the accident would not be counted at all.")
    return ""


def _detach(duplicate: Accident, by: User | None, reason: str) -> None:
    """One gain may rest on another, or have been passed on to a further record.

    So each record above the duplicate gives all its gains back, and takes again from those left.
    """
    chain = _chain(duplicate.merged_into_id)
    for pk in reversed(chain):
        _give_all_back(pk, by, reason)
    _point(duplicate, None, by, reason)
    _fill_all(chain, by, reason)


def _chain(pk: int | None) -> list[int]:
    """A record, the one that it is merged into, and so on up to the one that counts."""
    return [pk, *_chain(_locked(pk).merged_into_id)] if pk else []


def _fill_all(chain: list[int], by: User | None, reason: str) -> None:
    for pk in chain:
        for duplicate in Accident.objects.filter(merged_into=pk).order_by("pk"):
            _fill_gaps(pk, duplicate, by=by, reason=reason)


def _fill_gaps(kept_pk: int, duplicate: Accident, *, by: User | None, reason: str) -> None:
    """Let a kept record take what it lacks from one of its duplicates."""
    change = take(Report.load(_locked(kept_pk)), Report.load(duplicate))
    if revision := _store(change, Action.GAINED, by, f"{duplicate}: {reason}"):
        Gain.objects.create(revision=revision)


def _give_all_back(pk: int, by: User | None, reason: str) -> None:
    gains = Gain.objects.filter(revision__accident=pk)
    for version in gains.order_by("-revision__version").values_list("revision__version", flat=True):
        _store(give_back(Report.load(_locked(pk)), version), Action.GAVE_BACK, by, reason)
    gains.delete()


def _point(duplicate: Accident, kept: Accident | None, by: User | None, reason: str) -> None:
    duplicate.merged_into = kept
    action = Action.MERGED if kept else Action.UNMERGED
    revise(duplicate, by=by, version=duplicate.version, action=action, reason=reason)


def _store(change: Change, action: Action, by: User | None, reason: str) -> Revision | None:
    if not change:
        return None
    accident = change.report.accident
    return revise(
        accident,
        by=by,
        version=accident.version,
        action=action,
        reason=reason,
        save=change.save,
        delete=change.delete,
    )


def _locked(pk: int) -> Accident:
    return Accident.objects.select_for_update().get(pk=pk)


def _check(by: User | None, reason: str) -> None:
    _check_permission(by)
    if not reason.strip():
        raise ValidationError(_("Give a reason."), code="reason_required")


def _check_permission(by: User | None) -> None:
    if by and not by.has_perm(roles.REVIEW_REPORTS):
        raise PermissionDenied(_("Only a reviewer can do that."))
