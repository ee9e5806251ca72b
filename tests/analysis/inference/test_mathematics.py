"""Each formula against a printed table, or scipy.stats and NumPy doing it another way."""

import numpy as np
import pytest
from scipy import stats

from analysis.inference import mathematics


@pytest.mark.parametrize(
    ("count", "limits"), [(0, (0, 3.689)), (1, (0.0253, 5.572)), (10, (4.795, 18.390))]
)
def test_the_poisson_interval_is_garwoods(count, limits):
    assert mathematics.poisson_interval(count) == pytest.approx(limits, abs=5e-4)


def test_each_poisson_limit_leaves_its_tail():
    low, high = mathematics.poisson_interval(366)
    assert (stats.poisson.sf(365, low), stats.poisson.cdf(366, high)) == pytest.approx((0.025,) * 2)


@pytest.mark.parametrize(("count", "earlier"), [(20, 10), (10, 20), (0, 6), (7, 7), (3, 0)])
def test_two_years_are_compared_by_the_exact_binomial_test(count, earlier):
    expected = stats.binomtest(count, count + earlier).pvalue
    assert mathematics.change_p_value(count, [earlier]) == pytest.approx(expected)


def test_a_year_is_judged_against_the_scatter_of_the_years_before():
    steady, wild = [20, 21, 19, 20, 20], [5, 40, 10, 35, 10]
    assert mathematics.change_p_value(35, steady) == pytest.approx(
        2 * stats.binom.sf(34, 135, 1 / 6)
    )
    assert mathematics.change_p_value(35, wild) == pytest.approx(stats.ttest_ind([35], wild).pvalue)


def reweighted_least_squares(design, counts):
    """The textbook fit of a log-linear model: its last coefficient, error and dispersion."""
    means = counts + 0.5
    for _ in range(50):
        information = design.T @ (design * means[:, None])
        working = np.log(means) + (counts - means) / means
        coefficients = np.linalg.solve(information, design.T @ (means * working))
        means = np.exp(design @ coefficients)
    freedom = len(counts) - design.shape[1]
    dispersion = max(1, ((counts - means) ** 2 / means).sum() / freedom)
    error = np.sqrt(dispersion * np.linalg.inv(information)[-1, -1])
    return coefficients[-1], error, dispersion, freedom


@pytest.mark.parametrize(
    "runs",
    [
        [[10, 11, 13, 14, 17, 19, 20]],
        [[40, 5, 62, 11, 30, 0, 25, 9]],
        [[26, 22, 25, 19], [820, 700, 790, 650, 610]],
    ],
)
def test_the_trend_is_the_quasi_poisson_regression(runs):
    counts = np.concatenate(runs).astype(float)
    levels = np.repeat(np.eye(len(runs)), [len(run) for run in runs], axis=0)
    design = np.column_stack([levels, np.arange(len(counts))])
    slope, error, dispersion, freedom = reweighted_least_squares(design, counts)
    years = iter(range(2000, 2100))
    fit = mathematics.fit_trend([{next(years): count for count in run} for run in runs])
    assert (fit.slope, fit.dispersion) == pytest.approx((slope, dispersion))
    assert (fit.low, fit.high) == pytest.approx(stats.t.interval(0.95, freedom, slope, error))
    assert fit.p_value == pytest.approx(2 * stats.t.sf(abs(slope / error), freedom))


def test_overdispersed_years_without_a_trend_seldom_show_one():
    series = np.random.default_rng(1).negative_binomial(5, 5 / 45, size=(300, 15))
    found = [
        mathematics.fit_trend([dict(enumerate(row.tolist()))]).p_value < 0.05 for row in series
    ]
    assert np.mean(found) < 0.08  # a plain Poisson fit finds one in about half of them


@pytest.mark.parametrize("counts", [[0, 0, 0, 0, 12], [12, 0, 0, 0, 0], [0] * 5, [3, 4]])
def test_there_is_no_trend_without_a_finite_slope(counts):
    assert mathematics.fit_trend([dict(enumerate(counts))]) is None


def test_holms_correction_steps_down_and_never_reverses_the_order():
    assert mathematics.holm([0.01, 0.04, 0.03, 0.005]) == pytest.approx([0.03, 0.06, 0.06, 0.02])
