"""The values of Quraishi 2019, recomputed where the thesis has a slip."""

import subprocess
import sys

import pytest

from analysis.engines.faulttree import Solver
from tests.analysis.engines.faulttree import trees


def solver_for(name):
    return Solver(trees.published_tree(name), trees.published_probabilities(name))


@pytest.mark.parametrize(
    ("name", "method", "value"),
    [
        ("collision", "exact", 0.0218252),
        ("collision", "rare-event", 0.0220519),
        ("collision", "gate-by-gate", 0.0236259),
        ("grounding", "exact", 0.0162559),
        ("grounding", "rare-event", 0.0163818),
    ],
)
def test_top_probability(name, method, value):
    assert solver_for(name).probability(method) == pytest.approx(value, abs=1e-7)


@pytest.mark.parametrize(
    ("name", "count", "by_order"),
    [("collision", 32, {1: 29, 2: 3}), ("grounding", 36, {1: 32, 2: 3, 3: 1})],
)
def test_cut_sets_are_counted_by_order(name, count, by_order):
    cut_sets = solver_for(name).cut_sets()
    assert (cut_sets.count, cut_sets.by_order) == (count, by_order)
    assert len(cut_sets.likeliest) == count


def test_collision_cut_sets_fall_into_the_published_risk_levels():
    solver = solver_for("collision")
    assert solver.risk_levels() == {"high": 7, "medium": 20, "low": 2, "negligible": 3}
    assert [each.events for each in solver.cut_sets(2).likeliest] == [("FMM",), ("VPR",)]


@pytest.mark.parametrize(
    ("name", "method", "table"),
    [
        ("collision", "exact", "collision-importance"),
        ("grounding", "rare-event", "grounding-importance-rare-event"),
    ],
)
def test_importance_matches_the_software_tables(name, method, table):
    measures = solver_for(name).importance(method)
    rows = {row.pop("basic_event"): row for row in trees.expected(table)}
    assert measures.keys() == rows.keys()
    for code, row in rows.items():
        found = {measure: getattr(measures[code], measure) for measure in row}
        assert found == pytest.approx(
            {key: float(value) for key, value in row.items()}, rel=2e-5
        ), code


def test_fussell_vesely_divides_by_the_exact_top():
    assert solver_for("collision").importance()["FMM"].fussell_vesely == pytest.approx(
        0.1178, abs=5e-5
    )


def test_sensitivity_gate_by_gate_gives_table_6_9():
    changes = solver_for("collision").sensitivity("gate-by-gate")
    assert (changes["FMM"].raised, changes["NWK"].raised) == pytest.approx(
        (4.63e-2, 5.58e-2), abs=5e-5
    )
    assert (changes["FMM"].lowered, changes["NWK"].lowered) == pytest.approx(
        (2.14e-2, 2.04e-2), abs=5e-5
    )


def test_exact_sensitivity():
    change = solver_for("collision").sensitivity()["FMM"]
    assert (change.raised_change, change.lowered_change) == pytest.approx((1.040, -0.104), abs=5e-4)


def test_loss_of_propulsion_of_section_5_8():
    engine = {"F1": 0.27, "F2": 0.027, "F3": 0.016, "F4": 0.052}
    solver = Solver(
        trees.tree_of(
            "T = or(E1, E2, E3); E1 = or(F5, F6); E2 = and(E4, E5); E3 = transfer(F7);"
            "E4 = or(E6, F4s); E5 = or(E7, F4p); E6 = or(F1s, F2s, F3s); E7 = or(F1p, F2p, F3p)",
            F5=0.236,
            F6=0.029,
            F7=0.187,
            **{code + side: value for code, value in engine.items() for side in "sp"},
        )
    )
    assert solver.probability() == pytest.approx(0.465547, abs=5e-7)
    assert solver.cut_sets().count == 19
    table_5_3 = {"E1": 0.258, "E2": 0.114, "E3": 0.187, "E4": 0.337, "E5": 0.337, "E6": 0.301}
    gates = solver.gate_probabilities()
    assert {code: gates[code] for code in table_5_3} == pytest.approx(table_5_3, abs=5e-4)
    measures = solver.importance("mcub")
    table_5_5 = {"F1s": 0.208, "F2s": 0.021, "F3s": 0.013, "F5": 0.507, "F6": 0.062, "F7": 0.402}
    scale = solver.probability("mcub") / 0.465
    found = {code: measures[code].fussell_vesely * scale for code in table_5_5}
    assert found == pytest.approx(table_5_5, abs=1e-3)


def test_cut_sets_of_figure_5_6():
    found = Solver(trees.figure_5_6()).cut_sets().likeliest
    assert ["".join(each.events) for each in found] == ["B", "C", "H", "DE", "DF", "DG"]


@pytest.mark.parametrize("name", ["collision", "grounding"])
def test_published_trees_are_labelled_in_both_languages(name):
    tree = trees.published_tree(name)
    assert all(part.label and part.label_bn for part in (tree, *tree.gates, *tree.events))


def test_loading_a_tree_imports_nothing_heavy():
    script = "import sys, analysis.engines.faulttree; print({'numpy', 'oxidd'} & set(sys.modules))"
    output = subprocess.check_output([sys.executable, "-c", script], cwd=trees.ROOT, text=True)
    assert output.strip() == "set()"
