import json
from pathlib import Path

import pytest

from analysis.engines.bayes import Network, Node, Row, solve
from analysis.engines.bayes.formats import read_bif, read_hugin, read_xdsl, write_bif
from analysis.engines.errors import ModelError
from noupath.paths import FIXTURES
from tests.fuzzing.damage import damaged_copies

READERS = {"bif": read_bif, "net": read_hugin, "xdsl": lambda text: read_xdsl(text.encode())}
TEXTS = {
    suffix: (Path(__file__).parent / "files" / f"grounding.{suffix}").read_text("utf-8")
    for suffix in READERS
}
BY_HAND = 0.6 * (0.5 * 0.01 + 0.3 * 0.02 + 0.2 * 0.1) + 0.4 * (0.5 * 0.05 + 0.3 * 0.2 + 0.2 * 0.7)


def altered(suffix, old, new):
    assert old in TEXTS[suffix]
    return READERS[suffix](TEXTS[suffix].replace(old, new, 1))


@pytest.mark.parametrize("suffix", READERS)
def test_a_node_with_unequal_parents_matches_a_hand_calculation(suffix):
    network = READERS[suffix](TEXTS[suffix])
    assert solve(network).posteriors["aground"][0] == pytest.approx(BY_HAND)
    assert network.nodes[2].label == "Échouage, চড়ায় আটকা"


def test_in_a_bif_table_the_nodes_own_state_varies_slowest():
    head = TEXTS["bif"].partition("  (low, over)")[0]
    network = read_bif(head + "table .01 .02 .1 .05 .2 .7 .99 .98 .9 .95 .8 .3; }")
    assert solve(network).posteriors["aground"][0] == pytest.approx(BY_HAND)


def test_a_deterministic_node_is_read():
    node = """<deterministic id="risky"><state id="y"/><state id="n"/><parents>tide load</parents>
        <resultingstates>n n y n y y</resultingstates></deterministic></nodes>"""
    found = solve(altered("xdsl", "</nodes>", node)).posteriors["risky"][0]
    assert found == pytest.approx(0.6 * 0.2 + 0.4 * 0.5)


@pytest.mark.parametrize(
    ("suffix", "old", "new", "message"),
    [
        ("xdsl", "</nodes>", '<noisymax id="fog"/></nodes>', "“fog” is of the kind “noisymax”"),
        ("xdsl", "</nodes>", '<utility id="cost"/></nodes>', "“cost” is of the kind “utility”"),
        ("xdsl", "</nodes>", "</nodes><dynamic/>", "dynamic network"),
        ("xdsl", "<genie ", '<genie app="aGrUM 3.3.1" ', "pyAgrum wrote this file"),
        ("xdsl", "0.6 0.4", "0,6 0,4", "Line 4: “0,6” is not a number"),
        ("xdsl", "0.7 0.3", "0.7", "needs 12 probabilities, and has 11"),
        ("xdsl", "0.7 0.3", "0.7 0.4", r"given \(low, over\): This row sums to 1.1"),
        ("net", "node tide", "continuous node tide", "“tide” is of the kind “continuous”"),
        ("net", "node tide", "decision tide", "“tide” is of the kind “decision”"),
        ("net", "data = ( 0.6 0.4 )", "model_data = (Binomial (1, 0.4))", "“tide” has a table of"),
        ("net", "potential (tide)", "potential (load)", "needs 3 probabilities"),
        ("bif", "discrete [ 2 ] { high, low }", "continuous", "“tide” is continuous"),
        ("bif", "default 1e-2, 0.99;", "", r"no row for \(high, light\)"),
        ("bif", "(low, full)", "(low, over)", r"two rows for \(low, over\)"),
        ("bif", "(low, full)", "(full, low)", "which its parents cannot be"),
        ("bif", "( tide ) {\n  table", "( tide | aground ) { default", "form a cycle"),
    ],
)
def test_what_cannot_be_read_is_refused_by_name(suffix, old, new, message):
    with pytest.raises(ModelError, match=message):
        altered(suffix, old, new)


def test_our_bif_means_the_same_to_us_and_to_pyagrum(tmp_path):
    import pyagrum

    inputs = json.loads((FIXTURES / "models/bali-network.json").read_bytes())["inputs"]
    inputs["nodes"].append(Node(code="2-নদী", label='a "b"; c', states=["ভাল", "table", "1 m"]))
    inputs["tables"]["2-নদী"] = [Row(probabilities=[1e-9, 0.25, 0.75 - 1e-9])]
    (path := tmp_path / "bali.bif").write_bytes(write_bif(Network(**inputs)))
    ours = solve(read_bif(path.read_text("utf-8")), checks=False).posteriors
    theirs = pyagrum.loadBN(str(path))
    assert ours["collision"][0] == pytest.approx(0.419557, rel=1e-5)
    assert pyagrum.getPosterior(theirs, target="collision")[0] == pytest.approx(0.419557, rel=1e-5)
    assert list(ours.values())[-1] == pytest.approx([1e-9, 0.25, 0.75])


@pytest.mark.parametrize("suffix", READERS)
def test_a_damaged_file_is_read_or_refused_but_never_crashes(suffix):
    refused = 0
    for text in damaged_copies(TEXTS[suffix], 400):
        try:
            READERS[suffix](text)
        except ModelError:
            refused += 1
    assert 100 < refused < 400


def test_a_short_file_cannot_ask_for_vast_tables():
    names = [f"n{number}" for number in range(40)]
    text = "".join(f"variable {name} {{ type discrete [2] {{ a, b }}; }}" for name in names)
    with pytest.raises(ModelError, match="past the limit of 200,000 cells"):
        read_bif(text + f"probability ({', '.join(names)}) {{ default 0.5, 0.5; }}")
