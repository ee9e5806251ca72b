import pytest

from analysis.engines.errors import LimitError, ModelError
from analysis.engines.faulttree import mocus
from tests.analysis.engines.faulttree import trees


def test_steps_are_those_printed_for_figure_5_6():
    working = mocus(trees.figure_5_6())
    assert [(step.code, ["".join(row) for row in step.rows]) for step in working.steps] == [
        ("T", ["A1", "A2"]),
        ("A1", ["B", "H", "C", "A2"]),
        ("A2", ["B", "H", "C", "A3D"]),
        ("A3", ["B", "H", "C", "A4D", "ED"]),
        ("A4", ["B", "H", "C", "FD", "HD", "GD", "ED"]),
    ]
    assert working.dropped == [("H", "D")]


def test_it_ends_at_the_cut_sets_that_brute_force_finds():
    for seed in range(40):
        tree = trees.random_tree(seed, coherent=True)
        found = mocus(tree, max_rows=100_000).cut_sets
        assert sorted(map(sorted, found)) == sorted(map(sorted, trees.BruteForce(tree).cut_sets))


def test_a_tree_with_too_many_rows_is_refused():
    events = {f"E{number}": 0.1 for number in range(60)}
    with pytest.raises(LimitError, match="200 rows"):
        mocus(trees.tree_of(f"T = atleast30({', '.join(events)})", **events))


def test_a_non_coherent_tree_is_refused():
    with pytest.raises(ModelError, match="without NOT and XOR"):
        mocus(trees.tree_of("T = not(A)", A=0.1))
