"""Reading a place: the way in for imports, forms, the API and the `locate` command."""

from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any, NamedTuple

from accidents.geography import is_in_bangladesh
from accidents.models import District, River, Upazila
from accidents.places.gazetteer import current_gazetteer
from accidents.places.positions import upazila_at, upazilas_around
from accidents.places.weighing import Area, Verdict, weigh

MOST_CANDIDATES = 8
#: As long as an accident's place may be.
LONGEST_TEXT = 300


class Candidate(NamedTuple):
    district: District
    upazila: Upazila | None

    def __str__(self) -> str:
        return f"{self.upazila}, {self.district}" if self.upazila else str(self.district)


@dataclass(frozen=True)
class Location:
    """Each part is None unless it is beyond doubt."""

    district: District | None = None
    upazila: Upazila | None = None
    river: River | None = None
    #: Where it may be: districts if the district is in doubt, or else upazilas of the district.
    candidates: tuple[Candidate, ...] = ()

    @property
    def certain(self) -> bool:
        return self.district is not None

    def as_json(self, text: str) -> dict[str, Any]:
        return {
            "text": text,
            "district": self.district and self.district.slug,
            "upazila": self.upazila and self.upazila.slug,
            "river": self.river and self.river.slug,
            "certain": self.certain,
            "candidates": [
                {
                    "district": c.district.slug,
                    "upazila": c.upazila and c.upazila.slug,
                    "label": str(c),
                }
                for c in self.candidates
            ],
        }


class Locator:
    """Reads many places against the gazetteer as it stands now. Keep it for one task only."""

    def __init__(self) -> None:
        self.gazetteer = current_gazetteer()
        self._weigh = cache(lambda *words: weigh(self.gazetteer, *words))
        self._location = cache(self._rows)

    @cached_property
    def districts(self) -> dict[str, District]:
        return District.objects.in_bulk(field_name="slug")

    @cached_property
    def upazilas(self) -> dict[str, Upazila]:
        return Upazila.objects.in_bulk(field_name="slug")

    @cached_property
    def rivers(self) -> dict[str, River]:
        return River.objects.in_bulk(field_name="slug")

    def locate(
        self,
        text: str,
        *,
        river: str = "",
        district: str = "",
        latitude: float | None = None,
        longitude: float | None = None,
    ) -> Location:
        """`river` is the river as it was typed. `district` is the slug of one already known."""
        verdict = self._weigh(text, river, district)
        if latitude is not None and longitude is not None:
            verdict = self._with_position(verdict, latitude, longitude)
        return self._location(verdict)

    def _with_position(self, said: Verdict, latitude: float, longitude: float) -> Verdict:
        district_of = self.gazetteer.district_of
        if upazila := upazila_at(latitude, longitude):
            area = Area(district_of[upazila], upazila)
            if said.district in ("", area.district):
                return Verdict(*area, said.river)
            # One of the two is wrong, or the river is the border.
            return Verdict("", "", said.river, (area, Area(said.district, said.upazila)))
        if not is_in_bangladesh(latitude, longitude):
            return Verdict()
        if said.upazila:
            return said
        around = [Area(district_of[u], u) for u in upazilas_around(latitude, longitude)]
        around = [area for area in around if said.district in ("", area.district)]
        return said._replace(candidates=tuple(dict.fromkeys([*around, *said.candidates])))

    def _rows(self, verdict: Verdict) -> Location:
        candidates = [
            Candidate(self.districts[district], self.upazilas[upazila] if upazila else None)
            for district, upazila in verdict.candidates[:MOST_CANDIDATES]
        ]
        return Location(
            self.districts[verdict.district] if verdict.district else None,
            self.upazilas[verdict.upazila] if verdict.upazila else None,
            self.rivers[verdict.river] if verdict.river else None,
            tuple(candidates),
        )


def locate(text: str) -> Location:
    return Locator().locate(text)
