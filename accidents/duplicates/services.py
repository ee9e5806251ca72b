"""Merging two records of one accident. Nothing is copied or deleted, so it can be undone."""

from django.core.exceptions import PermissionDenied, ValidationError
from django.db import transaction
from django.utils.translation import gettext as _

from accidents.choices import Action, Status
from accidents.duplicates.models import DistinctPair
from accidents.models import Accident
from accidents.services.revising import lock, revise
from noupath.accounts import roles
from noupath.accounts.models import User


@transaction.atomic
def merge(duplicate: Accident, *, into: Accident, by: User | None, reason: str) -> None:
    """Stop counting `duplicate`, which points to `into` from now on.

    Each must still be at the version at which it was read.
    """
    _check(by, reason)
    # Always locked in one order, or two opposite merges would wait for each other.
    locked = {a.pk: lock(a, a.version) for a in sorted([duplicate, into], key=lambda a: a.pk)}
    if objection := objection_to_merging(locked[duplicate.pk], into=locked[into.pk]):
        raise ValidationError(objection, code="cannot_merge")
    duplicate.merged_into = into
    revise(duplicate, by=by, version=duplicate.version, action=Action.MERGED, reason=reason)


@transaction.atomic
def unmerge(duplicate: Accident, *, by: User | None, reason: str) -> None:
    """Let a merged record stand alone again."""
    _check(by, reason)
    if not lock(duplicate, duplicate.version).merged_into_id:
        raise ValidationError(_("This record is not merged into another."), code="not_merged")
    duplicate.merged_into = None
    revise(duplicate, by=by, version=duplicate.version, action=Action.UNMERGED, reason=reason)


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


def _check(by: User | None, reason: str) -> None:
    _check_permission(by)
    if not reason.strip():
        raise ValidationError(_("Give a reason."), code="reason_required")


def _check_permission(by: User | None) -> None:
    if by and not by.has_perm(roles.REVIEW_REPORTS):
        raise PermissionDenied(_("Only a reviewer can do that."))
