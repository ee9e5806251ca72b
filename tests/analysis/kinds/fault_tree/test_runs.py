"""Runs of a fault tree: the register, options, changes and files."""

import io
import json
import math

import pytest
from django.core.files.base import ContentFile
from django.core.management import call_command
from django.urls import reverse

from analysis.blocks import table_of
from analysis.engines.errors import ModelError
from analysis.engines.faulttree import Limits, Solver, read_mef
from analysis.kinds.fault_tree import solving
from analysis.models import StoredModel
from analysis.trees import load_tree
from analysis.workbench import presenting, services
from analysis.workbench.changes import Change
from analysis.workbench.modelfiles import read_model
from analysis.workbench.running import run_model
from analysis.workbench.staleness import why_stale
from tests.factories import make_accepted

pytestmark = pytest.mark.django_db


def store(kind="and", events=None, **inputs):
    events = events or [{"code": "A", "probability": 0.1}, {"code": "B", "probability": 0.2}]
    gate = {"code": "T", "kind": kind, "inputs": [event["code"] for event in events]}
    tree = {"code": "t", "top": "T", "gates": [gate], "events": events}
    return services.create_model("fault-tree", {"tree": tree, **inputs}, by=None, name="Mine")


def tables(run):
    found = filter(None, map(table_of, presenting.findings(run)))
    return {table.title: [[c.value for c in row] for row in table.body_cells()] for table in found}


def test_the_collision_tree_gives_the_thesis_values_beside_the_observed_rate():
    run = run_model("collision")
    assert run.results["probability"] == pytest.approx(0.0218252, rel=1e-5)
    assert run.results["cut_sets"] == 32
    assert run.results["observed_a_year"] == pytest.approx(366 / 38)
    assert run.results["probability_low"] < 0.0218252 < run.results["probability_high"]
    shown = tables(run)
    assert dict(shown["The top by each method"])["Gate by gate"] == pytest.approx(0.0236259, 1e-5)
    references = {name: row for name, *row in shown["Beside the reference values of other waters"]}
    ours, theirs, _ratio = references["Faulty manoeuvre of the master (FMM)"]
    assert (ours, theirs) == (pytest.approx(2.57e-3, rel=2e-3), 5.02e-4)  # Table 6.15, row 10
    assert len(references) == 1 + 33 - 4  # the top, and all but the four rows with a dash
    options = shown["What each option would change, the most effective first"]
    assert [row[3] for row in options] == ["Assumed"] * 5


def test_only_the_sources_of_coded_accidents_mark_a_run_and_the_command():
    def warnings():
        out = io.StringIO()
        call_command("fault_tree", "grounding", "--json", stdout=out)
        return " ".join(json.loads(out.getvalue())["warnings"])

    assert not run_model("grounding").draws[0]["unverified"]
    assert "short record" in warnings()  # as the page says of nine accidents
    assert "synthetic" not in warnings()
    make_accepted(type="grounding", causes=["FS"], source="press")
    assert run_model("grounding").draws[0]["unverified"]
    assert "unverified source" in warnings()


def test_a_new_coded_accident_makes_a_run_stale():
    run = run_model("grounding")
    assert why_stale(run) == ""
    make_accepted(type="grounding", causes=["FS"])
    assert "have changed" in why_stale(run)


def test_options_change_the_top_alone_and_together():
    options = [{"code": "a", "factors": {"A": 0.5}}, {"code": "b", "factors": {"A": 0.8, "B": 0}}]
    results = run_model(store("or", options=options)).results
    assert results["probability"] == pytest.approx(0.28)
    assert results["option_a"] == pytest.approx(0.24 / 0.28 - 1)
    assert results["option_b"] == pytest.approx(0.08 / 0.28 - 1)
    assert results["all_options"] == pytest.approx(0.04 / 0.28 - 1)


def test_an_option_in_force_counts_in_the_run_and_in_the_command():
    model = store(options=[{"code": "a", "factors": {"A": 0.5}, "in_force": True}])
    assert run_model(model).results["probability"] == pytest.approx(0.01)
    assert load_tree(model.slug).solver.probability() == pytest.approx(0.01)


def test_the_command_follows_a_linked_probability():
    first = store()
    link = {"tree.events.0.probability": {"source": "model", "model": "mine", "key": "probability"}}
    inputs = first.current.inputs
    second = services.create_model("fault-tree", inputs, by=None, name="Next", links=link)
    assert load_tree(second.slug).solver.probability() == pytest.approx(0.02 * 0.2)


def test_a_study_can_scale_a_cause_that_follows_the_register():
    change = Change(path="tree.events.FMM.probability", factor=0.1)
    results = run_model("collision", changes=[change]).results
    assert results["scaled_a_year"] == pytest.approx(366 / 38 * (1 - 0.104), rel=1e-3)
    assert results["probability_low"] is None


def test_an_infinite_risk_reduction_worth_survives_storing():
    run = run_model(store())
    run.refresh_from_db()
    assert [row[-1] for row in tables(run)["Every measure of importance"]] == [math.inf] * 2


def test_cut_sets_of_a_non_coherent_tree_come_with_their_meaning():
    blocks = presenting.findings(run_model(store("xor")))
    assert any("overstate the top" in getattr(block, "text", "") for block in blocks)


def test_the_top_is_kept_when_the_gates_are_past_their_limit(monkeypatch):
    monkeypatch.setattr(solving, "GATE_LIMITS", Limits(seconds=0))
    assert run_model(store()).results["probability"] == pytest.approx(0.02)


def test_a_misspelt_cause_is_refused_not_counted_as_nothing():
    model = store(events=[{"code": "A", "causes": ["FMMM"]}], accident_type="grounding")
    with pytest.raises(ModelError, match="“FMMM”, which is not in the list"):
        run_model(model)


def test_a_cause_cannot_feed_two_events():
    events = [{"code": code, "causes": ["FMM"]} for code in "AB"]
    with pytest.raises(ModelError, match="FMM already feeds the event A"):
        store(events=events, accident_type="grounding")


@pytest.mark.parametrize("encoding", ["UTF-8", "UTF-16"])
def test_an_exported_tree_carries_the_register_s_values_back_in(analyst, client_of, encoding):
    file = client_of(analyst).get(reverse("analysis:export", args=["grounding", 1, "mef"])).content
    assert Solver(read_mef(file)).probability() == pytest.approx(0.0162559, rel=1e-5)
    file = file.decode().replace("UTF-8", encoding).encode(encoding)
    read_model(ContentFile(file, "again.xml")).store(by=None)
    tree = StoredModel.objects.get(slug="again").current.inputs["tree"]
    assert (len(tree["gates"]), len(tree["events"])) == (18, 40)
