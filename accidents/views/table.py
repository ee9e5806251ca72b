"""The rows of `accidents/_table.html`. They are worded here, at a third of a template's cost."""

from collections import defaultdict
from typing import NamedTuple

from django.template.loader import render_to_string

from accidents.display import answer
from accidents.models import Accident, District, InvolvedVessel, Source, VesselType

_COLUMNS = [
    *("number", "source", "source_ref", "status", "merged_into", "year", "month", "day"),
    *("type", "type_as_recorded", "place", "landmark", "river", "district"),
    *("deaths", "deaths_approximate", "missing", "missing_approximate"),
]


class Row(NamedTuple):
    accident: Accident
    what: str
    vessels: str
    place: str
    area: str
    deaths: str
    missing: str
    tags: str


def table_rows(keys: list[int]) -> list[Row]:
    if not keys:
        return []
    found = Accident.objects.order_by().only(*_COLUMNS).in_bulk(keys)
    sources, vessels = Source.objects.in_bulk(), _vessel_names(keys)
    districts = District.objects.in_bulk({row.district_id for row in found.values()} - {None})
    tags: dict[tuple[int, str, bool], str] = {}

    def row(accident: Accident) -> Row:
        accident.source = sources[accident.source_id]
        state = (accident.source_id, accident.status, accident.merged_into_id is None)
        if state not in tags:
            tags[state] = render_to_string("accidents/_status.html", {"accident": accident})
        area = [accident.river, str(districts.get(accident.district_id, ""))]
        return Row(
            accident,
            what=answer(accident, "type") or accident.type_as_recorded,
            vessels=", ".join(vessels[accident.pk]),
            place=accident.place or accident.landmark,
            area=", ".join(filter(None, area)),
            deaths=answer(accident, "deaths"),
            missing=answer(accident, "missing"),
            tags=tags[state],
        )

    return [row(found[key]) for key in keys]


def _vessel_names(keys: list[int]) -> dict[int, list[str]]:
    types, names = VesselType.objects.in_bulk(), defaultdict(list)
    vessels = InvolvedVessel.objects.filter(accident__in=keys)
    for key, name, type_, number in vessels.values_list(
        "accident", "name", "vessel_type", "registration_number"
    ):
        names[key].append(
            name or str(types.get(type_) or InvolvedVessel(registration_number=number))
        )
    return names
