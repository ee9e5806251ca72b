"""One change to one accident: lock it, check it, write what differs, and record who and why."""

from collections.abc import Iterable
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _

from accidents.casework.alerts.services import note_revision
from accidents.choices import Action, Status
from accidents.models import Accident, AccidentCause, Part, Revision, Versioned
from accidents.parts import ALL_PARTS, linked, links_of
from accidents.places.deriving import Deriver
from accidents.report import Report
from accidents.services.carrying import Before, carry_over
from accidents.services.preparing import prepare
from accidents.services.vessels import describe_hulls, link_known_vessels
from accidents.text import clean_text
from noupath.accounts.models import User

Key = tuple[type[Versioned], int]


class StaleVersionError(Exception):
    """Somebody else changed the accident after it was read. `current` is as it stands now."""

    def __init__(self, current: Accident) -> None:
        super().__init__(_("Somebody else changed this report while you were working on it."))
        self.current = current


def lock(accident: Accident, version: int) -> Accident:
    """Hold the stored row until the transaction ends, provided it is still at `version`."""
    stored = Accident.objects.select_for_update().get(pk=accident.pk)
    if not stored.version == version == accident.version:
        raise StaleVersionError(stored)
    return stored


@transaction.atomic
def revise(
    accident: Accident,
    *,
    by: User | None,
    version: int,
    action: Action,
    reason: str = "",
    save: Iterable[Part] = (),
    delete: Iterable[Part] = (),
) -> Revision | None:
    """Store `accident` as the caller changed it, with new, changed and deleted parts.

    For other services: it asks for no permission. Returns None if nothing differed.
    """
    stored = Report.load(lock(accident, version))
    before = {_key(row): _values(row) for row in stored.rows}
    earlier = Before.of(stored)
    report, removed = _overlay(accident, stored, list(save), list(delete))
    carry_over(report, earlier)
    Deriver().refresh(accident, earlier.accident)
    prepare(report)
    changed = [row for row in report.rows if before.get(_key(row)) != _values(row)]
    if not changed and not removed:
        return None
    # The case file goes on after acceptance, and each of its entries says why it is there.
    needs_reason = stored.accident.status == Status.ACCEPTED and action != Action.CASEWORK
    if needs_reason and not reason.strip():
        raise ValidationError(
            _("Give a reason for changing an accepted report."), code="reason_required"
        )
    parts = [row for row in changed if isinstance(row, Part)]
    return write(Report(accident, parts), removed, by=by, action=action, reason=reason)


def write(
    changes: Report, removed: list[Part], *, by: User | None, action: Action, reason: str
) -> Revision:
    """Store a prepared accident and those of its parts that changed, as its next version."""
    accident = changes.accident
    accident.version += 1
    for row in [*changes.rows, *removed]:
        row.version = accident.version
        row._history_user = by  # type: ignore[attr-defined]
    accident.save()
    accident.refresh_from_db(fields=["date_key", "severity"])
    hulls = set() if accident.source.is_synthetic else link_known_vessels(changes.vessels)
    hulls |= {row.vessel_id for row in Report(accident, removed).vessels if row.vessel_id}

    # Removals come first, since a vessel can move up only into a position that is free.
    for part in sorted(removed, key=_model_order, reverse=True):
        part.delete()
    for part in sorted(changes.parts, key=_model_order):
        part.accident = accident
        part.save()
    describe_hulls(hulls)
    revision = Revision.objects.create(
        accident=accident, version=accident.version, action=action, by=by, reason=clean_text(reason)
    )
    note_revision(revision)
    return revision


def _overlay(
    accident: Accident, stored: Report, save: list[Part], delete: list[Part]
) -> tuple[Report, list[Part]]:
    """Return the report as it will be, and the stored parts that it no longer has."""
    parts = {_key(part): part for part in stored.parts}
    if any(part.pk and _key(part) not in parts for part in [*save, *delete]):
        raise ValidationError(_("That entry is not part of this report."), code="foreign_part")
    removed = [parts.pop(_key(part)) for part in delete]
    for part in save:
        old = parts.get(_key(part))
        if isinstance(old, AccidentCause) and old.cause_id != part.__dict__["cause_id"]:
            # Changed in place, two causes that swap rows would collide half-way.
            removed.append(parts.pop(_key(old)))
            part.pk, part._state.adding = None, True
        elif old:
            parts[_key(part)] = part
    report = Report(accident, [*parts.values(), *(part for part in save if not part.pk)])
    for person in report.people:
        if person.aboard in removed:
            person.aboard = None
    return report, removed


def _key(row: Versioned) -> Key:
    return type(row), row.pk


def _values(row: Versioned) -> list[Any]:
    links = links_of(type(row))
    return [
        # A row that is being added has no key yet, so a link to it would read as no link.
        linked(row, field.name) if field.name in links else field.value_from_object(row)
        for field in row.history.model.tracked_fields
        if field.name != "version"
    ]


def _model_order(part: Part) -> int:
    return ALL_PARTS.index(type(part))
