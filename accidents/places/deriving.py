"""Filling in what an accident's words and position fix beyond doubt, and marking it as derived.

A value that a person or a column gave is never touched. A derived value follows the words.
"""

from functools import cached_property

from django.db.models import Model

from accidents.models import Accident
from accidents.places import routes
from accidents.places.reading import Location, Locator

AREA = ("district", "upazila", "named_river")
DERIVABLE = (*AREA, "service_route")
_PLACE_WORDS = ("place", "river", "landmark", "landmark_distance_m", "latitude", "longitude")
#: Further than this, the landmark may well be in another upazila.
_NEAR_LANDMARK_M = 2000


def words_of_place(place: str, landmark: str, landmark_distance_m: float | None) -> str:
    return place or (landmark if (landmark_distance_m or 0) <= _NEAR_LANDMARK_M else "")


class Deriver:
    """Keep it for one task. Without `is_storing` it saves no new service route."""

    def __init__(self, *, is_storing: bool = True) -> None:
        self.is_storing = is_storing

    @cached_property
    def _locator(self) -> Locator:
        return Locator()

    @cached_property
    def _routes(self) -> routes.RouteReader:
        return routes.RouteReader(self._locator.gazetteer)

    def fill(self, accident: Accident) -> None:
        """For a new accident."""
        marks = {name for name in accident.derived_fields if vars(accident).get(f"{name}_id")}
        self._write(accident, self._area(accident) | self._route(accident), marks)

    def refresh(self, accident: Accident, stored: Accident) -> None:
        """For a changed accident. Nothing is read again unless what it is read from changed."""
        if accident.derived != stored.derived:
            return  # the caller is putting an earlier state back, marks and all
        now, before = vars(accident), vars(stored)
        changed = {name for name in DERIVABLE if now[f"{name}_id"] != before[f"{name}_id"]}
        was_derived = set(stored.derived_fields)
        is_reworded = any(now[name] != before[name] for name in _PLACE_WORDS)
        stale = set(AREA) if is_reworded or changed & {"district", "upazila"} else set()
        if accident.route_as_recorded != stored.route_as_recorded:
            stale.add("service_route")
        for name in (stale & was_derived) - changed:
            setattr(accident, name, None)
        found = self._area(accident) if "district" in stale else {}
        found |= self._route(accident) if "service_route" in stale else {}
        emptied = {name for name in changed if not now[f"{name}_id"]}
        if "district" in emptied:
            emptied.add("upazila")
        if not is_reworded and "named_river" not in was_derived:
            emptied.add("named_river")
        found = {name: value for name, value in found.items() if name not in emptied}
        self._write(accident, found, was_derived - changed - stale)

    def _area(self, accident: Accident) -> dict[str, Model | None]:
        text = words_of_place(accident.place, accident.landmark, accident.landmark_distance_m)
        upazila, location = accident.upazila if accident.upazila_id else None, Location()
        district = accident.district if accident.district_id else upazila and upazila.district
        if text or accident.river or accident.latitude is not None:
            location = self._locator.locate(
                text,
                river=accident.river,
                district=district.slug if district else "",
                latitude=accident.latitude,
                longitude=accident.longitude,
            )
        return {
            "district": district or location.district,
            "upazila": location.upazila,
            "named_river": location.river,
        }

    def _route(self, accident: Accident) -> dict[str, Model | None]:
        if accident.service_route_id or not accident.route_as_recorded:
            return {}
        route = self._routes.read(accident.route_as_recorded)
        return {"service_route": routes.stored(route) if route and self.is_storing else route}

    def _write(self, accident: Accident, found: dict[str, Model | None], marks: set[str]) -> None:
        values = vars(accident)
        for name, value in found.items():
            if value and not values[f"{name}_id"]:
                # As `new_row` does, since an import sets several links on each of its rows.
                values[f"{name}_id"], accident._state.fields_cache[name] = value.pk, value
                marks.add(name)
        accident.derived = ";".join([name for name in DERIVABLE if name in marks])
