"""Noting who is to be told what. Nothing here waits for the mail server."""

import datetime

from django.conf import settings
from django.db.models import QuerySet

from accidents import access
from accidents.casework import selectors
from accidents.casework.alerts.models import Alert, Recipient
from accidents.choices import Action, Status
from accidents.models import Accident, Revision

_TYPED = (Action.CREATED, Action.EDITED, Action.CASEWORK)
_NEW = (Status.DRAFT, Status.SUBMITTED, Status.RETURNED)


def note_revision(revision: Revision) -> None:
    """Call it in the revision's transaction, so that both are stored or neither.

    A report raises the alarm once: when it is filed, or when it first has a death or somebody
    missing before it is accepted. An import raises none.
    """
    accident = revision.accident
    if not settings.SENDS_MAIL or accident.source.is_synthetic:
        return
    is_grave = accident.deaths or accident.missing
    if revision.action == Action.RETURNED:
        kind, occasion = Alert.Kind.RETURNED, str(revision.version)
        chosen = recipients().filter(of_returns=True).exclude(user=revision.by)
    elif is_grave and revision.action in _TYPED and accident.status in _NEW:
        kind, occasion = Alert.Kind.NOTICE, ""
        chosen = recipients().filter(of_notices=True)
    else:
        return
    alerts = [
        Alert(user=recipient.user, accident=accident, kind=kind, occasion=occasion)
        for recipient in chosen
        if access.sees_personal_details(recipient.user, accident)
    ]
    Alert.objects.bulk_create(alerts, ignore_conflicts=True)


def note_deadlines() -> None:
    """A chore of the worker. A case's deadlines of one kind and one day share an e-mail."""
    if not settings.SENDS_MAIL or not (chosen := list(recipients().filter(of_deadlines=True))):
        return
    missed = {
        (late.accident, late.kind, late.due_on)
        for late in selectors.overdue(Accident.objects.filter(source__is_synthetic=False))
    }
    alerts = [
        Alert(user=recipient.user, accident=accident, kind=kind, occasion=due_on.isoformat())
        for accident, kind, due_on in missed
        for recipient in chosen
        if due_on + datetime.timedelta(1) >= recipient.since
        and access.sees_personal_details(recipient.user, accident)
    ]
    Alert.objects.bulk_create(alerts, ignore_conflicts=True)


def recipients() -> QuerySet[Recipient]:
    return Recipient.objects.filter(user__is_active=True, user__email__gt="").select_related("user")
