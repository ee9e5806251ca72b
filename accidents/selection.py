"""Which accidents are meant. Page, API, command, export and PDF all say it with a `Selection`."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Self

from django.core.exceptions import ValidationError
from django.db.models import Q, QuerySet
from django.http import QueryDict
from django.utils.translation import gettext as _

from accidents.dimensions import DIMENSIONS, FISCAL_START_MONTH, UNKNOWN, Dimension, fiscal_key
from accidents.models import Accident, AccidentCause, Cause, Source
from accidents.text import ascii_digits

FIRST_YEAR, LAST_YEAR = 1800, 2200


def parse_year(text: str) -> int:
    digits = ascii_digits(text.strip())
    if not (digits.isascii() and digits.isdigit() and len(digits) == 4) or not (
        FIRST_YEAR <= int(digits) <= LAST_YEAR
    ):
        raise ValidationError(
            _("“%(text)s” is not a year between %(first)d and %(last)d.")
            % {"text": text, "first": FIRST_YEAR, "last": LAST_YEAR}
        )
    return int(digits)


@dataclass(frozen=True)
class Selection:
    """Bad values raise `ValidationError`: years on creation, other keys when first used."""

    #: Source keys. Empty means the sources that are counted by default.
    sources: Sequence[str] = ()
    first_year: int | None = None
    last_year: int | None = None
    #: Read the years as July-June years, each named by the year it starts in.
    fiscal: bool = False
    #: Dimension key to the category keys wanted, such as {"season": ["monsoon", "unknown"]}.
    filters: Mapping[str, Sequence[str]] = field(default_factory=dict)
    #: Cause codes, of which an accident must have at least one.
    causes: Sequence[str] = ()

    def __post_init__(self) -> None:
        if self.first_year and self.last_year and self.first_year > self.last_year:
            raise ValidationError(_("The first year cannot come after the last."))
        if unknown := sorted(set(self.filters) - set(DIMENSIONS)):
            raise _no_such(_("Filter"), unknown[0], list(DIMENSIONS))

    @classmethod
    def from_query(cls, query: QueryDict) -> Self:
        """Read `?source=press&from=2020&to=2021&fiscal=1&type=fire&cause=FMM`; ignore the rest."""

        def values(name: str) -> list[str]:
            return [value for value in query.getlist(name) if value]

        first, last = (
            parse_year(given[-1]) if given else None for given in map(values, ["from", "to"])
        )
        return cls(
            sources=values("source"),
            first_year=first,
            last_year=last,
            fiscal=query.get("fiscal", "").lower() not in ("", "0", "false"),
            filters={key: chosen for key in DIMENSIONS if (chosen := values(key))},
            causes=values("cause"),
        )

    def to_query(self) -> QueryDict:
        query = QueryDict(mutable=True)
        single = {"from": self.first_year, "to": self.last_year, "fiscal": int(self.fiscal)}
        query.update({name: str(value) for name, value in single.items() if value})
        for name, values in {"source": self.sources, **self.filters, "cause": self.causes}.items():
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

    def accidents(self) -> QuerySet[Accident]:
        """The selected accidents that count: accepted, and not merged into another."""
        return self.apply(Accident.objects.counted())

    def apply(self, accidents: QuerySet[Accident]) -> QuerySet[Accident]:
        return self.apply_filters(accidents.filter(source__in=self.chosen_sources()))

    def apply_filters(self, accidents: QuerySet[Accident]) -> QuerySet[Accident]:
        """All but the choice of sources."""
        accidents = accidents.filter(self._period())
        for key, chosen in self.filters.items():
            accidents = _in_categories(accidents, DIMENSIONS[key], chosen)
        if self.causes:
            coded = AccidentCause.objects.filter(cause__in=self._causes())
            accidents = accidents.filter(pk__in=coded.values("accident"))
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

    def _causes(self) -> list[Cause]:
        causes = {cause.code: cause for cause in Cause.objects.all()}
        if unknown := [code for code in self.causes if code not in causes]:
            raise _no_such(_("Cause"), unknown[0], sorted(causes))
        return [causes[code] for code in self.causes]


def _in_categories(
    accidents: QuerySet[Accident], dimension: Dimension, chosen: Sequence[str]
) -> QuerySet[Accident]:
    values = {category.key: category.values for category in dimension.categories()}
    if dimension.key == "year":
        values |= {key: [parse_year(key)] for key in chosen if key != UNKNOWN}
    if unknown := [key for key in chosen if key not in values and key != UNKNOWN]:
        raise _no_such(str(dimension.label), unknown[0], [*values, UNKNOWN])
    alias = f"in_{dimension.key.replace('-', '_')}"
    wanted = Q((f"{alias}__in", [value for key in chosen for value in values.get(key, [])]))
    if UNKNOWN in chosen:
        known = [value for group in values.values() for value in group]
        wanted |= Q((f"{alias}__isnull", True)) | ~Q((f"{alias}__in", known))
    return dimension.joined(accidents).alias(**{alias: dimension.expression}).filter(wanted)


def _no_such(what: str, key: str, known: list[str]) -> ValidationError:
    return ValidationError(
        _("%(what)s “%(key)s” is not known; choose from %(known)s.")
        % {"what": what, "key": key, "known": ", ".join(known)}
    )
