"""A report's past: what each revision changed, and the whole report as it stood after it."""

import difflib
import re
from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from functools import cache
from typing import Any

from django.db.models import prefetch_related_objects
from django.utils.text import capfirst

from accidents import display, sections
from accidents.choices import Action
from accidents.models import Accident, Revision, Versioned
from accidents.parts import links_of, part_models
from accidents.report import Report

#: Bookkeeping, and what only follows from other fields.
_UNTOLD = {
    *("id", "version", "accident", "idempotency_key", "created_by", "year", "month", "day"),
    *("overloading", "position", "vessel", "weight", "filename", "content_type", "size_bytes"),
    *("sha256", "case_state", "wording"),
    *(flag for flags in sections.QUALIFIERS.values() for flag in flags),
}
#: Comparing takes time that grows with the square of the length.
_MAX_WORDS_COMPARED = 3000


@dataclass(frozen=True)
class Change:
    field: str
    label: str
    before: str
    after: str

    @property
    def pieces(self) -> list[tuple[str, str]]:
        """The two texts merged word by word, each piece "same", "removed" or "added"."""
        old, new = (re.findall(r"\S+\s*", text) for text in (self.before, self.after))
        if not 12 < max(len(old), len(new)) <= _MAX_WORDS_COMPARED:
            pieces = [("removed", self.before), ("added", self.after)]
            return [(kind, text) for kind, text in pieces if text]
        pieces = []
        for tag, i, j, k, m in difflib.SequenceMatcher(None, old, new).get_opcodes():
            was, now = "".join(old[i:j]), "".join(new[k:m])
            pieces += [("same", now)] if tag == "equal" else [("removed", was), ("added", now)]
        return [(kind, text) for kind, text in pieces if text]


@dataclass(frozen=True)
class RowChange:
    """What one revision did to the accident, or to one part of it."""

    subject: str
    #: "added", "changed" or "removed".
    kind: str
    changes: list[Change]


@dataclass(frozen=True)
class Entry:
    """A revision as one reader may see it. Who made it, and why, are personal details."""

    revision: Revision
    by: str
    reason: str
    rows: list[RowChange]


def entries(accident: Accident, *, personal: bool) -> list[Entry]:
    """Every revision, the newest first."""
    changed: dict[int, list[RowChange]] = defaultdict(list)
    latest: dict[tuple[type[Versioned], int], Versioned] = {}
    for row, is_removed in _states(accident):
        before = latest.get((type(row), row.pk))
        latest[type(row), row.pk] = row
        names = display.readable(type(row), _told_fields(type(row)), personal=personal)
        if not names:
            continue
        kind = "removed" if is_removed else "changed" if before else "added"
        changes = list(_changes(row, None, names) if is_removed else _changes(before, row, names))
        if changes or kind != "changed":
            changed[row.version].append(RowChange(_subject(row), kind, changes))
    return [
        Entry(
            revision,
            by=str(revision.by or "") if personal else "",
            reason=revision.reason if personal else "",
            rows=changed[revision.version],
        )
        for revision in accident.revisions.select_related("by").order_by("-version")
    ]


def report_at(accident: Accident, version: int) -> Report:
    """The report as it stood at a version. It is for reading, never for saving."""
    rows: dict[tuple[type[Versioned], int], Versioned] = {}
    for row, is_removed in _states(accident):
        if row.version <= version:
            rows[type(row), row.pk] = row
            if is_removed:
                del rows[type(row), row.pk]
    past, *parts = rows.values()
    return Report(past, parts)  # type: ignore[arg-type]


def changed_since(
    accident: Accident, version: int, *, ignoring: Collection[Action] = ()
) -> set[tuple[type[Versioned], int, str]]:
    """The model, key and name of each field that a later revision changed, even if only back."""
    later = accident.revisions.filter(version__gt=version).exclude(action__in=ignoring)
    versions = set(later.values_list("version", flat=True))
    changed, latest = set(), dict[tuple[type[Versioned], int], Versioned]()
    for row, _is_removed in _states(accident) if versions else []:
        before, latest[type(row), row.pk] = latest.get((type(row), row.pk)), row
        if before and row.version in versions:
            changed |= {
                (type(row), row.pk, field.name)
                for field in row.history.model.tracked_fields
                if field.value_from_object(row) != field.value_from_object(before)
            }
    return changed


def first_submitted(accident: Accident) -> int | None:
    submissions = accident.revisions.filter(action=Action.SUBMITTED)
    return submissions.values_list("version", flat=True).first()


def _states(accident: Accident) -> list[tuple[Versioned, bool]]:
    """Each state that each row has had, in order, and whether that was its removal."""
    states: list[tuple[Versioned, bool]] = []
    models: list[type[Versioned]] = [Accident, *part_models([accident])]
    for model in models:
        names = [field.attname for field in model.history.model.tracked_fields]
        records = model.history.filter(**{"id" if model is Accident else "accident": accident.pk})
        found = [
            (model(**dict(zip(names, values, strict=True))), kind == "-")
            for kind, *values in records.order_by("history_id").values_list("history_type", *names)
        ]
        links = [name for name in _told_fields(model) if _is_reference(model, name)]
        prefetch_related_objects([row for row, _removed in found], *links)
        states += found
    _link_as_then([row for row, _removed in states])
    return states


def _is_reference(model: type[Versioned], name: str) -> bool:
    return name not in ("date", *links_of(model)) and model._meta.get_field(name).is_relation


def _link_as_then(rows: list[Versioned]) -> None:
    """Link each part to the other as it then was: that may have been renamed or removed since."""
    states = defaultdict(list)
    for row in rows:
        states[type(row), row.pk].append(row)
    for row in rows:
        for name, model in links_of(type(row)).items():
            if key := vars(row)[f"{name}_id"]:
                then = [state for state in states[model, key] if state.version <= row.version]
                setattr(row, name, then[-1] if then else None)


@cache
def _told_fields(model: type[Versioned]) -> list[str]:
    """In the form's order, and then whatever else is tracked, so that no new field is missed."""
    in_form = [name for s in sections.SECTIONS if s.model is model for name in s.fields]
    tracked = [field.name for field in model.history.model.tracked_fields]
    return [name for name in dict.fromkeys(in_form + tracked) if name not in _UNTOLD]


def _changes(old: Versioned | None, new: Versioned | None, names: list[str]) -> Iterator[Change]:
    for name in names:
        if _value(old, name) != _value(new, name):
            before, after = (display.answer(row, name) if row else "" for row in (old, new))
            yield Change(name, display.label(type(old or new), name), before, after)  # type: ignore[arg-type]


def _value(row: Versioned | None, name: str) -> Any:
    if row is None or not sections.is_answered(row, name):
        return None
    return [row.serializable_value(each) for each in (name, *sections.QUALIFIERS.get(name, ()))]


def _subject(row: Versioned) -> str:
    kind = str(capfirst(row._meta.verbose_name))
    if isinstance(row, Accident):
        return kind
    return f"{kind}: {display.answer(row, 'cause') if hasattr(row, 'cause_id') else row}"
