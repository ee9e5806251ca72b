"""Whether the number of accidents has changed by more than chance explains."""

import math
from collections import defaultdict
from dataclasses import dataclass

from django.utils.translation import gettext as _

from analysis.blocks import format_number
from analysis.inference.mathematics import change_p_value, fit_trend
from analysis.inference.results import Untested, Verdict
from analysis.inference.timeline import Timeline, Year, span

BASELINE_YEARS = 10
FEWEST_BASELINE_YEARS = 3
FEWEST_TREND_YEARS = 5
FEWEST_TREND_ACCIDENTS = 10


@dataclass(frozen=True)
class Comparison:
    """One year's accidents against the mean of earlier years."""

    year: Year
    earlier: list[Year]
    count: int
    mean: float
    #: None when other sources counted the earlier years: compilers differ more than years do.
    p_value: float | None

    @property
    def change(self) -> float | None:
        """As a share of the mean."""
        return self.count / self.mean - 1 if self.mean else None

    @property
    def verdict(self) -> Verdict:
        if self.p_value is None:
            return Verdict.UNTESTED
        return Verdict.of(self.count - self.mean, self.p_value)

    @property
    def sentence(self) -> str:
        if len(self.earlier) == 1:
            figures = _(
                "The number of accidents was %(count)s in %(year)s and %(mean)s in %(span)s."
            )
        else:
            figures = _(
                "The number of accidents was %(count)s in %(year)s. "
                "The yearly mean for %(span)s was %(mean)s."
            )
        figures %= {
            "count": format_number(self.count),
            "year": self.year.label,
            "mean": format_number(self.mean, ",d" if len(self.earlier) == 1 else ",.1f"),
            "span": span(self.earlier),
        }
        verdicts = {
            Verdict.RISE: _("This is a rise: chance is unlikely to explain it."),
            Verdict.FALL: _("This is a fall: chance is unlikely to explain it."),
            Verdict.CHANCE: _("Chance could explain the difference."),
            Verdict.UNTESTED: _("The years have different sources, so they cannot be compared."),
        }
        is_same = self.count == self.mean and self.p_value is not None
        return figures if is_same else f"{figures} {verdicts[self.verdict]}"


@dataclass(frozen=True)
class Trend:
    """`change_per_year` and its 95% limits are shares: 0.05 is 5% more each year."""

    first: Year
    last: Year
    change_per_year: float
    low: float
    high: float
    p_value: float
    dispersion: float
    fitted: dict[int, float]

    @property
    def verdict(self) -> Verdict:
        return Verdict.of(self.change_per_year, self.p_value)

    @property
    def sentence(self) -> str:
        sentences = {
            Verdict.RISE: _("Over %(span)s accidents rose by %(change)s a year (%(limits)s)."),
            Verdict.FALL: _("Over %(span)s accidents fell by %(change)s a year (%(limits)s)."),
            Verdict.CHANCE: _("The figures for %(span)s show no clear trend."),
        }
        low, high = (
            (-self.high, -self.low) if self.verdict == Verdict.FALL else (self.low, self.high)
        )
        limits = {"low": format_number(low, ".1%"), "high": format_number(high, ".1%")}
        return sentences[self.verdict] % {
            "span": span([self.first, self.last]),
            "change": format_number(abs(self.change_per_year), ".1%"),
            "limits": _("95%% interval %(low)s to %(high)s") % limits,
        }


def against_last_year(timeline: Timeline) -> Comparison | Untested:
    lacking = _("No full count of the year before exists to compare with.")
    return _compare(timeline, years_back=1, fewest=1, lacking=lacking)


def against_mean(timeline: Timeline) -> Comparison | Untested:
    """Against those of the ten years before that were counted in full."""
    lacking = _("Too few of the ten years before were counted in full to give a mean.")
    return _compare(timeline, BASELINE_YEARS, FEWEST_BASELINE_YEARS, lacking)


def trend(timeline: Timeline) -> Trend | Untested:
    """Over the period or, if it is too short for a trend, over the ten years to its end."""
    if timeline.refusal:
        return Untested(timeline.refusal)
    years = timeline.years
    if len(years) < FEWEST_TREND_YEARS:
        years = _years_before(timeline, years[-1].year + 1, BASELINE_YEARS)
    # Each set of sources has a level of its own, so that a new compiler is not taken for a trend.
    runs: dict[frozenset[int], dict[int, int]] = defaultdict(dict)
    for year in years:
        if year.complete:
            runs[year.sources][year.year] = year.complete.accidents
    fit = fit_trend(list(runs.values()))
    if (
        fit is None
        or len(fit.fitted) < FEWEST_TREND_YEARS
        or round(sum(fit.fitted.values())) < FEWEST_TREND_ACCIDENTS
    ):
        return Untested(
            _("A trend needs ten accidents or more, spread over at least five fully counted years.")
        )
    change, low, high = map(math.expm1, (fit.slope, fit.low, fit.high))
    first, last = timeline.year(min(fit.fitted)), timeline.year(max(fit.fitted))
    return Trend(first, last, change, low, high, fit.p_value, fit.dispersion, fit.fitted)


def _compare(
    timeline: Timeline, years_back: int, fewest: int, lacking: str
) -> Comparison | Untested:
    """Compare the last year of the period that was counted in full."""
    if timeline.refusal:
        return Untested(timeline.refusal)
    if not timeline.complete_years:
        return Untested(_("The year is not over, so it is not compared with earlier years."))
    year = timeline.complete_years[-1]
    earlier = [y for y in _years_before(timeline, year.year, years_back) if y.complete]
    alike = [y for y in earlier if y.sources == year.sources]
    is_testable = len(alike) >= fewest
    if is_testable:
        earlier = alike
    if len(earlier) < fewest:
        return Untested(lacking)
    count, *counts = (y.complete.accidents for y in [year, *earlier] if y.complete)
    p_value = change_p_value(count, counts) if is_testable else None
    return Comparison(year, earlier, count, sum(counts) / len(counts), p_value)


def _years_before(timeline: Timeline, year: int, number: int) -> list[Year]:
    return [timeline.year(earlier) for earlier in range(year - number, year)]
