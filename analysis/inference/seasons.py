"""Whether some seasons have more accidents than their length explains."""

import calendar
from collections import Counter
from dataclasses import dataclass

from django.utils.translation import gettext as _

from accidents.dimensions import SEASONS
from analysis.blocks import format_number
from analysis.inference.mathematics import SIGNIFICANCE, uneven_p_value
from analysis.inference.results import Untested, limited
from analysis.inference.timeline import Timeline

FEWEST_EXPECTED = 5  # below this the chi-squared approximation is poor


@dataclass(frozen=True)
class Season:
    key: str
    label: str
    observed: int
    #: If every day were as likely as any other.
    expected: float


@dataclass(frozen=True)
class Seasonality:
    seasons: list[Season]
    p_value: float
    #: The years that were tested, if they are only some of the period's.
    only_in: str = ""

    @property
    def is_seasonal(self) -> bool:
        return self.p_value < SIGNIFICANCE

    @property
    def peak(self) -> Season:
        """The season with the most accidents a day."""
        return max(self.seasons, key=lambda season: season.observed / season.expected)

    @property
    def sentence(self) -> str:
        return limited(self._finding, self.only_in)

    @property
    def _finding(self) -> str:
        if not self.is_seasonal:
            return _("Allowing for their lengths, the seasons differ no more than by chance.")
        return _(
            "The seasons differ by more than chance. %(season)s has the most accidents a day: "
            "%(observed)s in all, where its length would explain %(expected)s."
        ) % {
            "season": self.peak.label,
            "observed": format_number(self.peak.observed),
            "expected": format_number(self.peak.expected),
        }


def seasonality(timeline: Timeline) -> Seasonality | Untested:
    if timeline.refusal:
        return Untested(timeline.refusal)
    if {"season", "month"} & set(timeline.selection.filters):
        return Untested(_("The seasons are not compared when only some months are selected."))
    accidents: Counter[int] = Counter()
    for group in timeline.covered_groups():
        if group["m"]:
            accidents[group["m"]] += group["n"]
    days = _days_covered(timeline)
    per_day = accidents.total() / days.total()
    seasons = [
        Season(key, str(label), sum(accidents[month] for month in months), per_day * length)
        for key, (label, months) in SEASONS.items()
        if (length := sum(days[month] for month in months))
    ]
    expected = [season.expected for season in seasons]
    if len(seasons) < 2 or min(expected) < FEWEST_EXPECTED:
        return Untested(_("There are too few dated accidents to tell whether the seasons differ."))
    p_value = uneven_p_value([season.observed for season in seasons], expected)
    return Seasonality(seasons, p_value, timeline.only_in)


def _days_covered(timeline: Timeline) -> Counter[int]:
    """By month of the year, up to and including today."""
    days: Counter[int] = Counter()
    for year in timeline.years:
        for start in timeline.months_of(year.year) if year.sources else []:
            elapsed = max(0, (timeline.today - start).days + 1)
            days[start.month] += min(elapsed, calendar.monthrange(start.year, start.month)[1])
    return days
