"""Each distribution against SciPy's, or against its closed form where SciPy has none."""

import math

import numpy as np
import pytest
from scipy import stats

from analysis.engines.consequence.ferry import distributions as dist

U = (np.arange(1000) + 0.5) / 1000
Z = stats.norm.ppf(U)


@pytest.mark.parametrize(
    ("drawn", "reference"),
    [
        (dist.uniform(U, 10, 170), stats.uniform(10, 160)),
        (dist.whole_number(U, 200, 209), stats.randint(200, 210)),
        (dist.triangular(U, 20, 20, 40), stats.triang(0, 20, 20)),
        (dist.triangular(U, 20, 40, 40), stats.triang(1, 20, 20)),
        (dist.triangular(U, 25, 40, 60), stats.triang(15 / 35, 25, 35)),
        (dist.struck_speed_share(U), stats.triang(0)),
        (dist.striking_speed_share(U), stats.trapezoid(0, 0.75)),
        (dist.truncated_exponential(U, 20, 45), stats.truncexpon(45 / 20, scale=20)),
        (dist.lognormal(Z, math.exp(0.25), 0.7), stats.lognorm(0.7, scale=math.exp(0.25))),
        (
            dist.histogram(U, [1, 3, 4], [0.5, 0.2, 0.3]),
            stats.rv_histogram(([0.5, 0.2, 0.3], [0, 1, 3, 4]), density=False),
        ),
    ],
)
def test_a_distribution_has_the_quantiles_of_its_reference(drawn, reference):
    assert drawn == pytest.approx(reference.ppf(U))


def test_a_lognormal_given_by_its_moments_has_them():
    z, weights = np.polynomial.hermite_e.hermegauss(40)
    minutes = dist.lognormal_by_moments(z, 8, 5.7)
    assert np.average(minutes, weights=weights) == pytest.approx(8)
    assert np.average((minutes - 8) ** 2, weights=weights) == pytest.approx(5.7**2)


def test_categories_come_in_their_shares_and_one_with_none_never_does():
    assert np.bincount(dist.category(U, [0, 0.25, 0, 0.75])).tolist() == [0, 250, 0, 750]


def test_a_triangle_of_no_width_is_a_constant():
    assert set(dist.triangular(U, 30, 30, 30)) == {30}
