"""Random numbers turned into each of the chain's distributions.

Each takes its numbers ready drawn, so that a changed assumption meets the very same collisions.
"""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]


def uniform(u: Floats, low: float, high: float) -> Floats:
    return low + (high - low) * u


def whole_number(u: Floats, low: float, high: float) -> Floats:
    """Equally likely from `low` to `high`, both included."""
    return np.floor(uniform(u, low, high + 1))


def triangular(u: Floats, low: float, mode: float, high: float) -> Floats:
    span = high - low
    rising = low + np.sqrt(u * span * (mode - low))
    falling = high - np.sqrt((1 - u) * span * (high - mode))
    return np.where(u * span < mode - low, rising, falling)


def striking_speed_share(u: Floats) -> Floats:
    """Lützen: level up to three quarters of the speed under way, then falling to none at all."""
    return np.where(u < 6 / 7, u * 7 / 8, 1 - np.sqrt(7 * (1 - u)) / 4)


def struck_speed_share(u: Floats) -> Floats:
    """Lützen: likeliest at a standstill, and falling evenly to none at the speed under way."""
    return 1 - np.sqrt(1 - u)


def truncated_exponential(u: Floats, mean: float, longest: float) -> Floats:
    return -mean * np.log1p(u * math.expm1(-longest / mean))


def lognormal(z: Floats, median: float, sigma: float) -> Floats:
    """From standard normal numbers."""
    return median * np.exp(sigma * z)


def lognormal_by_moments(z: Floats, mean: float, deviation: float) -> Floats:
    variance = math.log1p((deviation / mean) ** 2)
    return lognormal(z, mean * math.exp(-variance / 2), math.sqrt(variance))


def category(u: Floats, shares: Sequence[float]) -> NDArray[np.intp]:
    return np.searchsorted(np.cumsum(shares)[:-1], u, side="right")


def histogram(u: Floats, upper_edges: Sequence[float], shares: Sequence[float]) -> Floats:
    """Even within each class. The first starts at zero."""
    return np.interp(u, [0, *np.cumsum(shares)], [0, *upper_edges])
