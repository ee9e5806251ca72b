"""Which accidents are meant. Page, API, command, export and PDF all say it with a `Selection`."""

import calendar
import datetime
import time
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Self

from django.core.exceptions import ValidationError
from django.db.models import Exists, OuterRef, Q, QuerySet
from django.http import QueryDict
from django.utils.translation import gettext as _

from accidents.basis import Basis
from accidents.dimensions import DIMENSIONS, FISCAL_START_MONTH, UNKNOWN, Dimension, fiscal_key
from accidents.dimensions.times import FIRST_YEAR, LAST_YEAR, parse_year
from accidents.models import Accident, AccidentCause, Cause, InvolvedVessel, Source
from accidents.text import ascii_digits
from noupath.flags import read_flag

__all__ = ["FIRST_YEAR", "INVOLVING", "LAST_YEAR", "TICKED", "Selection", "parse_day", "parse_year"]

MOST_LISTED = 150
INVOLVING = "involving"
#: A form sends this with its tick boxes for sources: the usual ones, if those were shown ticked.
TICKED = "ticked"


def parse_day(text: str) -> datetime.date:
    """Year first, or day first as Bangladesh writes it."""
    for pattern in ("%Y-%m-%d", "%d/%m/%Y", "%d-%m-%Y", "%d.%m.%Y"):
        try:
            day = datetime.date(*time.strptime(ascii_digits(text.strip()), pattern)[:3])
        except ValueError:
            continue
        if FIRST_YEAR <= day.year <= LAST_YEAR:
            return day
    raise ValidationError(_("“%(text)s” is not a date such as 2021-12-24.") % {"text": text})


@dataclass(frozen=True)
class Selection:
    """Bad values raise `ValidationError`: years on creation, other keys when first used."""

    #: Source keys. Named sources are all counted. Empty means the usual basis: see `Basis`.
    sources: Sequence[str] = ()
    first_year: int | None = None
    last_year: int | None = None
    #: Read the years as July-June years, each named by the year it starts in.
    fiscal: bool = False
    #: Dimension key to the category keys wanted, such as {"season": ["monsoon", "unknown"]}.
    filters: Mapping[str, Sequence[str]] = field(default_factory=dict)
    #: Cause codes, of which an accident must have at least one.
    causes: Sequence[str] = ()
    #: A period by day, with both ends. A record with no day is inside if its whole month is.
    since: datetime.date | None = None
    until: datetime.date | None = None
    #: Keys of vessel types. Any vessel of the accident, first or not, must have one of them.
    involving: Sequence[str] = ()

    def __post_init__(self) -> None:
        if self.first_year and self.last_year and self.first_year > self.last_year:
            raise ValidationError(_("The first year cannot come after the last."))
        if self.since and self.until and self.since > self.until:
            raise ValidationError(_("The first day cannot come after the last."))
        if unknown := sorted(set(self.filters) - set(DIMENSIONS)):
            raise _no_such(_("Filter"), unknown[0], [*DIMENSIONS, INVOLVING])

    @classmethod
    def from_query(cls, query: QueryDict) -> Self:
        """Read `?source=press&from=2020&to=2021&fiscal=1&type=fire&cause=FMM`; ignore the rest."""

        def values(name: str) -> list[str]:
            return [value for value in query.getlist(name) if value]

        first, last = (
            parse_year(given[-1]) if given else None for given in map(values, ["from", "to"])
        )
        since, until = (
            parse_day(given[-1]) if given else None for given in map(values, ["since", "until"])
        )
        sources = values("source")
        if TICKED in query and not sources:
            raise ValidationError(_("Tick at least one source."))
        if set(sources) == set(query.get(TICKED, "").split()):
            sources = []  # the ticks were left as they were, which names no source
        return cls(
            sources=sources,
            first_year=first,
            last_year=last,
            fiscal=read_flag(query.get("fiscal"), "fiscal"),
            filters={key: chosen for key in DIMENSIONS if (chosen := values(key))},
            causes=values("cause"),
            since=since,
            until=until,
            involving=values(INVOLVING),
        )

    def to_query(self) -> QueryDict:
        query = QueryDict(mutable=True)
        years = {"from": self.first_year, "to": self.last_year, "fiscal": int(self.fiscal)}
        single = {**years, "since": self.since, "until": self.until}
        query.update({name: str(value) for name, value in single.items() if value})
        several = {"source": self.sources, **self.filters, "cause": self.causes}
        for name, values in {**several, INVOLVING: self.involving}.items():
            if values:
                query.setlist(name, list(values))
        return query

    def narrowed(self, dimension: str, key: str) -> Self:
        return replace(self, filters={**self.filters, dimension: [key]})

    def year_label(self, year: int) -> str:
        return fiscal_key(year) if self.fiscal else str(year)

    def chosen_sources(self) -> list[Source]:
        sources = {source.slug: source for source in Source.objects.all()}
        if not self.sources:
            return [source for source in sources.values() if source.counted_by_default]
        if unknown := [slug for slug in self.sources if slug not in sources]:
            raise _no_such(_("Source"), unknown[0], list(sources))
        return [source for slug, source in sources.items() if slug in self.sources]

    def basis(self) -> Basis:
        return Basis(self.chosen_sources(), are_named=bool(self.sources))

    def accidents(self, basis: Basis | None = None) -> QuerySet[Accident]:
        """The one set that every figure is drawn from. Give the `basis` if it is at hand."""
        return self.apply_filters(
            Accident.objects.counted().filter((basis or self.basis()).counted)
        )

    def left_out(self, basis: Basis | None = None) -> QuerySet[Accident]:
        """Accidents known from elsewhere, which the complete source of their year does not hold."""
        condition = (basis or self.basis()).left_out
        accidents = Accident.objects.counted()
        return self.apply_filters(accidents.filter(condition) if condition else accidents.none())

    def apply(self, accidents: QuerySet[Accident]) -> QuerySet[Accident]:
        """Every record of the chosen sources, whether it counts or not."""
        return self.apply_filters(accidents.filter(source__in=self.chosen_sources()))

    def apply_filters(self, accidents: QuerySet[Accident]) -> QuerySet[Accident]:
        """All but the choice of sources."""
        accidents = accidents.filter(self._period(), self._days())
        for key, chosen in self.filters.items():
            accidents = _in_categories(accidents, DIMENSIONS[key], chosen)
        if self.causes:
            coded = AccidentCause.objects.filter(cause__in=self._causes())
            accidents = accidents.filter(pk__in=coded.values("accident"))
        if self.involving:
            accidents = accidents.filter(self._involved())
        return accidents

    def _period(self) -> Q:
        """A record with only a year is in a fiscal period if the whole of that year is."""
        period = Q()
        # Each end is given as a year and as a date, so that an index of either can skip the rest.
        if first := self.first_year:
            start = FISCAL_START_MONTH * 100 if self.fiscal else 0
            period &= Q(year__gte=first, date_key__gte=first * 10_000 + start)
        if last := self.last_year:
            final = last + self.fiscal
            period &= Q(year__lte=final, date_key__lt=(final + 1) * 10_000)
            if self.fiscal:
                period &= Q(year__lte=last) | Q(month__lt=FISCAL_START_MONTH)
        return period

    def _days(self) -> Q:
        """In `date_key`, a missing day or month is 00, which sorts before the first."""
        days = Q()
        if since := self.since:
            month = since.month if since.timetuple().tm_yday > 1 else 0
            key = since.year * 10_000 + month * 100 + (since.day if since.day > 1 else 0)
            days &= Q(year__gte=since.year, date_key__gte=key)
        if until := self.until:
            year_key = until.year * 10_000
            month_key = year_key + until.month * 100
            days &= Q(year__lte=until.year, date_key__lte=month_key + until.day)
            if until.day < calendar.monthrange(until.year, until.month)[1]:
                days &= ~Q(date_key=month_key)
            if (until.month, until.day) != (12, 31):
                days &= ~Q(date_key=year_key)
        return days

    def _involved(self) -> Q:
        types = {c.key: c.values[0] for c in DIMENSIONS["vessel-type"].categories()}
        if unknown := [key for key in self.involving if key not in types and key != UNKNOWN]:
            raise _no_such(_("Vessel type"), unknown[0], [*types, UNKNOWN])
        vessels = InvolvedVessel.objects.values("accident")
        wanted = Q(vessel_type__in=[types[key] for key in self.involving if key in types])
        if UNKNOWN not in self.involving:
            return Q(pk__in=vessels.filter(wanted))
        has_no_vessel = ~Q(Exists(vessels.filter(accident=OuterRef("pk"))))
        return Q(pk__in=vessels.filter(wanted | Q(vessel_type=None))) | has_no_vessel

    def _causes(self) -> list[Cause]:
        causes = {cause.code: cause for cause in Cause.objects.all()}
        if unknown := [code for code in self.causes if code not in causes]:
            raise _no_such(_("Cause"), unknown[0], sorted(causes))
        return [causes[code] for code in self.causes]


def _in_categories(
    accidents: QuerySet[Accident], dimension: Dimension, chosen: Sequence[str]
) -> QuerySet[Accident]:
    keys = [key for key in chosen if key != UNKNOWN]
    alias = f"in_{dimension.key.replace('-', '_')}"
    is_unknown = Q((f"{alias}__isnull", True))
    if dimension.category_named:  # a year or a stretch needs no record to be asked for
        values = {key: dimension.category_named(key).values for key in keys}
    else:
        values = {category.key: category.values for category in dimension.categories()}
        is_unknown |= ~Q((f"{alias}__in", [value for group in values.values() for value in group]))
    if unknown := [key for key in keys if key not in values]:
        raise _no_such(str(dimension.label), unknown[0], [*values, UNKNOWN])
    wanted = Q((f"{alias}__in", [value for key in keys for value in values[key]]))
    if UNKNOWN in chosen:
        wanted |= is_unknown
    return dimension.joined(accidents).alias(**{alias: dimension.expression}).filter(wanted)


def _no_such(what: str, key: str, known: list[str]) -> ValidationError:
    more = ", …" if len(known) > MOST_LISTED else ""
    return ValidationError(
        _("%(what)s “%(key)s” is not known; choose from %(known)s.")
        % {"what": what, "key": key, "known": ", ".join(known[:MOST_LISTED]) + more}
    )
