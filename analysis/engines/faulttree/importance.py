"""Importance measures and sensitivity of each variable."""

import numpy as np

from analysis.engines.errors import LimitError, ModelError
from analysis.engines.faulttree import cutsets, zbdd
from analysis.engines.faulttree.limits import Budget, Limits
from analysis.engines.faulttree.methods import Evaluator
from analysis.engines.faulttree.results import Importance, Method, Sensitivity, ratio
from analysis.engines.faulttree.variables import Floats

# Exact Fussell-Vesely takes a BDD for each variable. Past these sizes the bound is given instead.
_UNION_STEPS = 2_000_000
_UNION_NODES = 2_000_000


def importance(evaluator: Evaluator, method: Method) -> dict[str, Importance]:
    nominal, top = evaluator.variables.nominal, evaluator.uncapped_top(method)
    given = evaluator.tops_with_each_at(np.ones_like(nominal), method)
    without = evaluator.tops_with_each_at(np.zeros_like(nominal), method)
    birnbaum = evaluator.birnbaum if method == "exact" else given - without
    try:
        fussell_vesely, is_bound = _fussell_vesely(evaluator, method)
    except LimitError:
        fussell_vesely, is_bound = None, False
    criticality, diagnostic = _share(nominal * birnbaum, top), _share(nominal * given, top)
    return {
        code: Importance(
            probability=nominal.item(row),
            birnbaum=birnbaum.item(row),
            criticality=criticality.item(row),
            diagnostic=diagnostic.item(row),
            fussell_vesely=None if fussell_vesely is None else fussell_vesely.item(row),
            raw=ratio(given.item(row), top),
            rrw=ratio(top, without.item(row)),
            fussell_vesely_is_bound=is_bound,
        )
        for code, row in evaluator.variables.rows.items()
    }


def _fussell_vesely(evaluator: Evaluator, method: Method) -> tuple[Floats, bool]:
    """Each variable's cut sets as a share of all, and whether that is only a bound on it."""
    sets, nominal, budget = evaluator.cut_sets, evaluator.variables.nominal, evaluator.budget
    if method == "rare-event":
        return _share(nominal * sets.gradient(nominal), sets.cells(nominal)[sets.roots[0]]), False
    if method == "exact":
        whole = evaluator.hull.cells(nominal)[evaluator.hull.roots[0]]
        if (unions := _exact_unions(evaluator)) is not None:
            return _share(unions, whole), False
        # Such a cut set occurs only if both its variable and some cut set do: a second bound.
        both = nominal * (whole + (1 - nominal) * evaluator.hull.gradient(nominal))
        unions = np.minimum(cutsets.upper_bound_by_variable(sets, nominal, budget), both)
        return _share(unions, whole), True
    unions = cutsets.upper_bound_by_variable(sets, nominal, budget)
    return _share(unions, evaluator.top(method)), False


def _exact_unions(evaluator: Evaluator) -> Floats | None:
    sets, limits = evaluator.cut_sets, evaluator.budget.limits
    ends = {position: run.stop for run in sets.layout.runs for position in run}
    steps = sum((nodes.stop - nodes.start) * (ends[at] - at) for at, nodes, _ in sets.levels)
    if steps > _UNION_STEPS:
        return None
    budget = Budget(Limits(min(limits.nodes, _UNION_NODES), limits.seconds / 2))
    try:
        return zbdd.union_by_variable(sets, evaluator.variables.nominal, budget)
    except LimitError:
        return None


def _share(parts: Floats, whole: float) -> Floats:
    return parts / whole if whole else np.zeros_like(parts)


def sensitivity(evaluator: Evaluator, method: Method, factor: float) -> dict[str, Sensitivity]:
    if not 1 <= factor < np.inf:
        raise ModelError(f"The sensitivity factor must be 1 or more, not {factor:g}.")
    nominal, top = evaluator.variables.nominal, evaluator.top(method)
    raised = evaluator.tops_with_each_at(np.minimum(nominal * factor, 1), method)
    lowered = evaluator.tops_with_each_at(nominal / factor, method)
    pairs = np.minimum([raised, lowered], 1).T.tolist()
    return {
        code: Sensitivity(up, down, ratio(up, top) - 1, ratio(down, top) - 1)
        for code, (up, down) in zip(evaluator.variables.codes, pairs, strict=True)
    }
