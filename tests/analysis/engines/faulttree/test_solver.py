import math

import numpy as np
import pytest

from analysis.engines.errors import LimitError, ModelError
from analysis.engines.faulttree import METHODS, Limits, Solver
from tests.analysis.engines.faulttree.trees import BruteForce, figure_5_6, random_tree, tree_of

SERIES = tree_of("T = and(A, G); G = or(B, C)", A=0.5, B=0.2, C=0.4)


def vote(minimum, count, probability=0.5):
    events = {f"E{number}": probability for number in range(count)}
    return tree_of(f"T = atleast{minimum}({', '.join(events)})", **events)


@pytest.mark.parametrize("method", METHODS)
def test_many_samples_at_once_give_what_each_gives_alone(method):
    values = np.random.default_rng(1).random(6)
    for tree in map(random_tree, range(10)):
        alone = [Solver(tree, {"E1": value}).probability(method) for value in values]
        assert Solver(tree).probabilities({"E1": values}, method) == pytest.approx(alone)


def test_gate_by_gate_is_exact_when_nothing_is_shared():
    tree = tree_of(
        "T = xor(V, N); V = atleast2(A, B, C, H); N = not(W); W = transfer(D)",
        **{"A": 0.1, "B": 0.3, "C": 0.6, "D": 0.8, "H": False},
    )
    assert Solver(tree).probability("gate-by-gate") == pytest.approx(BruteForce(tree).probability())


def test_gates_under_the_approximate_methods():
    solver = Solver(SERIES)
    assert solver.gate_probabilities("rare-event") == pytest.approx({"G": 0.6, "T": 0.3})
    assert solver.gate_probabilities("mcub") == pytest.approx({"G": 0.52, "T": 0.28})
    assert solver.gate_probabilities("gate-by-gate") == pytest.approx({"G": 0.52, "T": 0.26})


def test_a_common_cause_defeats_redundancy():
    group = {"code": "Fuel", "members": ["A", "B"], "beta": 0.1}
    solver = Solver(tree_of("T = and(A, B)", [group], A=0.01, B=0.01))
    assert solver.probability() == pytest.approx(0.001 + 0.999 * 0.009**2)
    assert [each.events for each in solver.cut_sets().likeliest] == [("Fuel",), ("A", "B")]


@pytest.mark.parametrize("method", METHODS)
def test_an_event_in_every_cut_set_has_infinite_risk_reduction_worth(method):
    measures = Solver(SERIES).importance(method)
    assert measures["A"].rrw == math.inf
    assert measures["B"].rrw < 2


@pytest.mark.parametrize("method", METHODS)
def test_a_top_that_cannot_occur_has_no_important_event(method):
    measures = Solver(SERIES, {"A": 0}).importance(method)
    assert [each.criticality for each in measures.values()] == [0, 0, 0]
    assert (measures["A"].raw, measures["B"].raw, measures["B"].rrw) == (math.inf, 1, 1)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("state", [True, False])
def test_a_tree_of_house_events_alone_is_constant(method, state):
    solver = Solver(tree_of("T = or(H)", H=state))
    assert solver.probability(method) == state
    assert solver.importance(method) == solver.sensitivity(method) == {}
    assert solver.what_if({"nothing": {}}, method).together.change == 0


def test_tiny_probabilities_keep_their_digits():
    solver = Solver(tree_of("T = or(A, B)", A=1e-30, B=2e-30))
    for method in METHODS:
        assert solver.probability(method) / 3e-30 == pytest.approx(1)
    assert solver.importance()["A"].criticality == pytest.approx(1 / 3)


def test_more_cut_sets_than_a_machine_integer_holds_are_counted_exactly():
    solver = Solver(vote(40, 80))
    assert solver.cut_sets(5).by_order == {40: math.comb(80, 40)}
    assert solver.probability() == pytest.approx(0.5 + math.comb(80, 40) / 2**81)


def test_fussell_vesely_of_a_large_tree_is_a_bound_and_says_so():
    found = Solver(vote(150, 300)).importance()["E0"]
    others = sum(math.comb(299, k) for k in range(149, 300)) / 2**299
    top = sum(math.comb(300, k) for k in range(150, 301)) / 2**300
    assert found.fussell_vesely_is_bound
    assert found.fussell_vesely == pytest.approx(0.5 * others / top)


def test_a_tree_thousands_of_gates_deep_is_solved():
    depth = 3000
    chain = [f"G{n} = or(E{n}, G{n + 1})" for n in range(depth)]
    events = {f"E{n}": 1e-4 for n in range(depth)}
    solver = Solver(tree_of("; ".join(chain), **events, **{f"G{depth}": 0.0}))
    assert solver.probability() == pytest.approx(1 - (1 - 1e-4) ** depth)
    assert solver.gate_probabilities()["G1000"] == pytest.approx(1 - (1 - 1e-4) ** 2000)


def test_options_are_ranked_alone_and_multiply_together():
    found = Solver(SERIES).what_if({"marks": {"B": 0.5}, "training": {"A": 0.5, "B": 0.5}})
    assert list(found.options) == ["training", "marks"]
    assert found.baseline == pytest.approx(0.26)
    assert found.options["marks"].probability == pytest.approx(0.5 * (1 - 0.9 * 0.6))
    assert found.together.probability == pytest.approx(0.25 * (1 - 0.95 * 0.6))
    assert found.together.change == pytest.approx(0.1075 / 0.26 - 1)


def test_an_option_cannot_raise_a_probability_past_one():
    assert Solver(SERIES).what_if({"storm": {"A": 10}}).together.probability == pytest.approx(0.52)


@pytest.mark.parametrize(
    ("ask", "message"),
    [
        (lambda: Solver(SERIES, {"X": 0.1}), "no basic event X"),
        (lambda: Solver(SERIES, {"A": 1.5}), "Event A has the probability 1.5"),
        (lambda: Solver(tree_of("T = or(A)", A=None)), "Event A has no probability"),
        (lambda: Solver(SERIES).probability("guess"), "no method guess"),
        (lambda: Solver(SERIES).probabilities({"B": [0.1, math.nan]}), "B has the probability nan"),
        (lambda: Solver(SERIES).probabilities({"A": [0.1], "B": [0, 1]}), "same number"),
        (lambda: Solver(SERIES).what_if({"dredge": {"A": -1}}), "dredge cannot multiply A by -1"),
        (lambda: Solver(SERIES).what_if({"dredge": {"G": 0.5}}), "no basic event G"),
        (lambda: Solver(SERIES).sensitivity(factor=0), "must be 1 or more"),
        (lambda: Solver(SERIES).cut_sets(-1), "cannot be -1"),
    ],
)
def test_bad_input_is_named(ask, message):
    with pytest.raises(ModelError, match=message):
        ask()


def test_a_diagram_past_the_node_limit_is_refused():
    with pytest.raises(LimitError, match="500 decision-diagram nodes"):
        Solver(vote(40, 80), limits=Limits(nodes=500)).probability()


def test_an_analysis_past_the_time_limit_is_refused():
    with pytest.raises(LimitError, match="0 seconds"):
        Solver(figure_5_6(), limits=Limits(seconds=0)).probability()
