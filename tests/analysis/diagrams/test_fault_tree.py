from itertools import combinations
from pathlib import Path

import pytest
from django.utils import translation

from analysis.blocks import Group, Text
from analysis.diagrams.fault_tree import draw_tree, draw_tree_in_parts
from analysis.engines.faulttree import parse_tree

TREES = Path(__file__).parents[3] / "fixtures" / "trees"


def built_in(name):
    return parse_tree((TREES / f"{name}.json").read_text(encoding="utf-8"))


def tree_of(gates):
    events = {code for inputs in gates.values() for code in inputs} - gates.keys()
    return parse_tree(
        {
            "code": "T",
            "top": next(iter(gates)),
            "gates": [{"code": code, "kind": "or", "inputs": i} for code, i in gates.items()],
            "events": [{"code": code} for code in events],
        }
    )


def nodes(drawing):
    return [shape for shape in drawing.shapes if isinstance(shape, Group)]


def codes(drawings, role):
    return [n.data["code"] for d in drawings for n in nodes(d) if n.data["role"] == role]


def words(node):
    return [shape.text for shape in node.shapes if isinstance(shape, Text)]


@pytest.mark.parametrize("name", ["collision", "grounding"])
def test_the_parts_fit_a_page_and_together_draw_every_input_once(name):
    tree = built_in(name)
    parts = draw_tree_in_parts(tree, {})
    gates = {gate.code for gate in tree.gates}
    inputs = [code for gate in tree.gates for code in gate.inputs if code not in gates]
    assert sorted(codes(parts, "gate")) == sorted(gates)
    assert sorted(codes(parts, "event")) == sorted(inputs)
    assert all(part.width <= 700 and part.height <= 880 for part in parts)


@pytest.mark.parametrize("name", ["collision", "grounding"])
def test_no_box_overlaps_another_or_leaves_the_drawing(name):
    drawing = draw_tree(built_in(name), {})
    boxes = [
        (n.x + box.x, n.y, n.x + box.x + box.width, n.y + box.height + 18)
        for n in nodes(drawing)
        for box in n.shapes[:1]
    ]
    assert all(b[0] >= 0 and b[2] <= drawing.width and b[3] <= drawing.height for b in boxes)
    for a, b in combinations(boxes, 2):
        assert a[2] <= b[0] or b[2] <= a[0] or a[3] <= b[1] or b[3] <= a[1]


def test_a_folded_gate_is_a_transfer_that_keeps_its_probability_and_link():
    drawing = draw_tree(built_in("collision"), {"NMF": 0.0123}, folded={"NMF"}, links={"NMF": "/n"})
    (transfer,) = (node for node in nodes(drawing) if node.data["role"] == "transfer")
    assert (transfer.data["code"], transfer.link) == ("NMF", "/n")
    assert "1.23×10⁻²" in words(transfer)
    assert "FMM" not in codes([drawing], "event")


def test_a_gate_that_feeds_two_gates_is_opened_once():
    drawing = draw_tree(tree_of({"T": ["A", "S"], "A": ["S", "x"], "S": ["y", "z"]}), {})
    assert codes([drawing], "transfer") == ["S"]
    assert sorted(codes([drawing], "event")) == ["x", "y", "z"]


def test_a_gate_with_a_hundred_inputs_runs_over_several_parts():
    events = [f"e{n}" for n in range(100)]
    parts = draw_tree_in_parts(tree_of({"T": events}), {})
    assert sorted(codes(parts, "event")) == sorted(events)
    assert all(part.width <= 700 for part in parts)
    assert draw_tree_in_parts(tree_of({"T": events}), {}, most=2) == parts[:2]


def test_a_very_wide_gate_ends_in_a_transfer_that_counts_the_rest():
    drawing = draw_tree(tree_of({"T": [f"e{n}" for n in range(2000)]}), {"T": 0.5})
    (transfer,) = (node for node in nodes(drawing) if node.data["role"] == "transfer")
    assert (len(codes([drawing], "event")), words(transfer)) == (400, ["+1,600", "…", ""])


def test_a_very_deep_tree_ends_in_a_transfer():
    tree = tree_of({f"G{n}": [f"G{n + 1}", f"e{n}"] for n in range(2000)})
    assert len(codes([draw_tree(tree, {})], "transfer")) == 1


def test_labels_follow_the_language():
    tree = built_in("collision")
    with translation.override("bn"):
        top = next(node for node in nodes(draw_tree(tree, {})) if node.data["code"] == tree.top)
    assert tree.gates_in_use()[-1].label_bn in words(top)
