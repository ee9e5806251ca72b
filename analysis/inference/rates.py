"""Accidents a year, and per vessel and per passenger where those figures have been entered."""

from dataclasses import dataclass, replace
from typing import Self

from django.utils.translation import gettext as _

from accidents.dimensions import DIMENSIONS, places
from accidents.selection import Selection
from analysis import published
from analysis.blocks import format_number, local_digits
from analysis.exposure.models import Exposure
from analysis.inference.mathematics import poisson_interval
from analysis.inference.results import Untested
from analysis.inference.timeline import Timeline, span
from analysis.statistics import Counts

_PLACES = {dimension.key for dimension in places.ALL}


@dataclass(frozen=True)
class Rate:
    """A count over its exposure, with the exact 95% Poisson interval."""

    count: int
    exposure: float
    value: float
    low: float
    high: float

    @classmethod
    def of(cls, count: int, exposure: float) -> Self:
        low, high = poisson_interval(count)
        return cls(count, exposure, count / exposure, low / exposure, high / exposure)

    def figures(self) -> dict[str, str]:
        style = ",.1f" if self.value >= 1 else ".2g"
        values = {"rate": self.value, "low": self.low, "high": self.high}
        return {name: format_number(value, style) for name, value in values.items()}


@dataclass(frozen=True)
class AnnualRate:
    per_year: Rate
    #: Over the years whose fleet has been entered.
    per_vessel_year: Rate | None
    period: str

    @property
    def sentence(self) -> str:
        return _(
            "In %(period)s, accidents averaged %(rate)s a year (95%% interval %(low)s to %(high)s)."
        ) % {"period": self.period, **self.per_year.figures()}


@dataclass(frozen=True)
class ExposureYear:
    label: str
    vessels: int | None
    passengers: int | None
    per_1000_vessels: Rate | None
    per_million_passengers: Rate | None
    #: Without an interval: deaths come many at a time, so they are not a Poisson count.
    deaths_per_million_passengers: float | None
    credit: str


@dataclass(frozen=True)
class ExposureRates:
    years: list[ExposureYear]

    @property
    def sentence(self) -> str:
        latest = self.years[-1]
        per_vessel = _(
            "In %(year)s there were %(rate)s accidents per 1,000 vessels "
            "(95%% interval %(low)s to %(high)s)."
        )
        per_passenger = _(
            "In %(year)s there were %(rate)s accidents per million passenger journeys "
            "(95%% interval %(low)s to %(high)s)."
        )
        rates = {per_vessel: latest.per_1000_vessels, per_passenger: latest.per_million_passengers}
        return " ".join(
            sentence % {"year": latest.label, **rate.figures()}
            for sentence, rate in rates.items()
            if rate
        )


def annual_rate(timeline: Timeline) -> AnnualRate | Untested:
    if timeline.rate_refusal:
        return Untested(timeline.rate_refusal)
    counts = {year.year: year.complete.accidents for year in timeline.years if year.complete}
    exposures = {} if _is_part_of_fleet(timeline.selection) else _exposures(timeline.selection)
    fleets = {y: e.vessels for y, e in exposures.items() if y in counts and e.vessels}
    return AnnualRate(
        Rate.of(sum(counts.values()), len(counts)),
        Rate.of(sum(counts[year] for year in fleets), sum(fleets.values())) if fleets else None,
        span(timeline.complete_years),
    )


def observed_rate(accident_type: str, selection: Selection) -> AnnualRate | Untested:
    """The rate that stands beside a tree. As the tree does, it lets a source that is complete for
    this one type stand alone, where the statistics also count the selections.
    """
    of_type = selection.narrowed("type", accident_type)
    rate = annual_rate(Timeline(of_type))
    sources = selection.chosen_sources()
    if rate or selection.sources or all(s.covers_type != accident_type for s in sources):
        return rate
    whole = [source.slug for source in sources if not source.is_selection]
    return annual_rate(Timeline(replace(of_type, sources=whole)))


def published_rate(accident_type: str) -> AnnualRate | Untested:
    """From the published total. Per vessel-year it needs the fleet of every one of its years."""
    counts = {row.key: row.accidents for row in published.published_table("type").rows}
    if (count := counts.get(accident_type)) is None:
        return Untested(_("No total was published for this type of accident."))
    years = range(published.FIRST_YEAR, published.LAST_YEAR + 1)
    fleets = [e.vessels for y, e in _exposures(Selection()).items() if y in years and e.vessels]
    return AnnualRate(
        Rate.of(count, len(years)),
        Rate.of(count, sum(fleets)) if len(fleets) == len(years) else None,
        local_digits(f"{years[0]}–{years[-1]}"),
    )


def exposure_rates(timeline: Timeline) -> ExposureRates | Untested:
    if timeline.rate_refusal:
        return Untested(timeline.rate_refusal)
    if _is_part_of_fleet(timeline.selection):
        return Untested(
            _(
                "The fleet and traffic figures are for the whole country, so they give no rate "
                "for some places or some vessels."
            )
        )
    exposures = _exposures(timeline.selection)
    years = [
        _exposure_year(year.label, year.complete, exposures[year.year])
        for year in timeline.years
        if year.complete and year.year in exposures
    ]
    if not years:
        return Untested(
            _(
                "No fleet or traffic figures have been entered for this period, so there are no "
                "rates per vessel or per passenger."
            )
        )
    return ExposureRates(years)


def _exposure_year(label: str, counts: Counts, exposure: Exposure) -> ExposureYear:
    thousands, millions = (exposure.vessels or 0) / 1e3, (exposure.passengers or 0) / 1e6
    return ExposureYear(
        label,
        exposure.vessels,
        exposure.passengers,
        Rate.of(counts.accidents, thousands) if thousands else None,
        Rate.of(counts.accidents, millions) if millions else None,
        counts.deaths / millions if millions and counts.deaths is not None else None,
        exposure.credit,
    )


def _exposures(selection: Selection) -> dict[int, Exposure]:
    return {row.year: row for row in Exposure.objects.filter(is_fiscal=selection.fiscal)}


def _is_part_of_fleet(selection: Selection) -> bool:
    narrowed = (key in _PLACES or DIMENSIONS[key].of_vessel for key in selection.filters)
    return bool(selection.involving) or any(narrowed)
