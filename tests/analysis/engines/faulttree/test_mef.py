import math
import subprocess
from xml.etree import ElementTree

import pytest

from analysis.engines.errors import LimitError, ModelError
from analysis.engines.faulttree import Solver, parse_tree, read_mef, write_mef
from analysis.engines.xml_files import MAX_BYTES
from tests.analysis.engines.faulttree import trees

A, B = '<basic-event name="A"/>', '<basic-event name="B"/>'


def mef(formula=f"<or>{A}{B}</or>", b='<float value="0.2"/>', more=""):
    """The gate is on line 3, event B on line 5 and anything more on line 6."""
    return f"""<opsa-mef>
<define-fault-tree name="ferry">
<define-gate name="T">{formula}</define-gate>
<define-basic-event name="A"><float value="0.1"/></define-basic-event>
<define-basic-event name="B">{b}</define-basic-event>
{more}
</define-fault-tree></opsa-mef>""".encode()


def parameter(name, value, unit="float"):
    return f'<define-parameter name="{name}" unit="{unit}">{value}</define-parameter>'


def tree_with_every_part():
    pump = {"rate_per_hour": 1e-3, "label": "Pump", "label_bn": "পাম্প", "causes": ["AMF", "MEF"]}
    return parse_tree(
        {
            "code": "sinking",
            "label": 'Sinking <at "night"> & more',
            "top": "T",
            "mission_time_hours": 100,
            "gates": [
                {"code": "T", "kind": "atleast", "minimum": 2, "inputs": ["P1", "P2", "ঝড়", "G"]},
                {"code": "G", "kind": "transfer", "inputs": ["Night"], "label_bn": "রাত"},
            ],
            "events": [
                {"code": "P1", **pump},
                {"code": "P2", "kind": "undeveloped", **pump},
                {"code": "ঝড়", "kind": "undeveloped", "probability": 0.03},
                {"code": "Night", "kind": "house", "state": False},
            ],
            "common_causes": [{"code": "Pumps", "members": ["P1", "P2"], "beta": 0.1}],
        }
    )


@pytest.mark.parametrize("tree", [tree_with_every_part(), trees.published_tree("grounding")])
def test_a_tree_comes_back_as_it_was_written(tree):
    assert read_mef(write_mef(tree)) == tree


def test_random_trees_keep_their_probability_through_a_file():
    for tree in map(trees.random_tree, range(40)):
        found = Solver(read_mef(write_mef(tree))).probability()
        assert found == pytest.approx(trees.BruteForce(tree).probability())


def test_scram_accepts_what_is_written_and_gets_the_same_value(tmp_path, program):
    scram = program("scram")
    cases = [(trees.published_tree("collision"), trees.published_probabilities("collision"))]
    # SCRAM 0.16.2 disagrees with brute force on seed 6, a vote that counts one gate twice.
    seeds = set(range(30)) - {6}
    cases += [(tree, {}) for tree in (tree_with_every_part(), *map(trees.random_tree, seeds))]
    for tree, probabilities in cases:
        path = tmp_path / "tree.xml"
        path.write_bytes(write_mef(tree, probabilities))
        command = [scram, "--bdd", "--probability", "true", "--ccf", "true", path]
        report = ElementTree.fromstring(subprocess.check_output(command))
        theirs = report.find(f".//sum-of-products[@name='{tree.top}']").get("probability")
        assert Solver(tree, probabilities).probability() == pytest.approx(float(theirs), rel=1e-5)


@pytest.mark.parametrize(
    ("data", "probability"),
    [
        (mef(f"<and>{A}<not>{B}</not></and>"), 0.08),
        (mef(f"<nand>{A}{B}</nand>"), 0.98),
        (mef(f"<nor>{A}{B}</nor>"), 0.72),
        (mef(f'<and>{A}{A}<event name="B"/><constant value="true"/></and>'), 0.02),
        (mef(B, '<mul><int value="3"/><float value=" 1E-1 "/></mul>'), 0.3),
        (mef(B, '<parameter name="q"/>', parameter("q", '<float value=".4"/>')), 0.4),
        (
            mef(B, '<exponential><float value="1e-4"/><system-mission-time/></exponential>'),
            1 - math.exp(-0.876),
        ),
        (mef(b='<bool value="false"/>'), 0.1),
        (mef().replace(b'event name="A">', b'event name="A" role="private">'), 0.28),
        (b"<!DOCTYPE opsa-mef>" + mef(), 0.28),
        (mef().decode().encode("utf-16"), 0.28),
    ],
    ids=lambda value: "" if isinstance(value, bytes) else None,
)
def test_forms_that_other_tools_write(data, probability):
    assert Solver(read_mef(data)).probability() == pytest.approx(probability)


def test_exponential_events_keep_their_own_times():
    law = '<exponential><float value="0.01"/><float value="{}"/></exponential>'.format
    data = mef(f"<and>{A}{B}</and>", law(50)).replace(b'<float value="0.1"/>', law(10).encode())
    assert Solver(read_mef(data)).probability() == pytest.approx(0.0951626 * 0.3934693)


REFUSED = {
    "Line 3: <imply> is not supported": mef(f"<imply>{A}{B}</imply>"),
    "Line 5: <extern-function> is not supported": mef(b="<extern-function/>"),
    "Line 6: <define-event-tree> is not supported": mef(more='<define-event-tree name="E"/>'),
    'Line 6: The common-cause model "BFR" is not': mef(
        more='<define-CCF-group name="C" model="BFR"/>'
    ),
    'Line 6: role="secret" is not supported': mef(more='<define-component role="secret"/>'),
    'Line 6: The unit "fit" is not': mef(b='<parameter name="q"/>', more=parameter("q", "", "fit")),
    "Line 3: Gate T has the input X, which is not defined": mef('<event name="X"/>'),
    "Line 3: A is used as a gate but defined as a basic-event": mef('<gate name="A"/>'),
    "Line 3: The gates form a cycle: T -> G -> T": mef(
        '<gate name="G"/>', more='<define-gate name="G"><gate name="T"/></define-gate>'
    ),
    "Line 6: The parameters form a cycle": mef(
        b='<parameter name="q"/>', more=parameter("q", '<parameter name="q"/>')
    ),
    "Line 5: Event B cannot have the probability 1.2": mef(b='<float value="1.2"/>'),
    "Line 5: '0,2' is not a number": mef(b='<float value="0,2"/>'),
    "Line 5: <define-basic-event> cannot hold the text '0.2'": mef(b="0.2"),
    "Line 6: A is already defined on line 4": mef(more='<define-house-event name="A"/>'),
    "Line 3: Gate T is not valid: its minimum": mef(f'<atleast min="3">{A}{B}</atleast>'),
    "Line 3: Gate T is not valid: it has the input A twice": mef(f"<xor>{A}{A}</xor>"),
    "Line 3: <define-gate> must hold one element, not 2": mef(A + B),
    "Line 3: Elements are nested more than": mef("<not>" * 2000 + A + "</not>" * 2000),
    "Line 3: The file is not valid XML: mismatched tag": mef("<or>"),
    "Line 1: The file is not valid XML": b"<",
    "Line 1: This is not an Open-PSA file": b"<html/>",
    "Line 1: The file's encoding is not": b'<?xml version="1.0" encoding="bijoy"?>' + mef(),
    "Line 1: A DOCTYPE with entities": b'<!DOCTYPE x [<!ENTITY e SYSTEM "e.txt">]>' + mef(),
    "Line 1: A DOCTYPE with entities or an external": b'<!DOCTYPE x SYSTEM "x.dtd">' + mef(),
    "The file defines no fault tree": b"<opsa-mef/>",
}


@pytest.mark.parametrize("message", REFUSED)
def test_a_fault_is_named_with_its_line(message):
    with pytest.raises(ModelError) as refusal:
        read_mef(REFUSED[message])
    assert str(refusal.value).startswith(message)


def test_one_of_several_tops_must_be_chosen():
    data = mef(more=f'<define-gate name="U"><and>{A}{B}</and></define-gate>')
    with pytest.raises(ModelError, match="Several gates could be the top: T, U"):
        read_mef(data)
    assert Solver(read_mef(data, top="U")).probability() == pytest.approx(0.02)


def test_an_oversized_file_is_refused():
    with pytest.raises(LimitError, match="20 MB"):
        read_mef(b" " * (MAX_BYTES + 1))


@pytest.mark.parametrize(
    ("data", "advice"),
    [
        (b" \n", "is empty"),
        ("<opsa-mef><label>café</label></opsa-mef>".encode("cp1252"), "as UTF-8"),
    ],
)
def test_a_file_that_is_not_text_as_declared_says_what_to_do(data, advice):
    with pytest.raises(ModelError, match=advice):
        read_mef(data)
