"""Taking an import back. Nothing is deleted, so the history shows both the import and this."""

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _

from accidents import rules, services
from accidents.choices import Action
from accidents.duplicates.services import take_out_of_merges
from accidents.importing import sources
from accidents.importing.models import Import, ImportedRecord
from accidents.importing.writing import amending
from accidents.importing.writing.building import derive_again
from accidents.importing.writing.timelines import Timeline, read_timelines
from accidents.models import Accident, Revision, Source
from accidents.places.deriving import Deriver
from accidents.privacy.guard import Guard
from accidents.services.bulk_revising import (
    Draft,
    free_numbers,
    open_drafts,
    prepare_draft,
    renumber,
    revise_many,
)
from accidents.services.inserting import tuned_for_bulk
from noupath.accounts import roles
from noupath.accounts.models import User
from noupath.jobs.progress import report_progress

AT_A_TIME = 500


def undo(batch: Import, *, by: User | None) -> None:
    """Withdraw the accidents that it made, and put back what it changed and nobody has since."""
    reason = _("The import of %(file)s was undone") % {"file": batch.filename}
    with tuned_for_bulk(), transaction.atomic():
        locked = Import.objects.select_for_update().get(pk=batch.pk)
        # Or an import into the same source could match rows with what is being withdrawn.
        list(Source.objects.select_for_update(no_key=True).filter(pk__in=_sources_of(batch)))
        if objection := objection_to_undoing(locked, by):
            raise ValidationError(objection)
        made = Accident.objects.filter(pk__in=batch.records.made().values("accident"))
        take_out_of_merges(made, by=by, reason=reason)
        services.withdraw_many(made, by=by, reason=reason)
        try:
            _put_back(batch, by, reason)
        except services.StaleVersionError as error:
            message = _("Somebody changed %(record)s meanwhile. Nothing was undone. Try again.")
            raise ValidationError(message % {"record": error.current}) from None
        sources.take_back_standing(locked)
        batch.status = Import.Status.UNDONE
        batch.save(update_fields=["status"])


def objection_to_undoing(batch: Import, by: User | None = None) -> str:
    if batch.status != Import.Status.DONE:
        return _("Only an import that is in the register can be undone.")
    written = ImportedRecord.objects.standing().filter(made_version=True)
    own = batch.records.filter(made_version=True)
    last = batch.records.order_by("pk").values_list("pk", flat=True).last() or 0
    if later := written.filter(pk__gt=last, accident__in=own.values("accident")).last():
        message = _(
            "Import %(number)d (%(file)s) has changed these accidents since. Undo it first."
        )
        return message % {"number": later.batch_id, "file": later.batch}
    if by and not by.has_perm(roles.REVIEW_REPORTS) and _needs_a_reviewer(batch, by):
        return _(
            "Since this import, its source has been verified or somebody else has worked on its "
            "accidents. Ask a reviewer to undo it."
        )
    return ""


def _needs_a_reviewer(batch: Import, by: User) -> bool:
    made = batch.records.made().values("accident")
    work = Revision.objects.filter(accident__in=made, by__isnull=False).exclude(by=by)
    return (
        bool(batch.standing)
        or Source.objects.filter(pk__in=_sources_of(batch), is_verified=True).exists()
        or work.exclude(action=Action.IMPORTED).exists()
        or Accident.objects.filter(merged_into__in=made).exists()
    )


def _sources_of(batch: Import) -> set[int]:
    return set(batch.records.order_by().values_list("accident__source", flat=True).distinct())


def _put_back(batch: Import, by: User | None, reason: str) -> None:
    changed = batch.records.filter(made_version=True, version__gt=1)
    versions = list(changed.values_list("accident", "version"))
    numbers, guard, deriver = _earlier_numbers(batch), Guard(), Deriver()
    free_numbers(list(numbers))
    for start in range(0, len(versions), AT_A_TIME):
        report_progress(start, len(versions))
        some = dict(versions[start : start + AT_A_TIME])
        drafts, timelines = open_drafts(some), read_timelines(some)
        for pk, draft in drafts.items():
            if pk in numbers:
                renumber(draft, numbers[pk])
            _restore(draft, timelines[pk], some[pk], guard, deriver)
        revise_many(drafts.values(), by=by, action=Action.IMPORTED, reason=reason)


def _earlier_numbers(batch: Import) -> dict[int, str]:
    """A number that another accident has taken since stays with that one."""
    moved = batch.records.exclude(number_before=None)
    others = Accident.objects.filter(source__in=_sources_of(batch), source_ref__gt="")
    taken = set(others.exclude(pk__in=moved.values("accident")).values_list("source", "source_ref"))
    return {
        pk: "" if (source, number) in taken else str(number)
        for pk, source, number in moved.values_list("accident", "accident__source", "number_before")
    }


def _restore(
    draft: Draft, timeline: Timeline, version: int, guard: Guard, deriver: Deriver
) -> None:
    accident, before = draft.report.accident, timeline.at(version - 1)
    was, became, now = map(amending.state_of, (before, timeline.at(version), draft.report))
    slots = amending.unedited(amending.differences(was, became), became, now)
    amending.amend(draft.report, before, slots)
    if now == became:
        for name in ("derived", *before.accident.derived_fields, *accident.derived_fields):
            setattr(accident, name, getattr(before.accident, name))
    else:
        derive_again(draft, deriver)
    guard.apply(draft.report)
    try:
        prepare_draft(draft)
    except rules.InvalidReportError as error:
        message = _("%(record)s has been edited so that it cannot be put back. %(fault)s")
        details = {"record": draft.stored.accident, "fault": error.messages[0]}
        raise ValidationError(message % details) from None
