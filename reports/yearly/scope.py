"""What a report is about, and the figures that several of its sections share."""

import datetime
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from django.core.exceptions import ValidationError
from django.utils import timezone
from django.utils.translation import gettext as _

from accidents.dimensions import DIMENSIONS, FISCAL_START_MONTH, UNKNOWN
from accidents.models import Source
from accidents.selection import Selection
from analysis import statistics
from analysis.blocks import Block
from analysis.inference import Timeline
from reports.extent import Extent
from reports.wording import dates_in_words, filters_in_words, local_moment, period_name
from reports.yearly.tallies import Tally

REPORTED = [key for key in DIMENSIONS if key not in {"year", "fiscal-year"}]


#: With fewer accidents than this, each is described, and there are no tables or shares of them.
FEWEST_FOR_TABLES = 3


@dataclass(frozen=True)
class Section:
    """One with no blocks has nothing to say, and is only named."""

    blocks: Sequence[Block] = ()
    #: Its sentences for the summary.
    findings: Sequence[str] = ()
    #: The figures that an edition keeps, so that a revision can say which of them moved.
    tallies: Sequence[Tally] = ()
    #: Each statistical test that it made: the question and the p-value.
    tests: Sequence[tuple[str, float]] = ()
    #: Sources that it draws on beyond the period and the years before it.
    borrowed: Sequence[Source] = ()
    #: What it has no room for, which goes to the annex of full tables.
    details: Sequence[Block] = ()


class Scope:
    def __init__(
        self,
        selection: Selection,
        extent: str = Extent.STANDARD,
        read_at: datetime.datetime | None = None,
    ) -> None:
        if selection.first_year is None or selection.last_year is None:
            raise ValidationError(_("A report needs a first and a last year."))
        self.first_day, self.last_day = days_of(selection)
        self.selection, self.extent = selection, extent
        self.first_year, self.last_year = selection.first_year, selection.last_year
        self.survey = statistics.survey(selection, REPORTED)
        self.by, self.total = self.survey.by, self.survey.total
        self.provenance = self.survey.provenance
        if read_at:
            self.provenance = replace(self.provenance, read_at=timezone.localtime(read_at))
        self.timeline = Timeline(selection, self.survey)
        self.accidents = selection.accidents(self.timeline.basis).order_by()

    @property
    def has_few(self) -> bool:
        return self.total.accidents < FEWEST_FOR_TABLES

    def is_recorded(self, by: str) -> bool:
        """Whether any of the accidents has a value of the dimension."""
        return self.by[by][UNKNOWN].accidents < self.total.accidents

    @property
    def period(self) -> str:
        return period_name(self.selection)

    @property
    def dates(self) -> str:
        return dates_in_words(self.first_day, self.last_day)

    @property
    def read_at(self) -> str:
        return local_moment(self.provenance.read_at)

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


def days_of(selection: Selection) -> tuple[datetime.date, datetime.date]:
    """The first and the last day of a selection that has both of its years."""
    month = FISCAL_START_MONTH if selection.fiscal else 1
    first = datetime.date(selection.first_year or 0, month, 1)
    last = datetime.date((selection.last_year or 0) + 1, month, 1) - datetime.timedelta(days=1)
    first, last = max(first, selection.since or first), min(last, selection.until or last)
    if first > last:
        raise ValidationError(_("The first and last day must lie in the years of the report."))
    return first, last
