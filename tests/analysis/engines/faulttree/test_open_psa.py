"""Several files, private names, deviates, laws and common-cause models."""

import math
import subprocess
from xml.etree import ElementTree

import pytest
from scipy import stats

from analysis.engines.errors import ModelError
from analysis.engines.faulttree import (
    Solver,
    mocus,
    parse_tree,
    read_mef,
    read_mef_files,
    write_mef,
)
from tests.analysis.engines.faulttree.random_models import TIME, random_model, tag
from tests.analysis.engines.faulttree.test_mef import A, B, mef, parameter

GATE = tag("define-gate", tag("or", A, B), name="T")
TREE = tag("define-fault-tree", GATE, name="F")
DATA = tag(
    "model-data", tag("define-basic-event", 0.1, name="A"), tag("define-basic-event", 0.2, name="B")
)


def model(*parts):
    return tag("opsa-mef", *parts).encode()


def include(href, **more):
    return tag("xi:include", href=href, **more)


@pytest.fixture
def scram(tmp_path, program):
    def run(files, *flags):
        for name, data in files.items():
            (tmp_path / name).write_bytes(data)
        command = [program("scram"), "--bdd", "--probability", "true", "--ccf", "true", "-l", "1"]
        output = subprocess.check_output([*command, *flags, *files], cwd=tmp_path)
        return ElementTree.fromstring(output)

    return run


def top_of(report):
    return pytest.approx(float(report.find(".//sum-of-products").get("probability")), rel=1e-5)


@pytest.mark.parametrize("seed", range(12))
def test_random_models_agree_with_scram_as_read_and_as_written(scram, seed):
    tree = read_mef_files(files := random_model(seed))
    assert Solver(tree).probability() == top_of(scram(files))
    shorter = tree.model_copy(update={"mission_time_hours": 5000.0})
    assert Solver(shorter).probability() == top_of(scram({"ours.xml": write_mef(shorter)}))


@pytest.mark.parametrize("seed", range(3))
def test_the_spread_of_random_models_agrees_with_scram(scram, seed):
    files = random_model(seed)
    report = scram(files, "--uncertainty", "true", "--num-trials", "20000", "--seed", "1")
    ends = [float(each.get("upper-bound")) for each in report.iterfind(".//quantile")]
    top = Solver(read_mef_files(files)).uncertainty(samples=1500, level=0.8).top
    expected = pytest.approx([ends[1], ends[9], ends[17]], abs=(ends[17] - ends[1]) / 12)
    assert [top.low, top.median, top.high] == expected


@pytest.mark.parametrize("hours", [8760.0, 100.0])
def test_every_construct_comes_back_from_our_own_file(hours):
    def unordered(tree):
        data = tree.model_dump()
        return data | {k: sorted(data[k], key=str) for k in ("events", "parameters")}

    for seed in range(4):
        tree = read_mef_files(random_model(seed)).model_copy(update={"mission_time_hours": hours})
        assert unordered(read_mef(write_mef(tree))) == unordered(tree)


def test_a_group_with_unequal_members_is_written_out_with_the_same_value():
    tree = read_mef_files(random_model(1))
    tree = tree.with_probabilities({group.members[0]: 0.3 for group in tree.common_causes})
    written = read_mef(write_mef(tree))
    assert not written.common_causes
    assert Solver(written).probability() == pytest.approx(Solver(tree).probability())


@pytest.mark.parametrize(
    ("chance", "distribution"),
    [
        (tag("uniform-deviate", 0.1, 0.3), stats.uniform(0.1, 0.2)),
        (tag("normal-deviate", 0.2, 0.02), stats.norm(0.2, 0.02)),
        (tag("lognormal-deviate", -3, 0.4), stats.lognorm(0.4, scale=math.exp(-3))),
        (tag("lognormal-deviate", 0.01, 3, 0.95), stats.lognorm(0.66791, scale=0.0080008)),
        (tag("gamma-deviate", 5, 0.01), stats.gamma(5, scale=0.01)),
        (tag("beta-deviate", 4, 30), stats.beta(4, 30)),
        (
            tag("histogram", 0.1, tag("bin", 0.2, 3), tag("bin", 0.6, 1)),
            stats.rv_histogram(([3, 1], [0.1, 0.2, 0.6]), density=False),
        ),
    ],
)
def test_a_deviate_gives_its_mean_and_its_spread(chance, distribution):
    solver = Solver(read_mef(mef(B, chance)))
    assert solver.probability() == pytest.approx(distribution.mean(), rel=1e-4)
    top = solver.uncertainty(samples=10_000, level=0.9).top
    assert [top.low, top.high] == pytest.approx(distribution.ppf([0.05, 0.95]), rel=0.04)


def test_events_that_share_a_parameter_share_its_draws_even_when_scaled():
    shared = tag("parameter", name="q")
    data = mef(tag("and", A, B), shared, parameter("q", tag("uniform-deviate", 0, 1)))
    tree = read_mef(data.replace(b'<float value="0.1"/>', shared.encode())).scaled({"A": 0.5})
    top = Solver(tree).uncertainty(samples=5000, level=0.8).top
    assert top.high == pytest.approx(0.5 * 0.9**2, rel=0.03)


def test_a_formula_follows_the_mission_time():
    tree = read_mef(mef(B, tag("Weibull", 1000, 2, 0, TIME)))
    tree = parse_tree(tree.model_dump() | {"mission_time_hours": 500})
    assert Solver(tree).probability() == pytest.approx(1 - math.exp(-0.25))


def test_cut_sets_name_the_members_that_fail_together():
    events = [{"code": code, "probability": 0.1} for code in "ABC"]
    group = {"code": "G", "members": [*"ABC"], "model": "MGL", "factors": ["0.2", "0.5"]}
    gates = [{"code": "T", "kind": "and", "inputs": ["A", "B"]}]
    parts = {"gates": gates, "events": events, "common_causes": [group]}
    tree = parse_tree({"code": "F", "top": "T", **parts})
    found = {each.events: each.probability for each in Solver(tree).cut_sets().likeliest}
    assert found[("G[A+B]",)] == pytest.approx(0.1 * 0.2 * 0.5 / 2)
    assert {tuple(sorted(row)) for row in mocus(tree).cut_sets} == set(found)


@pytest.mark.parametrize(
    "files",
    [
        {"data.xml": model(DATA), "tree.xml": model(TREE)},
        {"tree.xml": model(TREE, include("parts/my%20data.xml")), "my data.xml": DATA.encode()},
        {"a/t.xml": model(TREE, include("../b/t.xml")), "b/t.xml": model(DATA)},
        {"t": model(TREE, include("d", xpointer="xpointer(/opsa-mef/*)")), "d": model(DATA)},
    ],
)
def test_a_model_may_be_in_several_files(files):
    assert Solver(read_mef_files(files)).probability() == pytest.approx(0.28)


def test_an_include_reads_no_file_that_was_not_given(tmp_path):
    (path := tmp_path / "data.xml").write_text(DATA)
    with pytest.raises(ModelError, match=r"data\.xml is not among the files given"):
        read_mef(model(TREE, include(path)))


def grouped(name, *factors):
    members = tag("members", *(tag("basic-event", name=code) for code in "XYZ"))
    listed = tag("factors", *(tag("factor", value, level=level) for level, value in factors))
    parts = members, tag("distribution", 0.1), listed
    return {"f": mef(more=tag("define-CCF-group", *parts, name="G", model=name))}


PRIVATE = tag("define-component", tag("define-house-event", name="H"), name="C", role="private")
REFUSED = {
    "b: Line 1: A is already defined on line 1 of a": {"a": model(TREE, DATA), "b": model(DATA)},
    "b: Line 1: The file is not valid XML": {"a": model(TREE), "b": b"<"},
    "include one another: a, b": {"a": model(include("b")), "b": model(include("a"))},
    "b is included twice": {"a": model(TREE, include("b"), include("b")), "b": model(DATA)},
    'The pointer "x" is not supported': {"a": model(include("b", xpointer="x")), "b": model()},
    "is private: name it as ferry.C.H": {"f": mef('<event name="H"/>', more=PRIVATE)},
    "Line 5: <Weibull> takes a scale": {"f": mef(b=tag("Weibull", 0, 1, 0, TIME))},
    "Line 5: <periodic-test> takes 4, 5 or 11": {"f": mef(b=tag("periodic-test", 1, 2, 3))},
    "Line 5: Event B: normal-deviate.2, 1. is not from": {"f": mef(b=tag("normal-deviate", 2, 1))},
    "Line 6: The levels of MGL must run from 2": grouped("MGL", (1, 0.1), (2, 0.1)),
    "Line 6: The factors of group G sum to 0.9,": grouped("phi-factor", (1, 0.8), (2, 0.1)),
    "last factor must be for 2 to 3": grouped("MGL", (2, 0.1), (3, 0.1), (4, 0.1)),
}


@pytest.mark.parametrize("message", REFUSED)
def test_a_fault_is_named_with_its_file_and_line(message):
    with pytest.raises(ModelError, match=message):
        read_mef_files(REFUSED[message])


@pytest.mark.parametrize(
    "formula", ["add(0.1", "add(0.1,)", "0,1", "0.1 0.2", "open(1)", "q", "(", " ", "exp(1e9)"]
)
def test_a_mistyped_formula_names_its_event(formula):
    data = read_mef(mef()).model_dump()
    data["events"][1] = {"code": "B", "formula": formula}
    with pytest.raises(ModelError, match="Event B: "):
        parse_tree(data)
