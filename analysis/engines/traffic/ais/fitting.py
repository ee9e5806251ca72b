"""Lateral distributions fitted to passages, and checked by the Kolmogorov-Smirnov distance.

The test's usual table holds only for a distribution chosen before seeing the data, and passes
almost any fitted one. So each p-value comes from samples drawn from the fit and fitted afresh.
"""

import math
from collections.abc import Callable
from typing import Literal

import numpy as np

from analysis.engines.traffic.ais.survey import Fit
from analysis.engines.traffic.lateral import HALF_WIDTH, Floats, normal_cdf, normal_density
from analysis.engines.traffic.ships import Lane, Way

FEWEST, FEWEST_FOR_TWO = 5, 30
LEAST_SD_M = 1.0
#: Beyond this size the distance times the root of the size has settled to its limit.
LARGEST_DRAWN = 300
_ROUNDS = 40

Family = Literal["normal", "uniform", "two-normals"]
#: Shares, means and standard deviations, each by sample, lane and one more axis of length 1.
Parameters = tuple[Floats, Floats, Floats]


def fit_lanes(offsets_m: Floats, place: str, way: Way) -> list[Fit]:
    """The chosen fit first: the simplest that passes or, failing that, the closest."""
    if len(offsets_m) < FEWEST:
        return []
    sample = np.sort(offsets_m)[None, None]
    fits = [_fit("normal", sample, place, way), _fit("uniform", sample, place, way)]
    if len(offsets_m) >= FEWEST_FOR_TWO and not any(fit.passes for fit in fits):
        fits.append(_fit("two-normals", sample, place, way))
    return sorted(fits, key=lambda fit: 0 if fit.passes else fit.distance)


def _fit(family: Family, sample: Floats, place: str, way: Way) -> Fit:
    parameters = _ESTIMATORS[family](sample)
    distance = float(_distances(family, sample, parameters)[0])
    shares, means, sds = (values.ravel() for values in parameters)

    random = np.random.default_rng(0)
    size = (199 if family == "two-normals" else 999, 1, min(sample.size, LARGEST_DRAWN))
    lane = random.choice(len(shares), size, p=shares / shares.sum())
    is_flat = family == "uniform"
    z = random.uniform(-HALF_WIDTH, HALF_WIDTH, size) if is_flat else random.normal(size=size)
    drawn = np.sort(means[lane] + sds[lane] * z)
    chance = _distances(family, drawn, _ESTIMATORS[family](drawn)) * math.sqrt(size[2])
    as_far = int((chance >= distance * math.sqrt(sample.size)).sum())

    first = round(float(shares[0]), 4)
    lanes = [
        Lane(
            place=place,
            direction=way,
            shape="uniform" if is_flat else "normal",
            mean_m=round(mean, 1),
            sd_m=round(sd, 1),
            share=share,
        )
        for share, mean, sd in zip(
            (first, round(1 - first, 4)), means.tolist(), sds.tolist(), strict=False
        )
    ]
    return Fit(family, lanes, distance, (as_far + 1) / (size[0] + 1))


def _distances(family: Family, samples: Floats, parameters: Parameters) -> Floats:
    shares, means, sds = parameters
    z = (samples - means) / sds
    below = np.clip(z / HALF_WIDTH / 2 + 0.5, 0, 1) if family == "uniform" else normal_cdf(z)
    size = samples.shape[-1]
    middles = (np.arange(size) + 0.5) / size
    return np.asarray(abs((shares * below).sum(axis=1) - middles).max(axis=-1) + 0.5 / size)


def _normal(samples: Floats) -> Parameters:
    means = samples.mean(axis=-1, keepdims=True)
    sds = samples.std(axis=-1, ddof=1, keepdims=True)
    return np.ones_like(means), means, np.maximum(sds, LEAST_SD_M)


def _uniform(samples: Floats) -> Parameters:
    low, high, size = samples[..., :1], samples[..., -1:], samples.shape[-1]
    # A sample's range falls short of the lane's by two of its n + 1 spacings.
    sds = (high - low) * (size + 1) / (size - 1) / HALF_WIDTH / 2
    return np.ones_like(low), (low + high) / 2, np.maximum(sds, LEAST_SD_M)


def _two_normals(samples: Floats) -> Parameters:
    """Expectation-maximisation from a split at the mean, on at most some thousand quantiles."""
    stride = 1 + samples.shape[-1] // 5000
    samples = samples[..., stride // 2 :: stride]
    is_low = samples <= samples.mean(axis=-1, keepdims=True)
    weights = np.concatenate([is_low, ~is_low], axis=1) + 1e-12
    for _round in range(_ROUNDS):
        weights /= weights.sum(axis=1, keepdims=True)
        totals = weights.sum(axis=-1, keepdims=True)
        means = (weights * samples).sum(axis=-1, keepdims=True) / totals
        away = samples - means
        variances = (weights * away * away).sum(axis=-1, keepdims=True) / totals
        sds = np.maximum(np.sqrt(variances), LEAST_SD_M)
        weights = totals / sds * normal_density(away / sds) + 1e-100
    return totals / samples.shape[-1], means, sds


_ESTIMATORS: dict[Family, Callable[[Floats], Parameters]] = {
    "normal": _normal,
    "uniform": _uniform,
    "two-normals": _two_normals,
}
