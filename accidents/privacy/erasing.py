"""Erasing one person's details: the only write that changes history."""

import re
from collections import defaultdict
from collections.abc import Iterable
from functools import partial
from typing import Any

from django.core.exceptions import PermissionDenied, ValidationError
from django.core.files.storage import default_storage
from django.db import connection, transaction
from django.db.models import Q, QuerySet
from django.utils.translation import gettext as _

from accidents.choices import Action
from accidents.importing.models import Import
from accidents.models import Accident, Attachment, Part, Versioned
from accidents.privacy.mentions import Mention, pattern_of
from accidents.privacy.models import ERASE_PERSONAL_DETAILS
from accidents.privacy.places import CAPACITIES, FREE_TEXT, accident_column
from accidents.report import Report
from accidents.services import prepare
from accidents.services.revising import write
from accidents.text import clean_text
from noupath.accounts.models import User

#: Stored in place of a name. It is read in both languages, so it is no word.
ERASED = "[***]"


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
    accidents = sorted({*named, *files})
    with transaction.atomic():
        for pk in accidents:
            _erase_from(pk, named[pk], files[pk], by=by, reason=reason)
        transaction.on_commit(_discard_import_files)
    _clear_free_space()
    return len(accidents)


def _erase_from(
    pk: int, mentions: list[Mention], attachments: list[Attachment], *, by: User, reason: str
) -> None:
    accident = Accident.objects.select_for_update().get(pk=pk)
    details = {detail for mention in mentions for detail in _blank_entry(mention)}
    if details:
        pattern = pattern_of(details)
        _redact_report(accident, pattern)
        reason = pattern.sub(ERASED, clean_text(reason))
    accident.refresh_from_db()
    prepare(Report.load(accident))  # the search text is made from some of the free text
    for attachment in attachments:
        transaction.on_commit(partial(default_storage.delete, str(attachment.file)))
    removed: list[Part] = list(attachments)
    keys = [attachment.pk for attachment in attachments]
    write(Report(accident), removed, by=by, action=Action.ERASED, reason=reason)
    Attachment.history.filter(id__in=keys).update(file="", filename=ERASED, caption="")


def _blank_entry(mention: Mention) -> set[str]:
    """Return what was there that could identify the person in a text."""
    details = {mention.name}
    if not mention.capacity:
        return details
    capacity = CAPACITIES[mention.capacity]
    theirs = Q(**{f"{capacity.name}__in": [mention.name, ""]}, id=mention.row_id)
    for rows in _tables(capacity.model):
        for field in capacity.contacts:
            values = rows.filter(theirs).values_list(field, flat=True)
            # An address of one word is a district or a river, which the report may well name.
            details |= {value for value in values if re.search(r"\S[\s,]+\S|\d{5}", value)}
        rows.filter(theirs).update(**dict.fromkeys(capacity.contacts + capacity.others, ""))
        rows.filter(theirs).exclude(**{capacity.name: ""}).update(**{capacity.name: ERASED})
    return details


def _redact_report(accident: Accident, pattern: re.Pattern[str]) -> None:
    for model, fields in FREE_TEXT.items():
        for rows in _tables(model):
            _redact(rows.filter(**{accident_column(model): accident.pk}), fields, pattern)
    _redact(accident.revisions.all(), ["reason"], pattern)
    for record in accident.imported_records.all():
        for row in record.rows:
            row["cells"] = [
                pattern.sub(ERASED, tidy) if pattern.search(tidy := clean_text(cell)) else cell
                for cell in row["cells"]
            ]
        record.save(update_fields=["rows"])


def _redact(rows: QuerySet[Any], fields: Iterable[str], pattern: re.Pattern[str]) -> None:
    for field in fields:
        for pk, text in list(rows.values_list("pk", field)):
            if pattern.search(text):
                rows.filter(pk=pk).update(**{field: pattern.sub(ERASED, text)})


def _tables(model: type[Versioned]) -> list[QuerySet[Any]]:
    return [model._default_manager.all(), model.history.all()]


def _discard_import_files() -> None:
    """Uploads and their previews quote whole files, so none of them can stay."""
    for batch in Import.objects.exclude(upload="", marked_copy="", findings={}):
        batch.discard_working_files()


def _clear_free_space() -> None:
    """SQLite overwrites what it deletes (see the settings), but its log still has the old pages."""
    if connection.vendor == "sqlite" and not connection.in_atomic_block:
        with connection.cursor() as cursor:
            cursor.execute("PRAGMA wal_checkpoint(TRUNCATE)")
