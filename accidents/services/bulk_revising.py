"""Changing thousands of stored accidents at a time, with the same rules and history as one.

drafts = open_drafts(keys)  # about a thousand at a time
for draft in drafts.values():
    draft.report.accident.deaths = 0
revise_many(drafts.values(), by=user, action=Action.EDITED, reason="Checked")
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from functools import cache
from typing import Any, TypeVar

from django.core.exceptions import ValidationError
from django.db import connection, models, transaction
from django.db.models.base import ModelState
from django.utils import timezone
from django.utils.translation import gettext as _

from accidents.choices import Action, Status
from accidents.models import (
    Accident,
    Attachment,
    InvolvedVessel,
    Part,
    Revision,
    Versioned,
)
from accidents.parts import ALL_PARTS, links_of, part_models, take_up_keys
from accidents.report import Report
from accidents.services.carrying import Before, carry_over
from accidents.services.inserting import copy_to_history, insert_rows, new_row
from accidents.services.preparing import prepare
from accidents.services.revising import StaleVersionError
from accidents.services.vessels import describe_hulls, link_known_vessels
from accidents.text import clean_text
from noupath.accounts.models import User

V = TypeVar("V", bound=Versioned)

_KEYS_A_STATEMENT = 500
#: The rules and the search text read every other link.
_UNREAD_LINKS = {"accident", "merged_into", "created_by", "office", "vessel"}
#: A change to one of these may make the vessel another hull.
_HULL_FIELDS = {"name", "registration_number", "vessel_id"}


class Draft:
    """A stored report to change in memory. Add to or remove from `report.parts` as needed."""

    def __init__(self, report: Report) -> None:
        self.report = report
        #: As it was read.
        self.stored = Report(copy_row(report.accident), [copy_row(part) for part in report.parts])
        self.stored.join_links()


def open_drafts(keys: Collection[int]) -> dict[int, Draft]:
    """By key, with a few queries."""
    if not keys:
        return {}
    reports = {a.pk: Report(a) for a in read_rows(Accident, Accident.objects.filter(pk__in=keys))}
    for model in part_models(report.accident for report in reports.values()):
        for part in read_rows(model, model._default_manager.filter(models.Q(accident__in=keys))):
            reports[part.accident_id].parts.append(part)
    fetch_links(row for report in reports.values() for row in report.rows)
    for report in reports.values():
        report.join_links()
    return {pk: Draft(report) for pk, report in reports.items()}


def prepare_draft(draft: Draft) -> None:
    """Raise `InvalidReportError`, or make the draft ready to store. Change it no further."""
    carry_over(draft.report, Before.of(draft.stored))
    prepare(draft.report)


@transaction.atomic(savepoint=False)
def revise_many(drafts: Iterable[Draft], *, by: User | None, action: Action, reason: str) -> int:
    """Store each draft that differs as its accident's next version. Returns how many did.

    For other services: it asks for no permission. A refusal spoils the caller's transaction.
    """
    changed = []
    for draft in drafts:
        if not draft.report.is_prepared:
            prepare_draft(draft)
        if (changes := _Changes(draft)).exist:
            changed.append(changes)
    if not changed:
        return 0
    _lock([changes.stored for changes in changed], reason)
    hulls = link_known_vessels([vessel for c in changed for vessel in c.vessels_to_link()])
    hulls |= {hull for changes in changed for hull in changes.hulls_affected()}
    for changes in changed:
        changes.stamp()

    # Removals come first, since a vessel can move up only into a position that is free.
    for model in reversed(ALL_PARTS):
        _remove([part for c in changed for part in c.removed if type(part) is model], by)
    versioned: list[type[Versioned]] = [Accident, *ALL_PARTS]
    for kind in versioned:
        _update([pair for c in changed for pair in c.altered if type(pair[0]) is kind], by)
        _insert([part for c in changed for part in c.added if type(part) is kind], by)
    describe_hulls(hulls)
    shared: dict[str, Any] = {"action": action.value, "by_id": by and by.pk, "at": timezone.now()}
    shared["reason"] = clean_text(reason)
    accidents = [changes.accident for changes in changed]
    insert_rows(
        [new_row(Revision, accident_id=a.pk, version=a.version, **shared) for a in accidents]
    )
    return len(changed)


def free_numbers(keys: Sequence[int]) -> None:
    """Let accidents swap their numbers in a source, which no two may share even for a moment.

    The caller revises each of them in the same transaction, with `renumber`.
    """
    for start in range(0, len(keys), _KEYS_A_STATEMENT):
        Accident.objects.filter(pk__in=keys[start : start + _KEYS_A_STATEMENT]).update(
            source_ref=""
        )


def renumber(draft: Draft, number: str) -> None:
    """Give its number to an accident whose old one `free_numbers` has taken."""
    draft.report.accident.source_ref = number
    draft.report.is_prepared = False
    vars(draft.stored.accident)["source_ref"] = None  # so that even a blank number is a change


def read_rows(model: type[V], rows: models.QuerySet[Any]) -> list[V]:
    """The rows of a model or of its history. `Model.__init__` is slow for so many columns."""
    names = [field.attname for field in rows.model._meta.concrete_fields]
    found = []
    for values in rows.values_list(*names):
        row = new_row(model)
        vars(row).update(zip(names, values, strict=True))
        row._state.adding, row._state.db = False, rows.db
        found.append(row)
    return found


def copy_row(row: V) -> V:
    copy = type(row).__new__(type(row))
    vars(copy).update(vars(row), _state=ModelState())
    copy._state.adding, copy._state.db = row._state.adding, row._state.db
    copy._state.fields_cache = dict(row._state.fields_cache)
    return copy


def fetch_links(rows: Iterable[Versioned]) -> None:
    """Load the list entries that the rows point to, with one query for each link."""
    by_model = defaultdict(list)
    for row in rows:
        by_model[type(row)].append(row)
    for model, listed in by_model.items():
        for field in model._meta.fields:
            if field.is_relation and field.name not in {*_UNREAD_LINKS, *links_of(model)}:
                linked: Any = field.related_model
                keys = [vars(row)[field.attname] for row in listed]
                entries = linked._default_manager.in_bulk(set(keys) - {None})
                for row, key in zip(listed, keys, strict=True):
                    row._state.fields_cache[field.name] = entries.get(key)


class _Changes:
    """How a draft differs from what is stored."""

    def __init__(self, draft: Draft) -> None:
        self.accident, self.stored = draft.report.accident, draft.stored.accident
        self.parts = draft.report.parts
        before = {(type(part), part.pk): part for part in draft.stored.parts}
        self.added = [part for part in draft.report.parts if not part.pk]
        pairs = [(p, before.pop((type(p), p.pk))) for p in draft.report.parts if p.pk]
        self.removed = list(before.values())
        #: Each row that differs, with its stored self. The accident is always among them.
        self.altered: list[tuple[Versioned, Versioned]] = [(self.accident, self.stored)]
        self.altered += [(part, old) for part, old in pairs if _differences(part, old)]
        self.exist = bool(
            self.added
            or self.removed
            or self.altered[1:]
            or set(_differences(self.accident, self.stored)) - {"search_text"}
        )

    def vessels_to_link(self) -> list[InvolvedVessel]:
        if self.accident.source.is_synthetic:
            return []
        return [part for part in self.added if isinstance(part, InvolvedVessel)] + [
            row
            for row, old in self.altered
            if isinstance(row, InvolvedVessel)
            and any(vars(row)[name] != vars(old)[name] for name in _HULL_FIELDS)
        ]

    def hulls_affected(self) -> list[int]:
        """A hull is named after its latest accepted report, which may now be another."""
        old, new = self.stored, self.accident
        is_reordered = (old.date, old.status) != (new.date, new.status)
        parts = [*self.removed, *(self.parts if is_reordered else [])]
        return [p.vessel_id for p in parts if isinstance(p, InvolvedVessel) and p.vessel_id]

    def stamp(self) -> None:
        for row in [*(row for row, _old in self.altered), *self.added, *self.removed]:
            row.version = self.stored.version + 1
        for part in self.added:
            part.accident_id = self.accident.pk


def _lock(stored: list[Accident], reason: str) -> None:
    rows = Accident.objects.filter(pk__in=[accident.pk for accident in stored])
    versions = dict(rows.select_for_update().order_by("pk").values_list("pk", "version"))
    for accident in stored:
        if versions[accident.pk] != accident.version:
            raise StaleVersionError(Accident.objects.get(pk=accident.pk))
        if accident.status == Status.ACCEPTED and not reason.strip():
            raise ValidationError(
                _("Give a reason for changing an accepted report."), code="reason_required"
            )


@cache
def _columns(model: type[Versioned]) -> dict[str, models.Field[Any, Any]]:
    fields = model._meta.concrete_fields
    return {field.attname: field for field in fields if not (field.primary_key or field.generated)}


def _differences(row: Versioned, stored: Versioned) -> tuple[str, ...]:
    now, before = vars(row), vars(stored)
    names = [name for name in _columns(type(row)) if now[name] != before[name]]
    for link in links_of(type(row)):
        key = f"{link}_id"
        if row._state.fields_cache.get(link) and not now[key] and key not in names:
            names.append(key)  # the linked row is being added, and has no key yet
    return tuple(names)


def _remove(parts: list[Part], by: User | None) -> None:
    if not parts:
        return
    model, keys = type(parts[0]), [part.pk for part in parts]
    _set_columns(parts, ("version",))
    copy_to_history(model, keys, by=by, kind="-")
    # Not QuerySet.delete(), whose signals would write each row's history a second time.
    with connection.cursor() as cursor:
        cursor.executemany(f"DELETE FROM {_table(model)} WHERE id = %s", [[key] for key in keys])


def _update(pairs: list[tuple[Versioned, Versioned]], by: User | None) -> None:
    if not pairs:
        return
    groups = defaultdict(list)
    for row, stored in pairs:
        take_up_keys(row)
        names = _differences(row, stored)
        # Vessels move up one position after another, so that no two ever share one.
        groups[vars(row)["position"] if "position" in names else 0, names].append(row)
    for (_position, names), rows in sorted(groups.items()):
        _set_columns(rows, names)
    copy_to_history(type(pairs[0][0]), [row.pk for row, _stored in pairs], by=by, kind="~")


def _insert(parts: list[Part], by: User | None) -> None:
    for part in parts:
        take_up_keys(part)
        if isinstance(part, Attachment):
            Attachment._meta.get_field("file").pre_save(part, add=True)  # stores a new file
    if parts:
        insert_rows(parts)
        copy_to_history(type(parts[0]), [part.pk for part in parts], by=by)


def _set_columns(rows: Sequence[Versioned], names: tuple[str, ...]) -> None:
    """One statement, run for each row. `bulk_update` builds a CASE with a branch for each."""
    model = type(rows[0])
    fields = [_columns(model)[name] for name in names]
    assignments = ", ".join(f"{connection.ops.quote_name(str(f.column))} = %s" for f in fields)
    with connection.cursor() as cursor:
        cursor.executemany(
            f"UPDATE {_table(model)} SET {assignments} WHERE id = %s",
            [
                [*(f.get_db_prep_save(vars(row)[f.attname], cursor.db) for f in fields), row.pk]
                for row in rows
            ],
        )


def _table(model: type[Versioned]) -> str:
    return connection.ops.quote_name(model._meta.db_table)
