"""From a BDD to the family of its minimal cut sets, and from such a family back to a BDD."""

from collections.abc import Iterable

import numpy as np
from oxidd.bcdd import BCDDFunction, BCDDManager
from oxidd.zbdd import ZBDDManager

from analysis.engines.faulttree.diagram import Diagram
from analysis.engines.faulttree.limits import Budget
from analysis.engines.faulttree.managers import new_manager, to_diagram, with_enough_nodes
from analysis.engines.faulttree.variables import Floats

Rows = Iterable[tuple[int, list[tuple[int, int, int]]]]


def minimal_sets(bdd: Diagram, budget: Budget) -> Diagram:
    """The minimal cut sets of a monotone function (Rauzy 1993).

    Those with x are the minimal sets when x holds, less the minimal sets when it does not. For a
    monotone function a plain difference does that, and oxidd has one.
    """

    def attempt(nodes: int) -> Diagram:
        manager = new_manager(ZBDDManager, len(bdd.layout.symbols), nodes)
        sets = [manager.empty()] * len(bdd.high)
        sets[1] = manager.base()
        for position, rows in bdd.reachable():
            budget.check_time()
            make_node = manager.singleton(position).make_node
            for node, high, low in rows:
                without = sets[low]
                sets[node] = make_node(without.imp_strict(sets[high]), without)
        return to_diagram(bdd.layout, [sets[root] for root in bdd.roots])

    return with_enough_nodes(attempt, 4096 + 4 * len(bdd.high), budget)


def monotone_hull(bdd: Diagram, budget: Budget) -> Diagram:
    """The function "some of the events that occurred would cause the top if alone"."""

    def attempt(nodes: int) -> Diagram:
        manager = new_manager(BCDDManager, len(bdd.layout.symbols), nodes)
        hulls = _all_hulls(manager, bdd.reachable(), budget)
        return to_diagram(bdd.layout, [hulls[root] for root in bdd.roots])

    return with_enough_nodes(attempt, 4096 + 4 * len(bdd.high), budget)


def union_by_variable(sets: Diagram, probabilities: Floats, budget: Budget) -> Floats:
    """For each variable, the exact probability that some cut set which holds it occurs."""
    layout = sets.layout
    rows = dict(sets.reachable())

    def attempt(nodes: int) -> Diagram:
        manager = new_manager(BCDDManager, len(layout.symbols), nodes)
        false = manager.false()
        hulls = _all_hulls(manager, rows.items(), budget)
        roots = [hulls[root] for root in sets.roots]
        for module, run in enumerate(layout.runs):
            for position in run:
                rest = {node: hulls[high] for node, high, _ in rows.get(position, [])}
                above = [
                    (each, rows.get(each, [])) for each in reversed(range(run.start, position))
                ]
                _add_hulls(manager, rest, above, budget)
                roots.append(rest.get(sets.roots[module], false))
        return to_diagram(layout, roots)

    bdd = with_enough_nodes(attempt, 4096 + 64 * len(sets.high), budget)
    rest = bdd.cells(probabilities)[bdd.roots[len(layout.runs) :]]
    # Modules are independent: the rest of the set must occur in each one on the way to the top.
    outside = np.zeros(layout.variable_count + len(layout.runs))
    outside[layout.variable_count] = 1
    for module, run in enumerate(layout.runs):
        for position in run:
            outside[layout.symbols[position]] = (
                outside[layout.variable_count + module] * rest[position]
            )
    return probabilities * outside[: layout.variable_count]


def _all_hulls(manager: BCDDManager, rows: Rows, budget: Budget) -> dict[int, BCDDFunction]:
    hulls = {0: manager.false(), 1: manager.true()}
    _add_hulls(manager, hulls, rows, budget)
    return hulls


def _add_hulls(
    manager: BCDDManager, hulls: dict[int, BCDDFunction], rows: Rows, budget: Budget
) -> None:
    false = manager.false()
    for position, level in rows:
        budget.check_time()
        choose = manager.var(position).ite
        for node, high, low in level:
            if high in hulls or low in hulls:
                without = hulls.get(low, false)
                hulls[node] = choose(hulls.get(high, false) | without, without)
