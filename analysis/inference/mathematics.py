"""Intervals and tests for counts. docs/statistics.md gives the reasons for each choice."""

import math
import statistics
from collections.abc import Sequence
from dataclasses import dataclass
from importlib import import_module
from typing import Any

SIGNIFICANCE = 0.05
_TAIL = SIGNIFICANCE / 2
_STEEPEST = 5.0  # a yearly factor of 150: beyond this the slope has no finite estimate
_BISECTIONS = 50


def _special() -> Any:
    # Loaded on first use, and it loads in a fraction of the time of scipy.stats.
    return import_module("scipy.special")


def poisson_interval(count: int) -> tuple[float, float]:
    """Garwood's exact 95% interval for the mean behind a count."""
    low = _special().gammaincinv(count, _TAIL) if count else 0.0
    return float(low), float(_special().gammaincinv(count + 1, 1 - _TAIL))


def binomial_tail(count: int, trials: int, share: float) -> float:
    """The probability of `count` or more."""
    return float(_special().betainc(count, trials - count + 1, share)) if count else 1.0


def change_p_value(count: int, earlier: Sequence[int]) -> float:
    """Whether one year's count differs from earlier years', two-sided.

    Given their sum, the count is binomial. If the earlier years scatter more than Poisson counts
    do, the year must also lie outside their prediction interval.
    """
    years, before = len(earlier), sum(earlier)
    trials, share = count + before, 1 / (years + 1)
    tails = binomial_tail(count, trials, share), binomial_tail(before, trials, 1 - share)
    exact = min(1.0, 2 * min(tails))
    mean = before / years
    if years < 3 or (variance := statistics.variance(earlier)) <= mean:
        return exact
    return max(exact, _t_p_value((count - mean) / math.sqrt(variance * (1 + 1 / years)), years - 1))


@dataclass(frozen=True)
class Fit:
    """A slope of the logarithm of the mean, a year, with its 95% interval."""

    slope: float
    low: float
    high: float
    p_value: float
    dispersion: float
    fitted: dict[int, float]


def fit_trend(runs: Sequence[dict[int, int]]) -> Fit | None:
    """Quasi-Poisson regression of counts on years, with one slope and a level for each run.

    The dispersion is Pearson's, and never below 1. None if there is no finite slope.
    """
    runs = [run for run in runs if len(run) > 1 and any(run.values())]
    freedom = sum(len(run) - 1 for run in runs) - 1
    if freedom < 1 or any(all(_only_in(run, end(run)) for run in runs) for end in (min, max)):
        return None
    counts = {year: count for run in runs for year, count in run.items()}
    start = min(counts)
    # With each level at its best value, the score falls steadily as the slope grows.
    low, high = -_STEEPEST, _STEEPEST
    for _ in range(_BISECTIONS):
        slope = (low + high) / 2
        fitted = {year: mean for run in runs for year, mean in _means(run, slope).items()}
        score = sum((year - start) * (counts[year] - fitted[year]) for year in counts)
        low, high = (slope, high) if score > 0 else (low, slope)
    pearson = sum((counts[year] - mean) ** 2 / mean for year, mean in fitted.items() if mean)
    dispersion = max(1.0, pearson / freedom)
    error = math.sqrt(dispersion / sum(_information(_means(run, slope)) for run in runs))
    margin = float(_special().stdtrit(freedom, 1 - _TAIL)) * error
    p_value = _t_p_value(slope / error, freedom)
    return Fit(slope, slope - margin, slope + margin, p_value, dispersion, fitted)


def uneven_p_value(observed: Sequence[int], expected: Sequence[float]) -> float:
    """Pearson's chi-squared test of counts against expected counts with the same sum."""
    statistic = sum((o - e) ** 2 / e for o, e in zip(observed, expected, strict=True))
    return float(_special().chdtrc(len(observed) - 1, statistic))


def holm(p_values: Sequence[float]) -> list[float]:
    """Adjust for making all these tests at once, so that 5% is the risk of any false finding."""
    adjusted = [1.0] * len(p_values)
    highest = 0.0
    for rank, index in enumerate(sorted(range(len(p_values)), key=p_values.__getitem__)):
        highest = max(highest, (len(p_values) - rank) * p_values[index])
        adjusted[index] = min(1.0, highest)
    return adjusted


def _t_p_value(statistic: float, freedom: int) -> float:
    return float(2 * _special().stdtr(freedom, -abs(statistic)))


def _only_in(run: dict[int, int], year: int) -> bool:
    return run[year] == sum(run.values())


def _means(run: dict[int, int], slope: float) -> dict[int, float]:
    peak = max(run) if slope > 0 else min(run)  # measured from here, no weight overflows
    weights = {year: math.exp(slope * (year - peak)) for year in run}
    scale = sum(run.values()) / sum(weights.values())
    return {year: weight * scale for year, weight in weights.items()}


def _information(means: dict[int, float]) -> float:
    centre = sum(year * mean for year, mean in means.items()) / sum(means.values())
    return sum(mean * (year - centre) ** 2 for year, mean in means.items())
