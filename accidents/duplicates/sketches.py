"""The few facts by which two records are compared, taken from a report or from the database."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from django.db.models import QuerySet

from accidents.dates import PartialDate
from accidents.models import Accident, InvolvedVessel
from accidents.models.vessels import registration_key
from accidents.report import Report
from accidents.search import spoken_words

_FIELDS = (
    *("pk", "year", "month", "day", "type", "district_id", "latitude", "longitude"),
    *("place", "deaths", "missing"),
)


@dataclass(frozen=True, slots=True, eq=False)
class Sketch:
    #: None for a report that is not stored yet.
    pk: int | None
    date: PartialDate
    type: str
    district_id: int | None
    position: tuple[float, float] | None
    #: Words as they sound, so that the two scripts and their spellings compare.
    place: tuple[str, ...]
    vessel_names: tuple[tuple[str, ...], ...]
    registrations: frozenset[str]
    #: Dead and missing together: as the missing are found, one figure moves into the other.
    toll: int | None


def sketch_of(report: Report) -> Sketch:
    values = {name: getattr(report.accident, name) for name in _FIELDS}
    return _sketch(values, [(v.name, v.registration_number) for v in report.vessels])


def stored_sketches(accidents: QuerySet[Accident]) -> list[Sketch]:
    vessels = defaultdict(list)
    involved = InvolvedVessel.objects.filter(accident__in=accidents.order_by().values("pk"))
    for pk, *names in involved.order_by().values_list("accident", "name", "registration_number"):
        vessels[pk].append((names[0], names[1]))
    return [_sketch(values, vessels[values["pk"]]) for values in accidents.values(*_FIELDS)]


def _sketch(values: dict[str, Any], vessels: Iterable[tuple[str, str]]) -> Sketch:
    names = [(spoken_words(name), registration_key(number)) for name, number in vessels]
    latitude, deaths = values["latitude"], values["deaths"]
    return Sketch(
        pk=values["pk"],
        date=PartialDate(values["year"], values["month"], values["day"]),
        type=values["type"],
        district_id=values["district_id"],
        position=None if latitude is None else (latitude, values["longitude"]),
        place=spoken_words(values["place"]),
        vessel_names=tuple(name for name, _number in names if name),
        registrations=frozenset(number for _name, number in names if number),
        toll=None if deaths is None else deaths + (values["missing"] or 0),
    )
