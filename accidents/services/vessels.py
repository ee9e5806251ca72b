"""Tying the vessels of reports to the hulls that the register already knows."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator
from typing import TypeVar

from django.db import IntegrityError, transaction
from django.db.models import Case, When

from accidents.choices import Status
from accidents.models import InvolvedVessel, Vessel
from accidents.models.vessels import registration_key
from accidents.search import index_text
from accidents.services.inserting import insert_rows, new_row

__all__ = ["describe_hulls", "link_known_vessels", "registration_key"]

T = TypeVar("T")

_AT_A_TIME = 900
_DESCRIPTION = ["name", "registration_number", "search_text"]


def link_known_vessels(involved: list[InvolvedVessel]) -> set[int]:
    """Link by registration number or by the clerk's choice, never by name: names repeat.

    Call it before the entries are written. Afterwards, give what it returns to `describe_hulls`.
    """
    keys = [registration_key(entry.registration_number) for entry in involved]
    touched = {entry.vessel_id for entry in involved if entry.vessel_id}
    touched |= _part_from_old_numbers(involved, keys)
    numbered = {key: entry for key, entry in zip(keys, involved, strict=True) if key}
    hulls = _registered(numbered)
    touched |= {hull.pk for hull in hulls.values()}
    if unknown := {key: entry for key, entry in numbered.items() if key not in hulls}:
        _register(unknown)
        hulls |= _registered(unknown)
    touched |= {hulls[key].pk for key, uses in Counter(keys).items() if key and uses > 1}

    unlinked = []
    for entry, key in zip(involved, keys, strict=True):
        if key:
            entry.vessel = hulls[key]
        elif entry.name and not entry.vessel_id:
            unlinked.append(entry)
    new = [_new_hull(entry, "") for entry in unlinked]
    insert_rows(new)
    for entry, hull in zip(unlinked, new, strict=True):
        entry.vessel = hull
    return touched


def describe_hulls(keys: Collection[int]) -> None:
    """Name each hull as its latest accepted report does. A search finds it by all its names."""
    for some in _in_batches(keys):
        reports: dict[int | None, list[tuple[str, str]]] = defaultdict(list)
        entries = InvolvedVessel.objects.filter(vessel__in=some).order_by(
            Case(When(accident__status=Status.ACCEPTED, then=0), default=1),
            "-accident__date_key",
            "-pk",
        )
        for key, name, number in entries.values_list("vessel", "name", "registration_number"):
            reports[key].append((name, number))
        changed, reported = [], [key for key in some if key in reports]
        for hull in Vessel.objects.filter(pk__in=reported).order_by("pk"):
            before = [getattr(hull, name) for name in _DESCRIPTION]
            _describe(hull, reports[hull.pk])
            if before != [getattr(hull, name) for name in _DESCRIPTION]:
                changed.append(hull)
        # Several times quicker than bulk_update, which builds a CASE for each column.
        Vessel.objects.bulk_create(
            changed, update_conflicts=True, update_fields=_DESCRIPTION, unique_fields=["id"]
        )


def _part_from_old_numbers(involved: list[InvolvedVessel], keys: list[str]) -> set[int]:
    """A link that a number made ends with that number. Returns the hulls that the entries had."""
    entries = {entry.pk: (entry, key) for entry, key in zip(involved, keys, strict=True)}
    hulls = set()
    for some in _in_batches(pk for pk in entries if pk):
        linked = InvolvedVessel.objects.filter(pk__in=some).exclude(vessel=None)
        for pk, hull, number in linked.values_list("pk", "vessel", "registration_number"):
            entry, key = entries[pk]
            hulls.add(hull)
            if entry.vessel_id == hull and registration_key(number) and not key:
                entry.vessel = None
    return hulls


def _registered(keys: Iterable[str]) -> dict[str, Vessel]:
    return {
        hull.registration_key: hull
        for some in _in_batches(keys)
        for hull in Vessel.objects.filter(registration_key__in=some)
    }


def _register(entries: dict[str, InvolvedVessel]) -> None:
    """Give each new number a hull. If another office does so at the same moment, theirs stands."""
    chosen = [entry.vessel_id for entry in entries.values() if entry.vessel_id]
    unnumbered = {
        hull.pk: hull
        for some in _in_batches(chosen)
        for hull in Vessel.objects.filter(pk__in=some, registration_key="")
    }
    numbered, new = [], []
    for key in sorted(entries):  # in one order, or two imports could wait for each other
        if hull := unnumbered.pop(entries[key].vessel_id or 0, None):
            hull.registration_key = key
            numbered.append(hull)
        else:
            new.append(_new_hull(entries[key], key))
    if numbered:
        try:
            with transaction.atomic():
                Vessel.objects.bulk_update(numbered, ["registration_key"], _AT_A_TIME)
        except IntegrityError:
            new += [_new_hull(entries[h.registration_key], h.registration_key) for h in numbered]
    Vessel.objects.bulk_create(new, ignore_conflicts=True)


def _new_hull(entry: InvolvedVessel, key: str) -> Vessel:
    hull = new_row(Vessel, registration_key=key)
    _describe(hull, [(entry.name, entry.registration_number)])
    return hull


def _describe(hull: Vessel, reports: list[tuple[str, str]]) -> None:
    """From its reports' names and numbers, the one to prefer first."""
    names = list(dict.fromkeys(name for name, _number in reports if name))
    numbers = [number for _name, number in reports if registration_key(number)]
    hull.name = names[0] if names else ""
    hull.registration_number = numbers[0] if numbers else ""
    hull.search_text = index_text([*names, hull.registration_number])


def _in_batches(items: Iterable[T]) -> Iterator[list[T]]:
    listed = list(items)
    return (listed[start : start + _AT_A_TIME] for start in range(0, len(listed), _AT_A_TIME))
