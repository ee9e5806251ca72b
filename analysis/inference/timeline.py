"""A selection year by year, and the part of it that rates and tests may rest on."""

import datetime
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from django.db.models import F, Q, QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from accidents.basis import runs_of
from accidents.choices import AccidentType
from accidents.dimensions import FISCAL_START_MONTH, fiscal_key
from accidents.models import Accident, Source
from accidents.selection import Selection
from analysis.blocks import local_digits
from analysis.inference.mathematics import poisson_interval
from analysis.statistics import Breakdown, Counts, Survey, breakdown, count_groups

Group = dict[str, Any]
YEARS_BEFORE = 10


@dataclass(frozen=True)
class Year:
    year: int
    #: Its key in the dimension "year" or "fiscal-year".
    key: str
    #: Every selected record. None is a gap: no record, and no source that would have held one.
    recorded: Counts | None
    #: The same counts, if the year is over and they come from complete sources alone. Else None.
    complete: Counts | None
    #: The keys of those complete sources.
    sources: frozenset[int]
    is_over: bool

    @property
    def label(self) -> str:
        return local_digits(self.key)

    @property
    def interval(self) -> tuple[float, float] | None:
        return poisson_interval(self.complete.accidents) if self.complete else None


class Timeline:
    """It reads the period and the ten years before it, and other years only if asked for one."""

    def __init__(self, selection: Selection, survey: Survey | None = None) -> None:
        """A `survey` of the same selection saves reading its period again."""
        self.selection = selection
        self.today = timezone.localdate()
        self._year_in_progress = self.year_of(self.today.year, self.today.month) or 0
        self.basis = selection.basis()
        self._sources = self.basis.sources
        self._groups: dict[int | None, list[Group]] = defaultdict(list)
        first = selection.first_year and selection.first_year - YEARS_BEFORE
        self._read = range(first or 0, (selection.last_year or 9999) + 1)
        for group in self._months(replace(selection, first_year=first), survey):
            self._groups[self.year_of(group["y"], group["m"])].append(group)
        self._stated = {source: self._years_stated(source) for source in self._whole_sources()}
        self._mixed = self._years_mixed()
        self._covered = {source: years - self._mixed for source, years in self._stated.items()}

    def year_of(self, year: int, month: int | None) -> int | None:
        """The year that a date counts in. Without a month it has no fiscal year."""
        if not self.selection.fiscal:
            return year
        return None if month is None else year - (month < FISCAL_START_MONTH)

    def year(self, year: int) -> Year:
        if year not in self._read:
            return self._all_years.year(year)
        groups = self._groups.get(year, [])
        sources = frozenset(source.pk for source, years in self._covered.items() if year in years)
        is_over = year < self._year_in_progress
        is_known = groups or any(year in years for years in self._stated.values())
        counts = Counts.of(groups) if is_known else None
        return Year(
            year,
            self.selection.year_label(year),
            recorded=counts,
            complete=counts if sources and is_over else None,
            sources=sources,
            is_over=is_over,
        )

    @cached_property
    def years(self) -> list[Year]:
        """The selection's period. An open end stops at the last year that is not a gap."""
        known = {year for year in self._groups if year}.union(*self._stated.values())
        first, last = self.selection.first_year, self.selection.last_year
        ends = [year for year in (*known, first, last) if year]
        period = range(first or min(ends), (last or max(ends)) + 1) if ends else range(0)
        return [self.year(year) for year in period]

    @cached_property
    def complete_years(self) -> list[Year]:
        return [year for year in self.years if year.complete]

    @property
    def is_complete(self) -> bool:
        """Whether every year of the period is, so that the rates rest on all of its accidents."""
        return bool(self.years) and len(self.complete_years) == len(self.years)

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
        """The selection, narrowed to the years that complete sources cover. Mind `refusal`."""
        keys = [year.key for year in self.years if year.sources]
        name = "fiscal-year" if self.selection.fiscal else "year"
        return replace(self.selection, filters={**self.selection.filters, name: keys})

    def covered_breakdown(self, by: str, survey: Survey | None = None) -> Breakdown:
        """Of `covered_selection`. A `survey` of the whole selection may save counting again."""
        covered = sum(group["n"] for group in self.covered_groups())
        if survey and by in survey.by and survey.total.accidents == covered:
            return survey.by[by]
        return breakdown(self.covered_selection(), by)

    def complete_accidents(self) -> QuerySet[Accident]:
        """The selected accidents of `complete_years`."""
        years = [year.year for year in self.complete_years]
        dated = Q(year__in=years)
        if self.selection.fiscal:
            dated &= Q(month__gte=FISCAL_START_MONTH)
            dated |= Q(year__in=[year + 1 for year in years], month__lt=FISCAL_START_MONTH)
        return self.selection.accidents(self.basis).filter(dated)

    @property
    def only_in(self) -> str:
        """The covered years in words, if the period also has accidents outside them. Else ""."""
        if all(year.sources or not year.recorded for year in self.years):
            return ""
        return self._runs({year.year for year in self.years if year.sources})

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
        if any(year.year in self._mixed for year in self.years):
            sentence = _("No rate or trend is given, as not every counted source is complete.")
        elif (self.selection.since or self.selection.until) and any(
            self.basis.complete_years[source] for source in self._stated
        ):
            sentence = _("No rate or trend is given, as these dates hold no fully counted year.")
        return " ".join([sentence, *self._left_out()])

    @cached_property
    def note(self) -> str:
        """What the rates and tests rest on, and what they leave out."""
        if self.refusal:
            return self.refusal
        names = ", ".join(
            f"{source} ({self._runs(self._covered[source])})" for source in self.sources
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

    def _months(self, wider: Selection, survey: Survey | None) -> list[Group]:
        start, known = self.selection.first_year, []
        # A record with no month may lie across the start of a fiscal period, in neither part.
        if survey and not (start and wider.fiscal):
            known = list(survey.months)
            if not start:
                return known
            wider = replace(wider, last_year=start - 1)
        columns = {"of": self.basis.credited_source, "y": F("year"), "m": F("month")}
        return [*count_groups(wider.accidents(self.basis), **columns), *known]

    @cached_property
    def _all_years(self) -> "Timeline":
        return Timeline(replace(self.selection, first_year=None, last_year=None))

    def _whole_sources(self) -> list[Source]:
        """A source of one type is whole if the selection, or every source, is of that type."""
        types = set(self.selection.filters.get("type") or (s.covers_type for s in self._sources))
        return [
            source
            for source in self._sources
            if not source.is_selection and (not source.covers_type or types == {source.covers_type})
        ]

    def _years_stated(self, source: Source) -> set[int]:
        years = set(self.basis.complete_years[source])
        if self.selection.fiscal:  # both halves must be stated, as far as they have run
            running = self._year_in_progress
            years = {y for y in years if y + 1 in years or y == running == self.today.year}
        return {year for year in years if year in self._read and self._is_wholly_selected(year)}

    def _years_mixed(self) -> set[int]:
        """The stated years that also count accidents from a source that is not complete."""
        stated: set[int] = set().union(*self._stated.values())
        whole = {source.pk: years for source, years in self._stated.items()}
        strays = {
            (year, group["of"])
            for year in stated
            for group in self._groups.get(year, [])
            if year not in whole.get(group["of"], ())
        }
        # A selection leans to large accidents. The years in which it has none are no fair sample.
        selections = {source.pk for source in self._sources if source.is_selection}
        if any(source in selections for _year, source in strays):
            return stated
        return {year for year, _source in strays}

    def _runs(self, years: set[int]) -> str:
        return ", ".join(span(map(self.year, sorted({*run}))) for run in runs_of(years))

    def _is_wholly_selected(self, year: int) -> bool:
        """A filter on years empties the other years, which must not then pass for zeros."""
        filters, since, until = self.selection.filters, self.selection.since, self.selection.until
        last_day = self.months_of(year + 1)[0] - datetime.timedelta(days=1)
        if (since and since > self.months_of(year)[0]) or (until and until < last_day):
            return False
        if self.selection.fiscal:
            needed = {"year": {str(year), str(year + 1)}, "fiscal-year": {fiscal_key(year)}}
        else:
            needed = {"year": {str(year)}, "fiscal-year": {fiscal_key(year - 1), fiscal_key(year)}}
        return all(keys <= set(filters.get(name) or keys) for name, keys in needed.items())

    def _left_out(self) -> list[str]:
        """Why each source that has accidents in the period's other years gives no rate for them."""
        others: dict[int, set[int]] = defaultdict(set)
        for year in self.years:
            for group in self._groups.get(year.year, []):
                others[group["of"]].add(year.year)
        sentences = []
        for source in self._sources:
            stated = self.basis.complete_years[source]
            if not (years := others[source.pk]):
                continue
            if source.is_selection:
                sentence = _("“%(source)s” is a selection of accidents, not a full count.")
                sentences.append(sentence % {"source": source})
            elif source not in self._stated:
                sentences.append(_covers_only(source))
            elif unstated := sorted(year for year in years if year not in stated):
                sentence = _("Nobody has stated that “%(source)s” is complete for %(years)s.")
                ends = map(self.year, sorted({unstated[0], unstated[-1]}))
                words = self._runs(set(unstated)) if stated else span(ends)
                sentences.append(sentence % {"source": source, "years": words})
        return sentences


def span(years: Iterable[Year]) -> str:
    """Such as "2021", "2012–2021" or, of fiscal years, "2012-13 – 2020-21"."""
    first, *rest = (year.label for year in years)
    return f"{first}{' – ' if '-' in first else '–'}{rest[-1]}" if rest else first


def _covers_only(source: Source) -> str:
    names = {"source": source, "type": AccidentType(source.covers_type).label}
    return _("%(source)s holds one type of accident only (%(type)s).") % names
