"""Erasing one person's details: the only write that changes history."""

from collections import defaultdict
from collections.abc import Iterable
from functools import partial
from typing import Any

from django.core.exceptions import PermissionDenied, ValidationError
from django.core.files.storage import default_storage
from django.db import transaction
from django.db.models import Q, QuerySet
from django.utils.translation import gettext as _

from accidents.choices import Action
from accidents.importing.models import Import
from accidents.models import Accident, Attachment, Part, Vessel
from accidents.privacy import guard
from accidents.privacy.details import ERASED, Details, details_in_contact, squeezed
from accidents.privacy.mentions import Mention
from accidents.privacy.models import ERASE_PERSONAL_DETAILS
from accidents.privacy.tables import Table, capacities, tables
from accidents.privacy.uploads import uploads_holding
from accidents.report import Report
from accidents.search import index_text
from accidents.services import prepare
from accidents.services.revising import write
from accidents.services.vessels import describe_hulls
from noupath import database_log
from noupath.accounts.models import User
from noupath.saving import held


def erase(
    mentions: Iterable[Mention], *, attachments: Iterable[Attachment] = (), by: User, reason: str
) -> int:
    """Erase the mentions and delete the attachments for good. Returns the number of accidents.

    The rows stay, with their outcome, role and injury, and so does every total.
    """
    if not by.has_perm(ERASE_PERSONAL_DETAILS):
        raise PermissionDenied(_("Only an administrator can erase personal details."))
    if not reason.strip():
        raise ValidationError(_("Give a reason."), code="reason_required")
    named, files = defaultdict(list), defaultdict(list)
    for mention in mentions:
        named[mention.accident_id].append(mention)
    for attachment in attachments:
        files[attachment.accident_id].append(attachment)
    accidents = sorted({*named, *files} - {0})
    with transaction.atomic():
        # Everywhere first: a telephone number in one report may stand in the narrative of another.
        found = {it for group in named.values() for m in group for it in _blank_entry(m)}
        details = Details.of(found)
        names = Details.of({squeezed(m.name) for group in named.values() for m in group})
        for pk in accidents:
            accident = Accident.objects.select_for_update().get(pk=pk)
            if named[pk]:
                _redact_report(accident, details, names)
                guard.remember(accident, found)
            _note_erasure(accident, files[pk], by=by, reason=details.redact(reason))
        elsewhere = {mention.model for mention in named[0]}
        _redact_elsewhere(elsewhere, details)
        if Import._meta.label in elsewhere:
            transaction.on_commit(partial(_discard_uploads, details))
    held.erase(details.are_in)
    database_log.clear()
    return len(accidents)


def _blank_entry(mention: Mention) -> set[str]:
    """Return what was there that could identify the person in a text."""
    found = {squeezed(mention.name)}
    if not mention.capacity:
        return found
    capacity = capacities()[mention.capacity]
    name = capacity.name.name
    theirs = Q(**{f"{name}__in": [mention.name, ""]}, id=mention.row_id)
    for table in capacity.tables:
        rows = table.rows().filter(theirs)
        for field in capacity.contacts:
            found.update(*map(details_in_contact, rows.values_list(field, flat=True)))
        rows.update(**dict.fromkeys(capacity.contacts + capacity.others, ""))
        rows.exclude(**{name: ""}).update(**{name: ERASED})
    return found


def _redact_report(accident: Accident, details: Details, names: Details) -> None:
    for table in tables():
        if table.accident_column:
            rows = table.rows().filter(**{table.accident_column: accident.pk})
            _redact(table, rows, details, names)


def _redact_elsewhere(labels: set[str], details: Details) -> None:
    for table in tables():
        if table.subject._meta.label in labels:
            rows = table.rows()
            if table.accident_column:
                rows = rows.filter(**{table.accident_column: None})
            changed = _redact(table, rows, details, details)
            if table.model is Vessel:
                for hull in Vessel.objects.filter(pk__in=changed):
                    hull.search_text = index_text([hull.name, hull.registration_number])
                    hull.save(update_fields=["search_text"])
                describe_hulls(changed)  # adds the other names that its reports give it


def _redact(table: Table, rows: QuerySet[Any], details: Details, names: Details) -> list[Any]:
    """An entry that was not ticked is somebody else's. It keeps its name, and an address that it
    shares with the person, but not their name in "care of"."""
    others = [it for it in capacities().values() if it.model is table.subject]
    sought = {name: names for it in others for name in it.contacts}
    fields = [f for f in table.fields if f.name not in {it.name.name for it in others}]
    changes = {}
    for pk, *values in rows.values_list("pk", *(field.name for field in fields)).iterator():
        if changed := {
            field.name: new[: field.max_length] if field.max_length else new
            for field, old in zip(fields, values, strict=True)
            if (new := sought.get(field.name, details).redact(old)) != old
        }:
            changes[pk] = changed
    for pk, changed in changes.items():
        rows.filter(pk=pk).update(**changed)
    return list(changes)


def _note_erasure(
    accident: Accident, attachments: list[Attachment], *, by: User, reason: str
) -> None:
    accident.refresh_from_db()
    prepare(Report.load(accident))  # the search text holds how the erased words sound
    for attachment in attachments:
        transaction.on_commit(partial(default_storage.delete, str(attachment.file)))
    removed: list[Part] = list(attachments)
    keys = [attachment.pk for attachment in attachments]
    write(Report(accident), removed, by=by, action=Action.ERASED, reason=reason)
    Attachment.history.filter(id__in=keys).update(file="", filename=ERASED, caption="")


def _discard_uploads(details: Details) -> None:
    for batch in uploads_holding(details):
        batch.discard_working_files(for_erasure=True)
