from collections.abc import Iterable

from django.core.exceptions import PermissionDenied, ValidationError
from django.db import IntegrityError, transaction
from django.db.models import F
from django.utils import timezone
from django.utils.translation import gettext as _

from accidents import access
from accidents.choices import Action, Outcome, Status
from accidents.models import Accident, NumberSequence, Part, Person, Revision, Source
from accidents.places.deriving import Deriver
from accidents.report import Report
from accidents.services.preparing import prepare
from accidents.services.revising import lock, revise, write
from noupath.accounts import roles
from noupath.accounts.models import User


def create_report(report: Report, *, by: User, idempotency_key: str = "") -> Accident:
    """File a new draft and give it its number. The same user's key again returns that draft."""
    if not by.has_perm(roles.FILE_REPORTS):
        raise PermissionDenied(_("You may not file reports."))
    accident = report.accident
    accident.created_by, accident.idempotency_key = by, idempotency_key
    accident.status, accident.office = Status.DRAFT, accident.office or by.office
    if not accident.source_id:
        accident.source = Source.objects.get(slug=Source.DEPARTMENT)
    try:
        with transaction.atomic():
            accident.number = _next_number()
            Deriver().fill(accident)
            prepare(report)
            write(report, [], by=by, action=Action.CREATED, reason="")
    except IntegrityError:
        earlier = Accident.objects.filter(created_by=by, idempotency_key=idempotency_key)
        if idempotency_key and (filed := earlier.first()):
            return filed
        raise
    return accident


@transaction.atomic
def update_report(
    accident: Accident,
    *,
    by: User | None,
    version: int,
    reason: str = "",
    save: Iterable[Part] = (),
    delete: Iterable[Part] = (),
) -> Revision | None:
    """Store the caller's changes to `accident` and its parts. Returns None if nothing differed."""
    stored = lock(accident, version)
    if by and not access.can_edit(by, stored):
        raise PermissionDenied(_("You may not change this report."))
    return revise(
        accident,
        by=by,
        version=version,
        action=Action.EDITED,
        reason=reason,
        save=save,
        delete=delete,
    )


def record_found(
    person: Person, outcome: Outcome, *, by: User, version: int, reason: str = ""
) -> None:
    """Move a missing person, and their place in the totals, to the dead, injured or unhurt."""
    accident = person.accident
    if person.outcome != Outcome.MISSING or outcome == Outcome.MISSING:
        raise ValidationError(_("Only a missing person can be recorded as found."))
    person.outcome = outcome
    update_report(accident, by=by, version=version, reason=reason, save=[person])


def _next_number() -> str:
    """Count within the year of filing, so that correcting the accident's date changes nothing."""
    sequence, _created = NumberSequence.objects.get_or_create(year=timezone.localdate().year)
    NumberSequence.objects.filter(pk=sequence.pk).update(last=F("last") + 1)
    sequence.refresh_from_db()
    return str(sequence)
