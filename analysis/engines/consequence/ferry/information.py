"""The value of information: how much knowing one variable would tell of a collision's toll."""

import numpy as np
from numpy.typing import NDArray

from analysis.engines.consequence.ferry import chain
from analysis.engines.consequence.ferry.distributions import Floats, category
from analysis.engines.consequence.ferry.inputs import FerryCollision

Groups = NDArray[np.intp]

MOST_SAMPLES = 100_000
#: A toll is none, 1-9, 10-99, 100-999, or 1,000 and more.
TOLL_CLASSES = (1, 10, 100, 1000)


def value_of_information(model: FerryCollision, draws: chain.Draws) -> list[tuple[str, float]]:
    """Each variable's mutual information with the class of toll, over that class's entropy."""
    draws = draws.first(MOST_SAMPLES)
    blow = chain.strike(model, draws)
    harm = chain.damage(model, draws, blow)
    flooded, adrift = chain.aftermath(model, draws)
    branches = np.array([harm.flooding, harm.dead_ship], dtype=float)
    tolls = np.array([_class_chances(flooded), _class_chances(adrift)])
    # Each sample's chance of each fatal class, averaged over the other half of the chain.
    by_blow = tolls.mean(axis=2).T @ branches
    by_aftermath = np.tensordot(branches.mean(axis=1), tolls, axes=1)
    variables = {
        "flooding": (harm.flooding.astype(np.intp), by_blow),
        "rupture": (harm.rupture.astype(np.intp), by_blow),
        "impact_speed": (_tenths(blow.speed_kn), by_blow),
        "angle": (_tenths(blow.angle_deg), by_blow),
        "mass_ratio": (_tenths(blow.mass_ratio), by_blow),
        "place": (_tenths(draws.place), by_blow),
        "waves": (_tenths(draws.wave), by_aftermath),
        "stability": (category(draws.loading, [b.share for b in model.stability]), by_aftermath),
        "people": (_tenths(draws.people), by_aftermath),
        "capsize_time": (_tenths(flooded.capsize_minutes), by_aftermath),
        "evacuation_time": (_tenths(flooded.response_minutes), by_aftermath),
        "night": ((draws.hour < model.evacuation.night_share).astype(np.intp), by_aftermath),
        "tug_time": (_tenths(draws.tug_time), by_aftermath),
    }
    if (whole := float(_entropy(by_blow.mean(axis=1)))) <= 0:
        return []
    shares = {key: max(1 - _remaining(*known) / whole, 0) for key, known in variables.items()}
    return sorted(shares.items(), key=lambda item: -item[1])


def _class_chances(branch: chain.Branch) -> Floats:
    classes = np.searchsorted(TOLL_CLASSES, branch.deaths, side="right")
    return np.array([branch.capsize * (classes == n + 1) for n in range(len(TOLL_CLASSES))])


def _tenths(values: Floats) -> Groups:
    return np.searchsorted(np.quantile(values, np.arange(1, 10) / 10), values)


def _remaining(groups: Groups, chances: Floats) -> float:
    """The entropy that is left, on average, once the group is known."""
    sizes = np.bincount(groups)
    means = np.array([np.bincount(groups, row) for row in chances]) / np.maximum(sizes, 1)
    return float(_entropy(means) @ sizes / len(groups))


def _entropy(fatal: Floats) -> Floats:
    """In bits, from the chances of the fatal classes along the first axis."""
    chances = np.array([1 - fatal.sum(axis=0), *fatal])
    bits: Floats = -(chances * np.log2(np.where(chances > 0, chances, 1))).sum(axis=0)
    return bits
