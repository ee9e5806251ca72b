"""What a report is about, and the figures that several of its sections share."""

import datetime
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from accidents.dimensions import DIMENSIONS, FISCAL_START_MONTH, NOT_RECORDED, UNKNOWN
from accidents.models import Cause, Source
from accidents.selection import Selection
from analysis import statistics
from analysis.blocks import Block, Paragraph, local_digits
from analysis.inference import Timeline
from reports.wording import fill, local_date, period_name
from reports.yearly.tallies import Tally

REPORTED = [key for key in DIMENSIONS if key not in {"year", "fiscal-year"}]


@dataclass(frozen=True)
class Section:
    title: str
    blocks: Sequence[Block]
    #: Its sentences for the page of main findings.
    findings: Sequence[str] = ()
    #: The figures that an edition keeps, so that a revision can say which of them moved.
    tallies: Sequence[Tally] = ()
    #: Each statistical test that it made: the question and the p-value.
    tests: Sequence[tuple[str, float]] = ()
    #: Sources that it draws on beyond the period and the years before it.
    borrowed: Sequence[Source] = ()


class Scope:
    def __init__(self, selection: Selection) -> None:
        if selection.first_year is None or selection.last_year is None:
            raise ValidationError(_("A report needs a first and a last year."))
        self.selection = selection
        self.first_year, self.last_year = selection.first_year, selection.last_year
        survey = statistics.survey(selection, REPORTED)
        self.by, self.total, self.provenance = survey.by, survey.total, survey.provenance
        self.timeline = Timeline(selection)

    def empty(self, title: str) -> Section:
        """What a section shrinks to when there is no accident for it to describe."""
        return Section(title, [Paragraph(_("No accident is recorded for this period."))])

    @property
    def period(self) -> str:
        return period_name(self.selection)

    @property
    def last_day(self) -> datetime.date:
        return self._first_day(self.last_year + 1) - datetime.timedelta(days=1)

    @property
    def dates(self) -> str:
        first, last = local_date(self._first_day(self.first_year)), local_date(self.last_day)
        return fill(_("%(first)s to %(last)s"), first=first, last=last)

    @property
    def read_at(self) -> str:
        moment = self.provenance.read_at
        time = local_digits(f"{moment:%H:%M}")
        return fill(_("%(date)s, %(time)s Bangladesh time"), date=local_date(moment), time=time)

    @cached_property
    def filters(self) -> str:
        return filters_in_words(self.selection)

    @property
    def to_date(self) -> Selection:
        """The period with all the years before it, on which comparisons and trees draw."""
        return replace(self.selection, first_year=None)

    @cached_property
    def doubtful_sources(self) -> list[Source]:
        """Those that are synthetic or unverified. Earlier years count, as the report shows them."""
        records = self.to_date.accidents()
        return [
            source
            for source, _count in self.provenance.sources
            if source.is_synthetic
            or (not source.is_verified and records.filter(source=source).exists())
        ]

    def _first_day(self, year: int) -> datetime.date:
        return datetime.date(year, FISCAL_START_MONTH if self.selection.fiscal else 1, 1)


def filters_in_words(selection: Selection) -> str:
    parts = []
    for key, chosen in selection.filters.items():
        labels = {c.key: c.label for c in DIMENSIONS[key].categories()} | {UNKNOWN: NOT_RECORDED}
        names = ", ".join(local_digits(str(labels.get(name, name))) for name in chosen)
        parts.append(f"{DIMENSIONS[key].label}: {names}")
    if selection.causes:
        names = ", ".join(map(str, Cause.objects.filter(code__in=selection.causes)))
        parts.append(fill(_("Cause: %(names)s"), names=names))
    return "; ".join(parts)
