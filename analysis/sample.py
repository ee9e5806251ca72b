"""Synthetic accidents for training and benchmarks.

Type, district, route class, vessel group, causes, the pre-monsoon share, the share of 10-40 m
vessels, the tonnage split and the mean toll follow the published figures. All else is assumed.
"""

import calendar
import datetime
import random
from collections.abc import Callable, Iterable, Iterator, Mapping
from itertools import accumulate
from typing import Any, TypeVar

from django.utils.text import slugify

from accidents import choices, services
from accidents.models import (
    Accident,
    AccidentCause,
    Cause,
    District,
    InvolvedVessel,
    River,
    Route,
    Source,
    Upazila,
    VesselType,
)
from accidents.report import Report
from accidents.services.inserting import new_row, tuned_for_bulk
from analysis import published
from noupath.bundled import read_table

T = TypeVar("T")

FIRST_YEAR, LAST_YEAR = 1981, 2025
_BATCH = 10_000  # each commit rewrites most pages of the indexes
_UNRECORDED_SHARE = 0.04
_LIGHTS, _WEATHERS, _DAMAGES = choices.Light.values, choices.Weather.values, choices.Damage.values
#: The old register's classes that are not types: an assumed type, and the causes they name.
_RECODED = {
    "norwester": ("capsize", ["CSW"]),
    "overloading": ("capsize", [Cause.OVERLOADING]),
    "norwester-and-overloading": ("capsize", ["CSW", Cause.OVERLOADING]),
    "bang": ("other", []),
    "electric-short-circuit": ("fire", []),
}


def generate_sample(
    count: int, *, seed: int, years: range = range(FIRST_YEAR, LAST_YEAR + 1)
) -> Iterator[int]:
    """Make sure that this seed's first `count` accidents exist, yielding how many were added."""
    sampler = _Sampler(years)
    prefix = f"{seed}.{years[0]}.{years[-1]}-"
    _state_years(sampler.source, years)
    stored = sampler.source.accidents.filter(source_ref__startswith=prefix)
    present = set(stored.values_list("source_ref", flat=True))
    wanted = [ref for number in range(count) if (ref := f"{prefix}{number + 1}") not in present]
    for start in range(0, len(wanted), _BATCH):
        with tuned_for_bulk():
            reports = [sampler.report(ref) for ref in wanted[start : start + _BATCH]]
            services.create_many(reports, by=None, reason="Synthetic")
        yield len(reports)


def _state_years(source: Source, years: range) -> None:
    """The sample is complete for the years that it was drawn for, so it can show rates."""
    source.first_year = min(years[0], source.first_year or years[0])
    source.last_year = max(years[-1], source.last_year or years[-1])
    source.save(update_fields=["first_year", "last_year"])


class _Sampler:
    def __init__(self, years: range) -> None:
        self.years = years
        self.random = random.Random()
        self.source = Source.objects.get(slug=Source.SAMPLE)
        self.causes = {code: cause for cause in Cause.objects.all() for code in cause.all_codes}
        self.districts = District.objects.in_bulk(field_name="slug")
        self.routes = _grouped(Route.objects.order_by("slug"), "route_class")
        self.vessel_types = _grouped(VesselType.objects.order_by("slug"), "group")
        rivers = River.objects.in_bulk(field_name="slug")
        upazilas = Upazila.objects.in_bulk(field_name="slug")
        self.stretches: dict[int | None, list[tuple[River, Upazila]]] = {}
        for row in read_table("gazetteer/river-upazilas.csv"):
            river, upazila = rivers.get(slugify(row["river"])), upazilas.get(row["upazila_pcode"])
            if river and upazila:
                self.stretches.setdefault(upazila.district_id, []).append((river, upazila))
        shares = {
            by: {row.key: row.percent or 0 for row in published.published_table(by).rows}
            for by in ("type", "district", "route", "vessel-type", "season", "length", "tonnage")
        }
        self.draw = {by: self._weighted(weights) for by, weights in shares.items()}
        storms = shares["season"]["pre-monsoon"]
        self.draw["month"] = self._weighted(
            {
                month: storms / 3 if month in (3, 4, 5) else (100 - storms) / 9
                for month in range(1, 13)
            }
        )
        self.middle_length_share = shares["length"]["10-40"] / 100
        self.tonnage_known_share = sum(shares["tonnage"].values()) / 100
        groundings: dict[str, float] = {}
        for row in read_table("grounding-accidents.csv"):
            code = row["basic_event"]
            groundings[code] = groundings.get(code, 0) + float(row["weight"])
        self.draw_cause = {
            "collision": self._weighted(published.published_cause_weights("collision")),
            "grounding": self._weighted(groundings),
        }
        self.mean_toll = published.total_deaths() / published.total_accidents()

    def report(self, reference: str) -> Report:
        self.random.seed(reference)  # so that a record is the same however many are asked for
        printed = self.draw["type"]()
        type_, codes = _RECODED.get(printed, (printed, []))
        if draw_cause := self.draw_cause.get(type_):
            codes = [draw_cause() for _ in range(self.random.randint(1, 4))]
        accident = new_row(
            Accident,
            source=self.source,
            source_ref=reference,
            type=type_,
            light=self._any(_LIGHTS) or "",
            weather="storm" if "CSW" in codes else self._any(_WEATHERS) or "",
            vessel_damage=self._any(_DAMAGES) or "",
            followed_by=self._any([[], [], ["sinking"]]) if type_ != "sinking" else [],
            **self._when(),
            **self._where(),
            **self._toll(),
        )
        vessels = [self._vessel() for _ in range(2 if type_ == "collision" else 1)]
        accident.named_river, accident.upazila = self._stretch(accident.district_id)
        causes = dict.fromkeys(self.causes[code] for code in codes)
        return Report(
            accident, [*vessels, *(new_row(AccidentCause, cause=cause) for cause in causes)]
        )

    def _when(self) -> dict[str, Any]:
        year, month = self.random.choice(self.years), self._perhaps(self.draw["month"]())
        if month is None:
            return {"year": year}
        day = self.random.randint(1, calendar.monthrange(year, month)[1])
        time = datetime.time(self.random.randrange(24), self.random.randrange(0, 60, 15))
        return {"year": year, "month": month, "day": day, "time": time}

    def _where(self) -> dict[str, Any]:
        district = self.districts[self.draw["district"]()]
        route_class = self.draw["route"]().upper()
        latitude, longitude = (
            round(centre + self.random.uniform(-0.06, 0.06), 4) if centre else None
            for centre in (district.latitude, district.longitude)
        )
        return {
            "place": f"Synthetic place {self.random.randrange(1000)}",
            "district": district,
            "latitude": latitude,
            "longitude": longitude,
            "route_class": route_class,
            "route": self._any(self.routes.get(route_class, [None])),
        }

    def _stretch(self, district: int | None) -> tuple[River | None, Upazila | None]:
        """Any stretch of the district. It is drawn apart from the position."""
        stretches = self.stretches.get(district)
        return (stretches and self._perhaps(self.random.choice(stretches))) or (None, None)

    def _toll(self) -> dict[str, Any]:
        # Half kill nobody; the rest have the long tail of real disasters.
        deaths = self.random.getrandbits(1) * self._skewed(2 * self.mean_toll)
        missing, injured = (self.random.getrandbits(1) * self._skewed(mean) for mean in (3, 8))
        on_board = deaths + missing + injured + self._skewed(40) + 1
        return {
            "deaths": self._perhaps(deaths),
            "missing": self._perhaps(missing),
            "injured": self._perhaps(injured),
            "persons_on_board": on_board,
            "licensed_capacity": self._perhaps(round(on_board * self.random.uniform(0.8, 2))),
        }

    def _vessel(self) -> InvolvedVessel:
        uniform = self.random.uniform
        lengths = (10, 39.9) if uniform(0, 1) < self.middle_length_share else (40, 90)
        tonnages = (10, 149) if self.draw["tonnage"]() == "under-150" else (150, 1500)
        has_tonnage = uniform(0, 1) < self.tonnage_known_share
        return new_row(
            InvolvedVessel,
            name=f"Synthetic vessel {self.random.randrange(100_000)}",
            vessel_type=self._any(self.vessel_types.get(self.draw["vessel-type"](), [None])),
            length_m=round(uniform(*lengths), 1),
            gross_tonnage=round(uniform(*tonnages)) if has_tonnage else None,
        )

    def _skewed(self, mean: float) -> int:
        return round(mean * self.random.lognormvariate(-0.5, 1))

    def _perhaps(self, value: T) -> T | None:
        return None if self.random.random() < _UNRECORDED_SHARE else value

    def _any(self, values: list[T]) -> T | None:
        return self._perhaps(self.random.choice(values))

    def _weighted(self, weights: Mapping[Any, float]) -> Callable[[], Any]:
        keys, sums = list(weights), list(accumulate(weights.values()))
        return lambda: self.random.choices(keys, cum_weights=sums)[0]


def _grouped(rows: Iterable[T], attribute: str) -> dict[str, list[T | None]]:
    groups: dict[str, list[T | None]] = {}
    for row in rows:
        groups.setdefault(getattr(row, attribute), []).append(row)
    return groups
