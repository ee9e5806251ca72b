import pytest

from analysis.engines.assessment.event_tree import EventTree, solve
from analysis.workbench.problems import InvalidInputsError, validate


def tree(**changes):
    branches = {
        "sinks": {"probability": 0.2},
        "late": {"follows": "sinks", "probability": 0.25, "deaths": 40, "loss": 100},
        "soon": {"follows": "sinks", "deaths": 4, "loss": 100},
        "afloat": {"deaths": 0, "loss": 5},
    }
    rows = [
        {"code": code, "label": code} | row | changes.get(code, {})
        for code, row in branches.items()
    ]
    return validate(EventTree, {"initiating_event": "Collision", "frequency": 10, "branches": rows})


def test_frequencies_and_expectations_match_a_hand_calculation():
    solution = solve(tree())
    frequencies = {code: branch.frequency for code, branch in solution.branches.items()}
    assert frequencies == pytest.approx({"sinks": 2, "late": 0.5, "soon": 1.5, "afloat": 8})
    assert solution.deaths_an_event == pytest.approx(0.05 * 40 + 0.15 * 4)
    assert solution.loss_an_event == pytest.approx(0.2 * 100 + 0.8 * 5)
    assert dict(solution.fn_curve) == pytest.approx({4: 2, 40: 0.5})


def test_a_toll_that_is_not_given_is_not_taken_for_zero():
    solution = solve(tree(afloat={"deaths": None}))
    assert (solution.deaths_an_event, solution.fn_curve) == (None, [])


@pytest.mark.parametrize(
    ("changes", "path", "message"),
    [
        ({"soon": {"probability": 0.7}}, "branches.2.probability", "sum to 0.95, not 1"),
        ({"soon": {"probability": 0.8}}, "branches.2.probability", "sum to 1.05, not 1"),
        ({"late": {"probability": None}}, "branches.2.probability", "Only one of late, soon"),
        ({"late": {"follows": "sunk"}}, "branches.1.follows", "No branch has this key"),
        ({"sinks": {"follows": "late"}}, "branches.0.follows", "sinks → late → sinks"),
        ({"soon": {"code": "late"}}, "branches.2.code", "Another branch"),
        ({"sinks": {"deaths": 3}}, "branches.0.deaths", "at their ends"),
    ],
)
def test_a_fault_is_named_at_its_field(changes, path, message):
    with pytest.raises(InvalidInputsError) as raised:
        tree(**changes)
    [problem] = raised.value.problems
    assert problem.path == path
    assert message in problem.message
