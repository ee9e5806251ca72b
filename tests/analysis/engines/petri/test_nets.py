import json
from pathlib import Path

import pytest

from analysis.engines.errors import InputError, LimitError, ModelError
from analysis.engines.petri import Net, solve
from analysis.engines.petri.firing import Rules
from analysis.engines.petri.pnml import read_pnml, write_pnml
from noupath.paths import FIXTURES
from tests.fuzzing.damage import damaged_copies

WATCH = json.loads((FIXTURES / "models/watch-officer-net.json").read_bytes())["inputs"]
LOCK = (Path(__file__).parent / "files/lock.pnml").read_text("utf-8")


def net_of(start, *transitions, goal="g"):
    """Each transition is (its inputs, its probability, its outputs), and a place is a letter."""
    places = sorted({goal, *"".join(takes + gives for takes, _p, gives in transitions)})
    return Net(
        goal=goal,
        places=[{"code": code, "tokens": start.count(code)} for code in places],
        transitions=[{"code": f"t{n}", "probability": t[1]} for n, t in enumerate(transitions)],
        arcs=[
            {"source": source, "target": target}
            for n, (takes, _p, gives) in enumerate(transitions)
            for source, target in [*((p, f"t{n}") for p in takes), *((f"t{n}", p) for p in gives)]
        ],
    )


def test_the_watch_net_gives_the_papers_three_sums_and_their_true_probabilities():
    solution = solve(Net(**WATCH))
    # Karousou, section 7.4.
    printed = {"t23": 0.00078190002, "t24": 0.0018079508799, "t25": 0.00122749}
    assert {code: solution.chances[code].path_sum for code in printed} == pytest.approx(
        printed, rel=1e-5
    )
    after_seeing = (0.785 * 0.762 + 0.996 * 0.9151092 * 0.762) / 1.781
    one_ship = 0.001 * 0.99 * (0.947 * 0.834 + 3.053 * after_seeing) / 4
    assert solution.cases["crossing"].absorption == pytest.approx(one_ship**2)
    assert [total for _group, total in solution.excesses] == pytest.approx([4, 1.781])
    assert solution.comes_to_rest == pytest.approx(1)
    unsafe = solution.effects[0]  # of both ships
    assert unsafe.lower.path_sum == pytest.approx(0.81 * 1.457211e-5)


@pytest.mark.parametrize(
    ("start", "transitions", "path_sum", "absorption"),
    [
        # Independent steps count once, in whatever order they fire.
        ("ab", [("a", 0.3, "c"), ("b", 0.4, "d"), ("cd", 1, "g")], 0.12, 0.12),
        ("ab", [("a", 0.3, "g"), ("b", 0.4, "g")], 0.58, 0.58),
        # Rivals that sum to more than 1, and blanks that share the rest.
        ("a", [("a", 0.9, "g"), ("a", 0.6, "b")], 0.9, 0.6),
        ("a", [("a", 0.2, "b"), ("a", None, "c"), ("a", None, "g")], 0.4, 0.4),
        # A loop is a geometric series, which may have no sum.
        ("a", [("a", 0.5, "a"), ("a", 0.2, "g"), ("a", None, "b")], 0.4, 0.4),
        ("a", [("a", 0.6, "a"), ("a", 0.6, "a"), ("a", 0.3, "g")], None, 1),
        ("a", [("a", 1, "a"), ("a", 0.3, "g")], None, 1),
        # What has no bearing on the goal adds nothing, even if it never stops.
        ("ab", [("b", 0.9, "b"), ("b", 0.9, "b"), ("a", 0.3, "g")], 0.3, 0.3),
        ("a", [("b", 1, "g"), ("a", 1, "c")], 0, 0),
        ("g", [("g", 0.5, "a")], 1, 1),
    ],
)
def test_small_nets_match_hand_calculations(start, transitions, path_sum, absorption):
    chance = solve(net_of(start, *transitions)).chances["g"]
    assert (chance.path_sum, chance.absorption) == pytest.approx((path_sum, absorption))


def test_weighted_arcs_give_the_gamblers_ruin():
    moves = {"win": ("theirs", "ours"), "lose": ("ours", "theirs")}
    net = Net(
        goal="all",
        places=[{"code": "ours", "tokens": 2}, {"code": "theirs", "tokens": 3}],
        transitions=[{"code": "win", "probability": 0.4}, {"code": "lose"}, {"code": "all"}],
        arcs=[
            {"source": "ours", "target": "all", "weight": 5},
            *({"source": p, "target": code} for code in moves for p in ("ours", "theirs")),
            *({"source": code, "target": to, "weight": 2} for code, (_, to) in moves.items()),
        ],
    )
    assert solve(net).chances["all"].absorption == pytest.approx((1 - 1.5**2) / (1 - 1.5**5))


def test_an_unbounded_net_meets_a_stated_limit():
    with pytest.raises(LimitError, match=r"20,000 markings\. It may be unbounded: “b”"):
        solve(net_of("a", ("a", 1, "ab")))


def test_a_transition_cannot_take_its_probability_from_what_it_leads_to():
    transitions = [
        t | {"same_as": "collision"} if "same_as" in t else t for t in WATCH["transitions"]
    ]
    with pytest.raises(InputError, match="depends on “t26”"):
        solve(Net(**WATCH | {"transitions": transitions}))


@pytest.mark.parametrize(
    "inhibitor",
    [
        '><type value="inhibitor"/>',
        "><arctype><text>inhibitor</text></arctype>",
        ' type="inhibitor">',
    ],
)
def test_pnml_with_pages_weights_and_an_inhibitor_plays_as_it_should(inhibitor):
    net = read_pnml(LOCK.replace('><type value="inhibitor"/>', inhibitor).encode())
    rules = Rules(net)
    assert rules.enabled(rules.play(["enter"])) == ["leave"]
    assert rules.reachability().bounds == {"waiting": 5, "in_lock": 1, "through": 4}
    assert solve(net).endings == [({"waiting": 1, "through": 4}, 1)]


def test_a_byte_order_mark_outranks_the_declared_encoding():
    assert read_pnml(LOCK.encode("utf-16")).places[0].label == "Écluse, অপেক্ষা"


def test_a_net_comes_back_from_pnml_unchanged():
    for net in (Net(**WATCH), read_pnml(LOCK.encode()), net_of("1", ("1", 0, "ক"), goal="ক")):
        assert read_pnml(write_pnml(net)) == net


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"inhibitor"', '"reset"', "Line 13: An arc of the kind “reset”"),
        ("<text>5<", "<text>2.5<", "“2.5” is not a whole number"),
        ("initialMarking", "hlinitialMarking", "coloured net"),
        (
            '"leave"/>\n        <arc id="a4"',
            '"leave"><rate>3</rate></transition><arc id="a4"',
            "<rate>",
        ),
        ('ref="in lock"', 'ref="again"', "leads to no place"),
        ('target="through"', 'target="enter"', "not a place and a transition"),
        ("<pnml ", '<!DOCTYPE pnml [<!ENTITY a "b">]><pnml ', "DOCTYPE"),
    ],
)
def test_pnml_that_cannot_be_read_is_refused_by_name(old, new, message):
    with pytest.raises(ModelError, match=message):
        read_pnml(LOCK.replace(old, new).encode())


def test_damaged_pnml_is_read_or_refused_but_never_crashes():
    refused = 0
    ours = write_pnml(Net(**WATCH)).decode()
    for text in [*damaged_copies(LOCK, 500), *damaged_copies(ours, 100)]:
        try:
            read_pnml(text.encode())
        except ModelError:
            refused += 1
    assert 100 < refused < 600
