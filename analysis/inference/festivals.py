"""Whether the days around Eid have more accidents than other days."""

import datetime
from collections import Counter
from dataclasses import dataclass

from django.utils.translation import gettext as _

from accidents.dimensions import UNKNOWN
from accidents.festivals.calendar import OTHER_DAYS, EidCalendar
from analysis.blocks import format_number
from analysis.inference.mathematics import binomial_tail
from analysis.inference.rates import Rate
from analysis.inference.results import Untested, Verdict, limited
from analysis.inference.timeline import Timeline
from analysis.statistics import Survey

FEWEST_ACCIDENTS = 10


@dataclass(frozen=True)
class Days:
    """The days around one of the Eids, or all other days."""

    key: str
    label: str
    days: int
    per_100_days: Rate


@dataclass(frozen=True)
class FestivalRates:
    rows: list[Days]
    #: Both Eids together, and the other days, in accidents per 100 days.
    around: Rate
    other: Rate
    p_value: float
    #: The years that were tested, if they are only some of the period's.
    only_in: str = ""

    @property
    def verdict(self) -> Verdict:
        return Verdict.of(self.around.value - self.other.value, self.p_value)

    @property
    def sentence(self) -> str:
        figures = _(
            "There were %(around)s accidents per 100 days around Eid, and %(other)s on other days."
        ) % {name: format_number(getattr(self, name).value, ",.1f") for name in ("around", "other")}
        verdict = _("Chance is unlikely to explain the difference.")
        if self.verdict == Verdict.CHANCE:
            verdict = _("Chance could explain the difference.")
        return limited(f"{figures} {verdict}", self.only_in)


def festival_rates(timeline: Timeline, survey: Survey | None = None) -> FestivalRates | Untested:
    """Given their sum, the accidents around Eid are binomial in those days' share of all days."""
    if timeline.refusal:
        return Untested(timeline.refusal)
    if {"season", "month", "festival"} & set(timeline.selection.filters):
        return Untested(_("Eid is not compared with other days when only some days are selected."))
    days = _days_covered(timeline)
    rows = [
        Days(row.key, row.label, days[row.key], Rate.of(row.counts.accidents, days[row.key] / 100))
        for row in timeline.covered_breakdown("festival", survey).rows
        if row.key != UNKNOWN and days[row.key]
    ]
    total = sum(row.per_100_days.count for row in rows)
    if len(rows) < 2 or rows[-1].key != OTHER_DAYS or total < FEWEST_ACCIDENTS:
        return Untested(_("There are too few dated accidents to compare Eid with other days."))
    other, eid_days = rows[-1].per_100_days, sum(row.days for row in rows[:-1])
    count, share = total - other.count, eid_days / (eid_days + days[OTHER_DAYS])
    tails = binomial_tail(count, total, share), binomial_tail(other.count, total, 1 - share)
    around = Rate.of(count, eid_days / 100)
    return FestivalRates(rows, around, other, min(1.0, 2 * min(tails)), timeline.only_in)


def _days_covered(timeline: Timeline) -> Counter[str | None]:
    """Up to and including today."""
    calendar, day = EidCalendar.read(), datetime.timedelta(days=1)
    days: Counter[str | None] = Counter()
    for year in timeline.years:
        if year.sources:
            start, end = (timeline.months_of(year.year + later)[0] for later in (0, 1))
            length = (min(end, timeline.today + day) - start).days
            days.update(calendar.key_of(start + n * day) for n in range(length))
    return days
