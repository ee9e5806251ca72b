"""Giving back what a kept record took from a duplicate. What has been changed since stays."""

from collections.abc import Iterable
from typing import Any

from accidents import history
from accidents.duplicates.taking import Change, answers_of
from accidents.models import AccidentCause, InvolvedVessel, Versioned, Vessel
from accidents.report import Report

Key = tuple[type[Versioned], int]


def give_back(kept: Report, version: int) -> Change:
    """Undo, in memory, the revision of `kept` in which it took from a duplicate."""
    change = Change(kept)
    before, after = (_by_key(history.report_at(kept.accident, v)) for v in (version - 1, version))
    now = _by_key(kept)
    _remove(change, now, [row for key, row in after.items() if key not in before])
    for key in before.keys() & after.keys() & now.keys():
        row, was = now[key], before[key]
        for names in reversed(answers_of(type(row))):  # a detail before what it depends on
            if _values(row, names) == _values(after[key], names) != _values(was, names):
                change.set(row, {name: getattr(was, name) for name in names})
        if isinstance(row, InvolvedVessel) and isinstance(was, InvolvedVessel):
            _relink(row, was)
    return change


def _remove(change: Change, now: dict[Key, Versioned], taken: list[Versioned]) -> None:
    def is_untouched(row: Versioned) -> bool:
        names = [name for answer in answers_of(type(row)) for name in answer]
        return _key(row) in now and _values(now[_key(row)], names) == _values(row, names)

    report = change.report
    going = {_key(row) for row in taken if is_untouched(row)}
    causes = {_key(row) for row in [*taken, *report.causes] if isinstance(row, AccidentCause)}
    if not causes <= going:  # a part of the set would leave weights that do not add up
        going -= causes
    going -= {
        (InvolvedVessel, person.aboard_id or 0)
        for person in report.people
        if _key(person) not in going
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
