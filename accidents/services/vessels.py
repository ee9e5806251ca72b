"""Tying the vessels of reports to the hulls that the register already knows."""

from accidents.models import InvolvedVessel, Vessel
from accidents.search import index_text
from accidents.services.inserting import insert_rows, new_row
from accidents.text import search_key


def registration_key(number: str) -> str:
    return search_key(number).replace(" ", "")


def link_known_vessels(involved: list[InvolvedVessel]) -> None:
    """Link by registration number or by the clerk's choice, never by name: names repeat."""
    keys = [registration_key(entry.registration_number) for entry in involved]
    registered = {
        hull.registration_key: hull
        for hull in Vessel.objects.filter(registration_key__in=set(keys) - {""})
    }
    new, hulls = [], []
    for entry, key in zip(involved, keys, strict=True):
        hull = registered.get(key) or _chosen_hull(entry, key)
        if hull is None and (key or entry.name):
            new.append(hull := _describe(new_row(Vessel), entry))
        elif hull and entry.pk and not hull.involvements.exclude(pk=entry.pk).exists():
            _describe(hull, entry).save()  # its only report was corrected
        if hull and key:
            registered[key] = hull
        hulls.append(hull)
    insert_rows(new)
    for entry, hull in zip(involved, hulls, strict=True):
        entry.vessel = hull  # only now, since a new hull has just been given its key


def _chosen_hull(entry: InvolvedVessel, key: str) -> Vessel | None:
    hull = entry.vessel
    if hull is None or not key:
        return hull
    if hull.registration_key:
        return None  # another number means another hull
    _describe(hull, entry).save()
    return hull


def _describe(hull: Vessel, entry: InvolvedVessel) -> Vessel:
    hull.name = entry.name
    hull.registration_number = entry.registration_number
    hull.registration_key = registration_key(entry.registration_number)
    hull.search_text = index_text([entry.name, entry.registration_number])
    return hull
