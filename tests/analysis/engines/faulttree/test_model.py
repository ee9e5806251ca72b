import pytest

from analysis.engines.errors import ModelError
from analysis.engines.faulttree import PartError, parse_tree
from tests.analysis.engines.faulttree import trees


def stored(gate=(), event=(), **fields):
    return {
        "code": "fire",
        "top": "T",
        "gates": [{"code": "T", "kind": "or", "inputs": ["A", "B"], **dict(gate)}],
        "events": [{"code": "A"}, {"code": "B", **dict(event)}],
    } | fields


def test_a_tree_survives_json():
    tree = trees.published_tree("collision")
    assert parse_tree(tree.model_dump_json()) == tree


@pytest.mark.parametrize(
    ("data", "code", "message"),
    [
        (stored({"inputs": []}), "T", "Gate T is not valid: it has no inputs."),
        (stored({"inputs": ["A", "X"]}), "T", "the input X, which is not defined"),
        (stored({"inputs": ["A", "T"]}), "T", "cycle: T -> T"),
        (stored({"kind": "not"}), "T", "takes 1 input"),
        (stored({"kind": "atleast"}), "T", "minimum must be from 1 to 2"),
        (stored({"minimum": 1}), "T", "only an at-least gate"),
        (stored({"kind": "priority"}), "T", "cannot have the kind 'priority'"),
        (
            stored(event={"probability": 1.5}),
            "B",
            "probability 1.5: it must be a number from 0 to 1",
        ),
        (stored(event={"probability": float("nan")}), "B", "probability nan"),
        (stored(event={"probability": 0.1, "rate_per_hour": 1}), "B", "both a probability and"),
        (stored(event={"probabilty": 0.1}), "B", "cannot have the probabilty"),
        (stored(event={"kind": "house"}), "B", "a house event has a state"),
        (stored(event={"label": "a\0"}), "B", "control character"),
        (stored(event={"code": "two words"}), "two words", "a code starts with a letter"),
        (stored(event={"code": "A"}), "A", "defined twice"),
        (stored(top="A"), "A", "is not a gate"),
        (stored(common_causes=[{"code": "C", "members": ["A", "A"], "beta": 0.1}]), "C", "already"),
        (stored(format=2), "", "cannot have the format 2"),
        ({"code": "fire"}, "", "The tree has no top."),
        ("[]", "", "The tree is not valid"),
    ],
)
def test_a_fault_is_named_with_its_part(data, code, message):
    with pytest.raises(PartError, match=message) as refusal:
        parse_tree(data)
    assert refusal.value.code == code


def test_broken_json_is_named_with_its_line():
    with pytest.raises(ModelError, match=r"not valid JSON.*line 2"):
        parse_tree('{\n"code": }')
