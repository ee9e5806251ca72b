"""Which sources' accidents count, and for which years that count is complete.

Two sources often hold the same accident. So unless the user names the sources, a selection (the
press list) and a source of one type (the nine groundings) are not counted in a year for which a
source of all types is complete. This is decided here and nowhere else.
"""

from collections import defaultdict
from collections.abc import Collection, Sequence
from functools import cached_property
from typing import Any

from django.db.models import Case, F, IntegerField, Max, Q, When
from django.db.models.expressions import Combinable
from django.utils import timezone

from accidents.choices import Status
from accidents.models import Accident, Source


def holds_every_kind(source: Source) -> bool:
    return not source.is_selection and not source.covers_type


def stated_years(source: Source) -> range:
    """The years that somebody has stated for the source. Having a record in one proves nothing.

    With no last year, the department's own register runs to today. An imported file stops at its
    last row: after that, no record means that nobody sent a newer file.
    """
    if not source.first_year:
        return range(0)
    last = timezone.localdate().year
    if source.last_year:
        last = min(last, source.last_year)
    elif source.slug != Source.DEPARTMENT:
        records = Accident.objects.filter(source=source, status=Status.ACCEPTED)
        last = min(last, records.aggregate(year=Max("year"))["year"] or 0)
    return range(source.first_year, last + 1)


class Basis:
    """Get one from `Selection.basis()`. It knows nothing of the selection's period or filters."""

    def __init__(self, sources: Sequence[Source], *, are_named: bool) -> None:
        self.sources = list(sources)
        self.are_named = are_named
        #: The years for which each source is complete, in the types that it covers.
        self.complete_years = {
            source: range(0) if source.is_selection else stated_years(source) for source in sources
        }
        self._by_key = {source.pk: source for source in sources}
        whole = [years for s, years in self.complete_years.items() if holds_every_kind(s)]
        #: The years in which the selections and the sources of one type are not counted.
        self.reserved_years = frozenset(() if are_named else set().union(*whole))

    @property
    def counted(self) -> Q:
        """Of the accepted accidents that are not merged into another, those that count."""
        condition = Q(source__in=self.sources)
        kept = [pk for pks, _homes in self._credits.values() for pk in pks]
        homes = {home for _pks, homes in self._credits.values() for home in homes}
        if outranked := self._outranked:
            condition &= ~outranked
        if kept:
            # The first half lets the database start from the index by source.
            return Q(source__in=sorted({*self._by_key, *homes})) & (condition | Q(pk__in=kept))
        return condition

    @property
    def left_out(self) -> Q | None:
        """Those that are known only from a source that gave way. None if no source did."""
        return self._outranked & ~self.counted if self._outranked else None

    @property
    def credited_source(self) -> Combinable:
        """The one source under which each counted accident is counted."""
        cases = [When(pk__in=pks, then=source) for source, (pks, _homes) in self._credits.items()]
        if not cases:
            return F("source")
        return Case(*cases, default=F("source"), output_field=IntegerField())

    @cached_property
    def _outranked(self) -> Q:
        partial = [source for source in self.sources if not holds_every_kind(source)]
        if not (partial and self.reserved_years):
            return Q()
        return Q(source__in=partial) & within_years(self.reserved_years)

    @cached_property
    def _credits(self) -> dict[int, tuple[list[int], set[int]]]:
        """The merged accidents that count through a duplicate, and not through the kept record.

        By the duplicate's source: the keys of the kept records, and of the sources that hold them.
        """
        merged = Accident.objects.filter(merged_into__isnull=False).order_by()
        # The few merged rows are judged here: a condition on source would choose the wrong index.
        rows = merged.values_list(
            "pk", "source", "status", "merged_into", "merged_into__source", "merged_into__year"
        )
        records: dict[int, list[Any]] = {pk: rest for pk, *rest in rows}
        best: dict[int, tuple[int, int, int]] = {}
        for source, status, kept, home, year in records.values():
            while kept in records:  # the kept record was itself merged later
                _source, _status, kept, home, year = records[kept]
            claim = self._claim(source, year) if status == Status.ACCEPTED else 0
            if claim > self._claim(home, year):
                best[kept] = max(best.get(kept, (0, 0, 0)), (claim, source, home))
        credited: dict[int, tuple[list[int], set[int]]] = defaultdict(lambda: ([], set()))
        for kept, (_claim, source, home) in sorted(best.items()):
            credited[source][0].append(kept)
            credited[source][1].add(home)
        return credited

    def _claim(self, source_key: int, year: int) -> int:
        """How strong a claim the source has to an accident of the year. 0 is none."""
        if (source := self._by_key.get(source_key)) is None:
            return 0
        is_complete = year in self.complete_years[source]
        if holds_every_kind(source):
            return 4 if is_complete else 2
        return 0 if year in self.reserved_years else 3 if is_complete else 1


def runs_of(years: Collection[int]) -> list[tuple[int, int]]:
    """The first and last year of each unbroken run."""
    firsts = sorted(year for year in years if year - 1 not in years)
    return list(zip(firsts, sorted(year for year in years if year + 1 not in years), strict=True))


def within_years(years: Collection[int]) -> Q:
    """Calendar years. There must be at least one."""
    return Q(*(Q(year__range=run) for run in runs_of(years)), _connector=Q.OR)
