"""Giving back what a kept record took from a duplicate. What has been changed since stays."""

from collections.abc import Iterable
from itertools import chain
from typing import Any

from accidents import history
from accidents.choices import Action
from accidents.duplicates.changes import Change, answers_of
from accidents.models import AccidentCause, Attachment, InvolvedVessel, Versioned, Vessel
from accidents.parts import links_of
from accidents.report import Report

Key = tuple[type[Versioned], int]


def give_back(kept: Report, version: int) -> Change:
    """Undo, in memory, the revision of `kept` in which it took from a duplicate."""
    accident, change, now = kept.accident, Change(kept), _by_key(kept)
    before, after = (_by_key(history.report_at(accident, v)) for v in (version - 1, version))
    edited = history.changed_since(accident, version, ignoring=[Action.GAINED, Action.GAVE_BACK])

    def is_as_taken(key: Key, names: Iterable[str]) -> bool:
        return key in now and not any((*key, name) in edited for name in names)

    taken = after.keys() - before.keys()
    _remove(change, taken, {key for key in taken if is_as_taken(key, chain(*answers_of(key[0])))})
    for key in before.keys() & after.keys():
        was = before[key]
        for names in reversed(answers_of(key[0])):  # a detail before what it depends on
            if _values(after[key], names) != _values(was, names) and is_as_taken(key, names):
                change.set(now[key], {name: getattr(was, name) for name in names})
        if isinstance(row := now.get(key), InvolvedVessel) and isinstance(was, InvolvedVessel):
            _relink(row, was)
    return change


def _remove(change: Change, taken: set[Key], going: set[Key]) -> None:
    report = change.report
    causes = {key for key in taken if key[0] is AccidentCause} | set(map(_key, report.causes))
    if not causes <= going:  # a part of the set would leave weights that do not add up
        going -= causes
    for part in reversed(report.parts):  # what a part that stays points to has to stay too
        if _key(part) not in going:
            links = links_of(type(part)).items()
            going -= {
                (kind, vars(part)[f"{name}_id"]) for name, kind in links if kind is not Attachment
            }
    change.delete = [row for row in report.parts if _key(row) in going]
    report.parts = [row for row in report.parts if _key(row) not in going]


def _relink(vessel: InvolvedVessel, was: InvolvedVessel) -> None:
    """A number that goes back takes its hull along, so the vessel returns to the one it had."""
    stored = InvolvedVessel.objects.get(pk=vessel.pk)
    if stored.registration_number != vessel.registration_number:
        vessel.vessel = Vessel.objects.filter(pk=was.vessel_id or 0, registration_key="").first()


def _values(row: Versioned, names: Iterable[str]) -> list[Any]:
    return [row.serializable_value(name) for name in names]


def _key(row: Versioned) -> Key:
    return type(row), row.pk


def _by_key(report: Report) -> dict[Key, Versioned]:
    return {_key(row): row for row in report.rows}
