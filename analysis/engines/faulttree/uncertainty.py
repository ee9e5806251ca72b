"""How far the results could move with another draw of accidents, and of the tree's deviates."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence

import numpy as np

from analysis.engines.errors import ModelError
from analysis.engines.faulttree.deviates import Draws
from analysis.engines.faulttree.limits import Budget
from analysis.engines.faulttree.methods import Evaluator
from analysis.engines.faulttree.results import EventUncertainty, Interval, Uncertainty
from analysis.engines.faulttree.variables import Floats

Weights = Mapping[str, float]

_SAMPLES = range(100, 100_001)


def uncertainty(
    evaluator: Evaluator,
    accidents: Sequence[Weights],
    totals: Weights,
    *,
    years: float,
    samples: int,
    seed: int,
    level: float,
) -> Uncertainty:
    count = len(accidents) + sum(totals.values())
    tree, variables = evaluator.tree, evaluator.variables
    has_deviates = tree.has_deviates()
    if count or not has_deviates:
        _check_weights([*accidents, totals], count)
    _check_settings(years, samples, seed, level)
    rng = np.random.default_rng(seed)
    weighted = set(totals).union(*accidents) if count else set()
    codes = [code for code in variables.events if code in weighted]
    weights = _resample(accidents, codes, samples, rng, evaluator.budget)
    weights += _redraw(totals, codes, samples, rng)
    drawn = dict(zip(codes, np.minimum(weights.T / (count * years), 1), strict=True))
    factors = {}
    if has_deviates:
        draws = Draws(tree, samples, rng, evaluator.budget)
        for event in tree.events_in_use():
            if event.kind != "house" and event.code not in drawn:
                text = event.formula or repr(variables.events[event.code])
                drawn[event.code] = draws.probabilities(text, event.code)
        for group in variables.groups:
            by_factor = [draws.probabilities(text, group.code) for text in group.formulas]
            factors[group.code] = np.transpose(by_factor)
    if not drawn:
        raise ModelError("None of the accidents' causes is in this tree, so nothing can vary.")
    table = variables.columns(drawn, factors)
    tops, criticality = evaluator.tops(table, "exact"), np.zeros_like(table)
    for columns in evaluator.bdd.batches(table, evaluator.budget):
        criticality[:, columns] = table[:, columns] * evaluator.bdd.gradient(table[:, columns])
    criticality = np.divide(criticality, tops, out=np.zeros_like(table), where=tops > 0)
    best, worst = _ranks(criticality)
    leads = (best == 1) / (best == 1).sum(axis=0)
    tail = (1 - level) / 2
    events = {
        code: EventUncertainty(
            probability=_interval(table[row], tail),
            criticality=_interval(criticality[row], tail),
            best_rank=int(np.quantile(best[row], tail, method="lower")),
            worst_rank=int(np.quantile(worst[row], 1 - tail, method="higher")),
            chance_first=float(leads[row].mean()),
        )
        for code, row in variables.rows.items()
    }
    return Uncertainty(_interval(tops, tail), events, count, samples, seed, level)


def _check_weights(rows: list[Weights], count: float) -> None:
    for row in rows:
        for code, weight in row.items():
            if not 0 <= weight < math.inf:
                raise ModelError(f"The weight of {code} cannot be {weight}.")
    if count < 2:
        raise ModelError("An interval needs at least two accidents with coded causes.")


def _check_settings(years: float, samples: int, seed: int, level: float) -> None:
    if not 0 < years < math.inf:
        raise ModelError(f"The period cannot be {years} years long.")
    if samples not in _SAMPLES:
        raise ModelError(f"The number of samples must be from {_SAMPLES[0]} to {_SAMPLES[-1]:,}.")
    if seed < 0:
        raise ModelError("The seed cannot be negative.")
    if not 0 < level < 1:
        raise ModelError(f"The level of an interval must lie between 0 and 1, not {level}.")


def _resample(
    accidents: Sequence[Weights],
    codes: list[str],
    samples: int,
    rng: np.random.Generator,
    budget: Budget,
) -> Floats:
    """Samples by events: the weights of as many accidents again, drawn with replacement."""
    weights = np.zeros((samples, len(codes)))
    if not accidents:
        return weights
    # Sorted, so that a seed gives the same result in whatever order the accidents come.
    alike = sorted(Counter(tuple(row.get(c, 0) for c in codes) for row in accidents).items())
    rows = np.array([row for row, _ in alike], float)
    shares = np.array([count for _, count in alike]) / len(accidents)
    for batch in np.array_split(weights, samples * len(rows) // 1_000_000 + 1):
        budget.check_time()
        batch[:] = rng.multinomial(len(accidents), shares, len(batch)) @ rows
    return weights


def _redraw(totals: Weights, codes: list[str], samples: int, rng: np.random.Generator) -> Floats:
    """Samples by events: the same total weight, shared out by a Dirichlet draw."""
    weights = np.zeros((samples, len(codes)))
    if present := sorted(code for code, weight in totals.items() if weight):
        drawn = rng.dirichlet([totals[code] for code in present], samples) * sum(totals.values())
        for column, code in enumerate(codes):
            if code in present:
                weights[:, column] = drawn[:, present.index(code)]
    return weights


def _ranks(values: Floats) -> tuple[Floats, Floats]:
    """The first and the last place that each row could be given in its column, largest first."""
    best, worst = np.empty_like(values), np.empty_like(values)
    for column, keys in enumerate(-values.astype(np.float32).T):  # rounding must not split a tie
        ordered = np.sort(keys)
        best[:, column] = np.searchsorted(ordered, keys, "left") + 1
        worst[:, column] = np.searchsorted(ordered, keys, "right")
    return best, worst


def _interval(values: Floats, tail: float) -> Interval:
    return Interval(*np.quantile(values, [tail, 0.5, 1 - tail]).tolist())
