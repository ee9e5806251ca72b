import json
import subprocess
import sys
from io import StringIO

import pytest
from django.core.management import CommandError, call_command

BOTH = """<opsa-mef><define-fault-tree name="pumps">
<define-gate name="TOP"><and><basic-event name="A"/><basic-event name="B"/></and></define-gate>
<define-basic-event name="A"><float value="0.1"/></define-basic-event>
<define-basic-event name="B"><float value="0.2"/></define-basic-event>
</define-fault-tree></opsa-mef>"""


def fault_tree(*arguments):
    out = StringIO()
    call_command("fault_tree", *map(str, arguments), stdout=out)
    return out.getvalue()


def as_json(*arguments):
    return json.loads(fault_tree(*arguments, "--json"), parse_constant=pytest.fail)


@pytest.fixture
def file(tmp_path):
    path = tmp_path / "pumps.xml"
    path.write_text(BOTH)
    return path


@pytest.mark.parametrize(
    ("method", "value"),
    [("exact", 0.0218252), ("rare-event", 0.0220519), ("gate-by-gate", 0.0236259)],
)
def test_each_method_gives_its_value_for_collisions(db, method, value):
    assert as_json("collision", "--method", method)["probability"] == pytest.approx(value, rel=1e-5)


def test_cut_sets_and_importance_are_added_on_request(db):
    result = as_json("collision", "--cut-sets", 2, "--importance")
    assert result["cut_set_count"] == 32
    assert len(result["cut_sets"]) == 2
    assert result["events"]["FMM"]["fussell_vesely"] == pytest.approx(0.1178, abs=5e-5)


def test_a_file_needs_no_database_and_an_infinite_worth_is_null(file):
    result = as_json(file, "--importance", "--cut-sets", 0)
    assert result["probability"] == pytest.approx(0.02)
    assert (result["cut_set_count"], result["cut_sets"]) == (1, [])
    assert result["events"]["A"]["rrw"] is None
    assert result["seconds"] > 0


def test_the_text_says_what_the_value_means(db):
    text = fault_tree("grounding", "--importance", "--cut-sets", 1)
    assert "Grounding: 0.0162559 (exact)" in text
    assert "From 9 accidents with coded causes, 1981 to 2018" in text
    assert "36 minimal cut sets" in text


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["absent.xml"], "Cannot read absent.xml: No such file"),
        (["absent.xml", "--from", "2000"], "holds its own probabilities"),
        (["piracy"], "no fault tree “piracy”"),
        (["grounding", "--from", "2020", "--to", "2021"], "has coded causes"),
        (["grounding", "--source", "rumour"], "“rumour” is not known"),
        (["grounding", "--cut-sets", "-1"], "cannot be -1"),
        (["grounding", "--max-seconds", "0"], "above zero"),
    ],
)
def test_a_refusal_is_one_sentence(db, arguments, message):
    with pytest.raises(CommandError, match=message):
        fault_tree(*arguments)


def test_an_operation_that_overruns_the_time_limit_ends_the_command():
    script = (
        "import time;"
        "from analysis.management import tree_solving as command;"
        "command.GRACE_SECONDS = 0\n"
        "with command.stopped_after(0.01): time.sleep(60)"
    )
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert (done.returncode, done.stdout) == (1, "")
    assert "within the limit of 0.01 seconds" in done.stderr
