"""The engine against a walk through every state, on seeded random trees of every gate kind."""

import math
from collections import Counter

import pytest

from analysis.engines.faulttree import Solver
from tests.analysis.engines.faulttree.trees import BruteForce, random_tree


def close(value):
    return pytest.approx(value, rel=1e-9, abs=1e-12)


@pytest.fixture(scope="module", params=[True, False], ids=["coherent", "non-coherent"])
def cases(request):
    trees = [random_tree(seed, coherent=request.param) for seed in range(120)]
    return [(Solver(tree), BruteForce(tree)) for tree in trees]


def test_probability_of_the_top_and_of_every_gate(cases):
    for solver, oracle in cases:
        assert solver.probability() == close(oracle.probability())
        gates = [gate.code for gate in solver.tree.gates_in_use()]
        assert solver.gate_probabilities() == close({g: oracle.probability(g) for g in gates})


def test_minimal_cut_sets_their_orders_and_their_ranking(cases):
    for solver, oracle in cases:
        found = solver.cut_sets(1000)
        assert Counter(frozenset(each.events) for each in found.likeliest) == Counter(
            oracle.cut_sets
        )
        assert found.by_order == Counter(map(len, oracle.cut_sets))
        likeliest = sorted(map(oracle.product, oracle.cut_sets), reverse=True)[:3]
        assert [each.probability for each in solver.cut_sets(3).likeliest] == close(likeliest)


def test_approximations_from_cut_sets(cases):
    for solver, oracle in cases:
        products = [oracle.product(each) for each in oracle.cut_sets]
        assert solver.probability("rare-event") == close(min(1, sum(products)))
        bound = 1 - math.prod(1 - p for p in products)
        assert solver.probability("mcub") == close(bound)
        for code, measures in solver.importance("mcub").items() if bound else ():
            own = 1 - math.prod(1 - oracle.product(s) for s in oracle.cut_sets if code in s)
            assert measures.fussell_vesely == close(own / bound)


def test_importance_and_sensitivity(cases):
    for solver, oracle in cases:
        if not (top := oracle.probability()):
            continue
        any_cut_set = oracle.chance_of_any(oracle.cut_sets)
        changes = solver.sensitivity()
        for code, found in solver.importance().items():
            p = oracle.chances[code]
            given, without = oracle.probability(**{code: 1}), oracle.probability(**{code: 0})
            own = oracle.chance_of_any([each for each in oracle.cut_sets if code in each])
            assert found.birnbaum == close(given - without)
            assert found.criticality == close(p * (given - without) / top)
            assert found.diagnostic == close(p * given / top)
            assert found.fussell_vesely == close(own / any_cut_set)
            assert found.raw == close(given / top)
            assert found.rrw == close(top / without if without else math.inf)
            assert changes[code].raised == close(oracle.probability(**{code: min(1, 10 * p)}))
