"""The rows of `accidents/_table.html`, worded here from one query of bare columns.

Model instances, and wording them in the template, would be half of the list page's work.
"""

from collections import defaultdict
from functools import cache
from typing import Any, NamedTuple

from django.template.loader import render_to_string

from accidents import display
from accidents.choices import AccidentType
from accidents.dates import PartialDate
from accidents.models import Accident, InvolvedVessel, Source
from accidents.models.accident import address_of, reference_in_source
from accidents.sections import QUALIFIERS
from noupath.models import in_language

_COLUMNS = [
    *("id", "number", "source", "source_ref", "status", "merged_into", "year", "month", "day"),
    *("type", "type_as_recorded", "place", "landmark", "river"),
    *("deaths", *QUALIFIERS["deaths"], "missing", *QUALIFIERS["missing"]),
    *("district__name", "district__name_bn"),
    *("vessels__position", "vessels__name", "vessels__registration_number"),
    *("vessels__vessel_type__name", "vessels__vessel_type__name_bn"),
]


class Row(NamedTuple):
    address: str
    date: str
    reference: str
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
    lines = defaultdict(list)  # an accident has one for each vessel, or one without a vessel
    found = Accident.objects.filter(pk__in=keys).order_by("vessels__position")
    for line in found.values_list(*_COLUMNS, named=True):
        lines[line.id].append(line)
    sources = Source.objects.in_bulk()
    types = {type_: str(label) for type_, label in AccidentType.choices}

    @cache
    def tags(source: int, status: str, merged_into: int | None) -> str:
        accident = Accident(source=sources[source], status=status, merged_into_id=merged_into)
        return render_to_string("accidents/_status.html", {"accident": accident})

    def row(line: Any, vessels: list[Any]) -> Row:
        slug = sources[line.source].slug
        district = in_language(line.district__name, line.district__name_bn)
        return Row(
            address=address_of(line.id),
            date=str(PartialDate(line.year, line.month, line.day)),
            reference=line.number or reference_in_source(slug, line.source_ref, line.id),
            what=types.get(line.type, line.type_as_recorded),
            vessels=", ".join(_vessel(vessel) for vessel in vessels if vessel.vessels__position),
            place=line.place or line.landmark,
            area=", ".join(filter(None, [line.river, district])),
            deaths=display.toll(line, "deaths"),
            missing=display.toll(line, "missing"),
            tags=tags(line.source, line.status, line.merged_into),
        )

    return [row(lines[key][0], lines[key]) for key in keys]


def _vessel(line: Any) -> str:
    return (
        line.vessels__name
        or in_language(line.vessels__vessel_type__name, line.vessels__vessel_type__name_bn)
        or str(InvolvedVessel(registration_number=line.vessels__registration_number))
    )
