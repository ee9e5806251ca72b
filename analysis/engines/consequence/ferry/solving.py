"""One run of the ferry model."""

import math

import numpy as np

from analysis.engines.consequence.ferry import chain
from analysis.engines.consequence.ferry.chain import Flags
from analysis.engines.consequence.ferry.distributions import Floats
from analysis.engines.consequence.ferry.information import value_of_information
from analysis.engines.consequence.ferry.inputs import FerryCollision
from analysis.engines.consequence.ferry.results import Estimate, FerryRisk, FnPoint
from analysis.engines.consequence.ferry.varying import Variations, ends

_CURVE_POINTS = 70


def solve(model: FerryCollision, seed: int) -> FerryRisk:
    """Simulate `model.samples` collisions. The same model and seed give the same result."""
    draws = chain.Draws.make(model.samples, seed)
    harm = chain.damage(model, draws, chain.strike(model, draws))
    aftermath = chain.aftermath(model, draws)
    spaced = np.geomspace(1, model.ferry.most_people, _CURVE_POINTS)
    tolls = np.array(sorted({round(toll) for toll in spaced.tolist()}))
    branches = np.array([harm.flooding.mean(), harm.dead_ship.mean()])
    yearly = model.collisions_a_year * branches @ ends(aftermath, tolls)
    variations = Variations(model, draws, tolls, yearly)
    low, high, combinations = variations.band()
    curve = zip(*(array.tolist() for array in (tolls, yearly[1:], low[1:], high[1:])), strict=True)
    return FerryRisk(
        estimates=_estimates(model, harm, aftermath),
        fn_curve=[FnPoint(*point) for point in curve],
        deaths_band=(float(low[0]), float(high[0])),
        combinations=combinations,
        sensitivity=variations.sensitivity(),
        influence=variations.influence(),
        information=value_of_information(model, draws),
    )


def _estimates(
    model: FerryCollision, harm: chain.Harm, aftermath: chain.Aftermath
) -> dict[str, Estimate | None]:
    flooded, adrift = aftermath
    nothing = np.zeros(model.samples)
    capsize = _joined(harm, flooded.capsize, adrift.capsize)
    fatal = _joined(harm, *(branch.capsize * (branch.deaths > 0) for branch in aftermath))
    deaths = _joined(harm, flooded.expected_deaths, adrift.expected_deaths)
    return {
        "rupture": _mean(harm.rupture),
        "significant_damage": _mean(harm.significant),
        "ships_separate": _mean(harm.separated),
        "flooding": _mean(harm.flooding),
        "capsize_given_flooding": _mean(flooded.capsize),
        "capsize_by_flooding": _joined(harm, flooded.capsize, nothing),
        "capsize_within_30_min": _mean(flooded.capsize_minutes <= 30),
        "capsize_within_60_min": _mean(flooded.capsize_minutes <= 60),
        "loss_of_life_given_flooding": _fatal_share(flooded),
        "machinery_damage": _mean(harm.machinery),
        "dead_ship": _mean(harm.dead_ship),
        "capsize_as_dead_ship": _joined(harm, nothing, adrift.capsize),
        "loss_of_life_given_dead_ship": _fatal_share(adrift),
        "capsize": capsize,
        "loss_of_life": fatal,
        "deaths_a_collision": deaths,
        "capsizes_a_year": capsize.times(model.collisions_a_year),
        "fatal_accidents_a_year": fatal.times(model.collisions_a_year),
        "deaths_a_year": deaths.times(model.collisions_a_year),
    }


def _mean(values: Floats | Flags) -> Estimate:
    return Estimate(float(values.mean()), float(values.std()) / math.sqrt(len(values)))


def _joined(harm: chain.Harm, if_flooded: Floats, if_adrift: Floats) -> Estimate:
    """The mean over all collisions. Its error is by the delta method, from both halves."""
    by_blow = harm.flooding * if_flooded.mean() + harm.dead_ship * if_adrift.mean()
    by_aftermath = harm.flooding.mean() * if_flooded + harm.dead_ship.mean() * if_adrift
    first, second = _mean(by_blow), _mean(by_aftermath)
    return Estimate(first.value, math.hypot(first.error, second.error))


def _fatal_share(branch: chain.Branch) -> Estimate | None:
    """Of the capsizes, those in which somebody dies."""
    if not (capsize := float(branch.capsize.mean())):
        return None
    is_fatal = branch.deaths > 0
    share = float((branch.capsize * is_fatal).mean()) / capsize
    return Estimate(share, _mean(branch.capsize * (is_fatal - share)).error / capsize)
