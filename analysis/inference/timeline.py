"""A selection year by year, and the part of it that rates and tests may rest on."""

import datetime
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from django.db.models import F
from django.utils import timezone
from django.utils.translation import gettext as _

from accidents.choices import AccidentType
from accidents.dimensions import FISCAL_START_MONTH, fiscal_key
from accidents.models import Source
from accidents.selection import Selection
from analysis.blocks import local_digits
from analysis.inference import coverage
from analysis.inference.mathematics import poisson_interval
from analysis.statistics import Counts, count_groups

Group = dict[str, Any]


@dataclass(frozen=True)
class Year:
    year: int
    #: Its key in the dimension "year" or "fiscal-year".
    key: str
    #: Every selected record. None is a gap: no record, and no source that would have held one.
    recorded: Counts | None
    #: The records of the sources that hold all of this year's accidents, once the year is over.
    complete: Counts | None
    #: The keys of those sources.
    sources: frozenset[int]
    is_over: bool

    @property
    def label(self) -> str:
        return local_digits(self.key)

    @property
    def interval(self) -> tuple[float, float] | None:
        return poisson_interval(self.complete.accidents) if self.complete else None


class Timeline:
    """It reads every year, so that a period can be compared with the years before it."""

    def __init__(self, selection: Selection) -> None:
        self.selection = selection
        self.today = timezone.localdate()
        self._year_in_progress = self.year_of(self.today.year, self.today.month) or 0
        self._sources = selection.chosen_sources()
        self._groups: dict[int | None, list[Group]] = defaultdict(list)
        accidents = replace(selection, first_year=None, last_year=None).accidents()
        for group in count_groups(accidents, of=F("source"), y=F("year"), m=F("month")):
            self._groups[self.year_of(group["y"], group["m"])].append(group)
        self._covered = {source: self._years_covered(source) for source in self._whole_sources()}

    def year_of(self, year: int, month: int | None) -> int | None:
        """The year that a date counts in. Without a month it has no fiscal year."""
        if not self.selection.fiscal:
            return year
        return None if month is None else year - (month < FISCAL_START_MONTH)

    def year(self, year: int) -> Year:
        groups = self._groups.get(year, [])
        sources = frozenset(source.pk for source, years in self._covered.items() if year in years)
        is_over = year < self._year_in_progress
        whole = Counts.of(group for group in groups if group["of"] in sources)
        return Year(
            year,
            self.selection.year_label(year),
            recorded=Counts.of(groups) if groups or sources else None,
            complete=whole if sources and is_over else None,
            sources=sources,
            is_over=is_over,
        )

    @cached_property
    def years(self) -> list[Year]:
        """The selection's period. An open end stops at the last year that is not a gap."""
        known = {year for year in self._groups if year}.union(*self._covered.values())
        first, last = self.selection.first_year, self.selection.last_year
        ends = [year for year in (*known, first, last) if year]
        period = range(first or min(ends), (last or max(ends)) + 1) if ends else range(0)
        return [self.year(year) for year in period]

    @cached_property
    def complete_years(self) -> list[Year]:
        return [year for year in self.years if year.complete]

    @cached_property
    def sources(self) -> list[Source]:
        """The sources that hold all the accidents of some year of the period."""
        covering = {pk for year in self.years for pk in year.sources}
        return [source for source in self._covered if source.pk in covering]

    def covered_groups(self) -> list[Group]:
        """The period's records in covered years, by source, year `y` and month `m`."""
        return [
            group
            for year in self.years
            for group in self._groups.get(year.year, [])
            if group["of"] in year.sources
        ]

    def covered_selection(self) -> Selection:
        """The selection without the sources that hold only some accidents. Mind `refusal`."""
        return replace(self.selection, sources=[source.slug for source in self.sources])

    def months_of(self, year: int) -> list[datetime.date]:
        """The first day of each month of the year."""
        start = FISCAL_START_MONTH - 1 if self.selection.fiscal else 0
        return [datetime.date(year + n // 12, n % 12 + 1, 1) for n in range(start, start + 12)]

    @cached_property
    def refusal(self) -> str:
        """Why there are no rates, trends or tests at all, or "" if there can be."""
        if self.sources:
            return ""
        sentence = _("No rate or trend is given, as no source holds every accident of this period.")
        return " ".join([sentence, *self._left_out()])

    @cached_property
    def note(self) -> str:
        """What the rates and tests rest on, and what they leave out."""
        if self.refusal:
            return self.refusal
        names = ", ".join(
            f"{source} ({span(map(self.year, sorted(self._covered[source])))})"
            for source in self.sources
        )
        sentences = [_("Rates, trends and tests rest on: %(sources)s.") % {"sources": names}]
        sentences += [_covers_only(source) for source in self.sources if source.covers_type]
        if self._groups.get(None):
            sentences.append(_("Records with no month cannot be placed in a fiscal year."))
        return " ".join([*sentences, *self._left_out()])

    @property
    def rate_refusal(self) -> str:
        """Why there is nothing that needs a whole year, or "" if there can be."""
        if self.refusal or self.complete_years:
            return self.refusal
        return _("The year is not over, so it has no yearly rate.")

    def _whole_sources(self) -> list[Source]:
        """A source of one type is whole if the selection, or every source, is of that type."""
        types = set(self.selection.filters.get("type") or (s.covers_type for s in self._sources))
        return [
            source
            for source in self._sources
            if not source.is_selection and (not source.covers_type or types == {source.covers_type})
        ]

    def _years_covered(self, source: Source) -> set[int]:
        years = coverage.calendar_years(source, self._years_recorded(source))
        if self.selection.fiscal and years:
            years = coverage.fiscal_years(years, self._year_in_progress)
        return {year for year in years if self._is_wholly_selected(year)}

    def _years_recorded(self, source: Source) -> set[int]:
        if self.selection.filters or self.selection.causes:
            return coverage.recorded_years(source)
        groups = (group for of_year in self._groups.values() for group in of_year)
        return {group["y"] for group in groups if group["of"] == source.pk}

    def _is_wholly_selected(self, year: int) -> bool:
        """A filter on years empties the other years, which must not then pass for zeros."""
        filters = self.selection.filters
        if self.selection.fiscal:
            needed = {"year": {str(year), str(year + 1)}, "fiscal-year": {fiscal_key(year)}}
        else:
            needed = {"year": {str(year)}, "fiscal-year": {fiscal_key(year - 1), fiscal_key(year)}}
        return all(keys <= set(filters.get(name) or keys) for name, keys in needed.items())

    def _left_out(self) -> list[str]:
        recorded = {group["of"] for year in self.years for group in self._groups.get(year.year, [])}
        return [
            _("“%(source)s” is a selection of accidents, not a full count.") % {"source": source}
            if source.is_selection
            else _covers_only(source)
            for source in self._sources
            if source.pk in recorded and source not in self._covered
        ]


def span(years: Iterable[Year]) -> str:
    """Such as "2021", "2012–2021" or, of fiscal years, "2012-13 – 2020-21"."""
    first, *rest = (year.label for year in years)
    return f"{first}{' – ' if '-' in first else '–'}{rest[-1]}" if rest else first


def _covers_only(source: Source) -> str:
    names = {"source": source, "type": AccidentType(source.covers_type).label}
    return _("%(source)s holds one type of accident only (%(type)s).") % names
