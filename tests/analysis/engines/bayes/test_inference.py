import itertools
import json
import math
import random

import pytest
from pydantic import ValidationError

from analysis.engines.bayes import Evidence, Network, Node, Row, Scenario, solve
from analysis.engines.errors import InputError, LimitError
from noupath.paths import FIXTURES

YES_NO = ["yes", "no"]


def built_in(slug="bali-network"):
    return json.loads((FIXTURES / f"models/{slug}.json").read_bytes())["inputs"]


def random_network(chance):
    """With zeros in its tables, parts that are not connected, and parents in any order."""

    def numbers(count):
        values = [chance.choice([0, chance.random(), chance.random()]) for _ in range(count - 1)]
        return chance.sample([*values, chance.uniform(0.1, 1)], count)

    nodes, tables = [], {}
    for code in "abcdef":
        parents = chance.sample(nodes, chance.randint(0, min(len(nodes), 3)))
        states = list("xyz"[: chance.randint(2, 3)])
        nodes.append(Node(code=code, states=states, parents=[each.code for each in parents]))
        tables[code] = [
            Row(given=given, probabilities=[value / sum(row) for value in row])
            for given in itertools.product(*(each.states for each in parents))
            for row in [numbers(len(states))]
        ]
    evidence = [
        Evidence(node=node.code, state=chance.choice(node.states))
        if chance.random() < 0.5
        else Evidence(node=node.code, likelihoods=numbers(len(node.states)))
        for node in chance.sample(nodes, chance.randint(0, 3))
    ]
    scenario = Scenario(code="s", states=[f"{n.code} = y" for n in chance.sample(nodes, 2)])
    return Network(
        nodes=chance.sample(nodes, 6), tables=tables, evidence=evidence, scenarios=[scenario]
    )


def enumerated(network):
    """Every combination of states, with its probability times that of the evidence in it."""
    rows = {(c, *r.given): r.probabilities for c, table in network.tables.items() for r in table}
    for states in itertools.product(*(node.states for node in network.nodes)):
        world = dict(zip(network.by_code, states, strict=True))
        at = {node.code: node.states.index(world[node.code]) for node in network.nodes}
        factors = [rows[n.code, *map(world.get, n.parents)][at[n.code]] for n in network.nodes]
        factors += [
            world[e.node] == e.state if e.state else e.likelihoods[at[e.node]]
            for e in network.evidence
        ]
        yield world, math.prod(factors)


def test_inference_agrees_with_enumeration():
    chance, impossible = random.Random(1), 0
    for _ in range(120):
        network = random_network(chance)
        worlds = list(enumerated(network))
        if not (total := sum(p for _world, p in worlds)):
            impossible += 1
            with pytest.raises(InputError, match="impossible"):
                solve(network)
            continue

        def given_evidence(pairs, worlds=worlds, total=total):
            return sum(p for world, p in worlds if set(pairs) <= world.items()) / total

        solution = solve(network)
        assert solution.evidence_probability == pytest.approx(total)
        assert solution.scenarios["s"] == pytest.approx(
            given_evidence(network.scenarios[0].pairs())
        )
        for node in network.nodes:
            expected = [given_evidence([(node.code, state)]) for state in node.states]
            assert solution.posteriors[node.code] == pytest.approx(expected)
    assert 0 < impossible < 40


def two_causes(**child):
    return {
        "nodes": [
            {"code": "fog", "states": YES_NO, "adverse": "yes"},
            {"code": "tired", "states": YES_NO, "adverse": "yes"},
            {"code": "hit", "states": YES_NO, "adverse": "yes", "parents": ["fog", "tired"]}
            | {"method": "weighted-sum", "weights": [3, 1], **child},
        ],
        "target": "hit",
        "tables": {
            "fog": [{"probabilities": [0.2, 0.8]}],
            "tired": [{"probabilities": [0.5, 0.5]}],
            "hit": [
                {"given": [parent, state], "probabilities": [p, 1 - p]}
                for parent, row in {"fog": [0.6, 0.2], "tired": [0.4, 0]}.items()
                for state, p in zip(YES_NO, row, strict=True)
            ],
        },
    }


def test_a_weighted_sum_and_its_sensitivity_match_a_hand_calculation():
    def by_hand(fog):
        return 0.75 * (fog * 0.6 + (1 - fog) * 0.2) + 0.25 * 0.5 * 0.4

    solution = solve(Network(**two_causes()))
    fog = solution.effects[0]
    assert solution.posteriors["hit"][0] == pytest.approx(by_hand(0.2))
    assert (fog.node, fog.state) == ("fog", "yes")
    assert [fog.if_observed, fog.if_lower, fog.if_higher] == pytest.approx(
        [by_hand(1), by_hand(0.18), by_hand(0.22)]
    )
    assert solution.first_axiom[0].after == pytest.approx(by_hand(0.24))
    assert [check.holds for check in solution.first_axiom + solution.second_axiom] == [True] * 4


def test_the_axioms_find_that_poor_performance_is_safer_in_bali():
    solution = solve(Network(**built_in()))
    failed = {(check.parent, check.child) for check in solution.first_axiom if not check.holds}
    # Table 4.9, and in Table 4.8 a fit crew that sees well does better by night.
    assert failed == {("performance", "control"), ("time", "performance")}
    assert {check.node for check in solution.second_axiom if not check.holds} == {"weather", "crew"}


@pytest.mark.parametrize(
    ("factors", "expected"),
    [
        ({"a": 0.5}, [0.1, 0.3375, 0.5625]),
        ({"a": 0}, [0, 0.375, 0.625]),
        ({"c": 3}, [0, 0, 1]),
        ({"a": 2, "b": 0.5}, [0.4, 0.15, 0.45]),
    ],
)
def test_the_other_states_share_what_a_scaled_one_leaves(factors, expected):
    node = Node(code="n", states=list("abc"), factors=factors)
    network = Network(nodes=[node], tables={"n": [Row(probabilities=[0.2, 0.3, 0.5])]})
    assert solve(network).posteriors["n"] == pytest.approx(expected)


def test_the_template_gives_no_number_that_rests_on_a_blank_table():
    solution = solve(Network(**built_in("madura-network-template")))
    assert solution.scenarios == {}
    assert solution.posteriors == {"steering": pytest.approx([1 - 6 / 174_927, 6 / 174_927])}


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"scenarios": [{"code": "s", "states": ["fog = thick"]}]}, "no state “thick”"),
        ({"evidence": [{"node": "fog", "likelihoods": [0, 0]}]}, "not all 0"),
        ({"tables": {"fog": [{"probabilities": [0.2, 0.3, 0.5]}]}}, "one probability for each"),
        ({"tables": {"fog": [{"probabilities": [0.2, 0.8]}] * 2}}, "two rows"),
        ({"target": "mist"}, "No node has the key “mist”"),
    ],
)
def test_a_fault_is_named(change, message):
    with pytest.raises(ValidationError, match=message):
        Network(**two_causes() | change)


def test_a_network_too_dense_to_solve_meets_a_stated_limit():
    with pytest.raises(LimitError, match="takes 8 cells, and the limit here is 7"):
        solve(Network(**two_causes()), most_cells=7)
