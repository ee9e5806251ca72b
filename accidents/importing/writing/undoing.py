"""Taking an import back. Nothing is deleted, so the history shows both the import and this."""

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import Q
from django.utils.translation import gettext as _

from accidents import rules, services
from accidents.choices import Action
from accidents.importing.models import Import, ImportedRecord
from accidents.importing.writing import amending
from accidents.models import Accident
from accidents.report import Report
from noupath.accounts.models import User
from noupath.jobs.progress import report_progress


@transaction.atomic
def undo(batch: Import, *, by: User | None) -> None:
    """Withdraw the accidents that it made, and put back what it changed and nobody has since."""
    if objection := objection_to_undoing(Import.objects.select_for_update().get(pk=batch.pk)):
        raise ValidationError(objection)
    reason = _("The import of %(file)s was undone") % {"file": batch.filename}
    made = batch.records.filter(version=1).values("accident")
    # A record merged into one of these must count again, or its accident would be lost.
    for merged in Accident.objects.filter(Q(merged_into__in=made) | Q(pk__in=made)).exclude(
        merged_into=None
    ):
        merged.merged_into = None
        services.revise(
            merged, by=by, version=merged.version, action=Action.UNMERGED, reason=reason
        )
    services.withdraw_many(Accident.objects.filter(pk__in=made), by=by, reason=reason)
    changed = list(batch.records.filter(version__gt=1).values_list("accident", "version"))
    for done, (pk, version) in enumerate(changed):
        report_progress(done, len(changed))
        _restore(Accident.objects.get(pk=pk), version, by, reason)
    batch.status = Import.Status.UNDONE
    batch.save(update_fields=["status"])


def objection_to_undoing(batch: Import) -> str:
    if batch.status != Import.Status.DONE:
        return _("Only an import that is in the register can be undone.")
    standing = ImportedRecord.objects.filter(batch__status=Import.Status.DONE)
    last = batch.records.order_by("pk").values_list("pk", flat=True).last() or 0
    later = standing.filter(pk__gt=last, accident__in=batch.records.values("accident")).last()
    if later:
        message = _(
            "Import %(number)d (%(file)s) has changed these accidents since. Undo it first."
        )
        return message % {"number": later.batch_id, "file": later.batch}
    return ""


def _restore(accident: Accident, version: int, by: User | None, reason: str) -> None:
    stored, before = Report.load(accident), amending.past(accident, version - 1)
    was, became = map(amending.state_of, (before, amending.past(accident, version)))
    edited = amending.edited_by_people(stored, since=version)
    slots = [slot for slot in amending.differences(was, became) if slot not in edited]
    amendment = amending.amend(stored, before, slots)
    try:
        services.revise(
            accident,
            by=by,
            version=accident.version,
            action=Action.IMPORTED,
            reason=reason,
            save=amendment.save,
            delete=amendment.delete,
        )
    except rules.InvalidReportError as error:
        message = _("%(record)s has been edited so that it cannot be put back. %(fault)s")
        raise ValidationError(message % {"record": accident, "fault": error.messages[0]}) from None
