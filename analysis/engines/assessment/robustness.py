"""How far a ranking survives the uncertain inputs: all at once, and one at a time."""

import math
from statistics import NormalDist

import numpy as np

from analysis.engines.assessment.cost_benefit import Effects, Factors
from analysis.engines.assessment.results import Chances, Robustness, Uncertain, Upset
from analysis.engines.assessment.study import Study

DRAWS = 10_000
#: A spread spans the 5th to the 95th percentile of a lognormal whose median is the figure.
_Z = NormalDist().inv_cdf(0.95)
LARGEST_RISE = 1e6


def spreads(study: Study) -> dict[Uncertain, list[float]]:
    return {
        "frequency": [risk.frequency_spread for risk in study.risks],
        "consequence": [risk.consequence_spread for risk in study.risks],
        "cost": [option.cost.spread for option in study.options],
        "effect": [option.effect_spread for option in study.options],
    }


def robustness(effects: Effects, seed: int) -> Robustness:
    study, generator = effects.study, np.random.default_rng(seed)
    drawn = (
        generator.lognormal(0, np.log(spread) / _Z, (DRAWS, len(spread)))
        for spread in spreads(study).values()
    )
    costs = effects.costs(study.appraisal, Factors(*drawn))
    central = effects.costs(study.appraisal, Factors.ones(study)).order()[0]
    orders, judged, threshold = costs.order(), costs.judged, study.decision.threshold
    ranks = orders.argsort(axis=1)
    chances = []
    for option, rank in enumerate(central.argsort()):
        own = judged[:, option]
        low, high = np.quantile(np.nan_to_num(own, nan=np.inf), [0.05, 0.95], method="nearest")
        chances.append(
            Chances(
                first=float(np.mean((ranks[:, option] == 0) & ~np.isnan(own))),
                same_rank=float(np.mean(ranks[:, option] == rank)),
                worthwhile=float(np.mean(own <= (threshold or 0))),
                low=float(low) if math.isfinite(low) else None,
                high=float(high) if math.isfinite(high) else None,
            )
        )
    tried, upsets = _one_at_a_time(effects, int(central[0]))
    return Robustness(
        draws=DRAWS,
        options=chances,
        same_order=float(np.mean((orders == central).all(axis=1))),
        tried=tried,
        upsets=upsets,
        switching_cost=_switching_cost(effects, int(central[0])),
    )


def _leader(effects: Effects, what: Uncertain, row: int, factor: float) -> int:
    appraisal, factors = effects.study.appraisal, Factors.ones(effects.study)
    if what == "discount":
        rate = appraisal.discount_percent * factor
        appraisal = appraisal.model_copy(update={"discount_percent": rate})
    else:
        getattr(factors, what)[0, row] = factor
    return int(effects.costs(appraisal, factors).order()[0, 0])


def _one_at_a_time(effects: Effects, best: int) -> tuple[int, list[Upset]]:
    """Each input at both ends of its range, and the discount rate halved and doubled."""
    ranges = spreads(effects.study)
    ranges["discount"] = [2.0] * bool(effects.study.appraisal.discount_percent)
    trials = [
        Upset(what, row, factor, _leader(effects, what, row, factor))
        for what, column in ranges.items()
        for row, spread in enumerate(column)
        for factor in (1 / spread, spread)
        if spread > 1
    ]
    return len(trials), [trial for trial in trials if trial.leader != best]


def _switching_cost(effects: Effects, best: int) -> float | None:
    low, high = 1.0, LARGEST_RISE
    if _leader(effects, "cost", best, high) == best:
        return None
    while high / low > 1 + 1e-9:
        middle = math.sqrt(low * high)
        is_leading = _leader(effects, "cost", best, middle) == best
        low, high = (middle, high) if is_leading else (low, middle)
    return high
