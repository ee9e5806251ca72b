"""An option on each thing that it can act on, against a calculation by hand."""

import pytest

from analysis.kinds.safety_study import choices
from analysis.kinds.safety_study.presenting.tracing import Trace
from analysis.kinds.safety_study.schema import StudyInputs, figure_path
from analysis.models import Run, StoredModel
from analysis.workbench.assumptions import result_rests_on_assumed
from analysis.workbench.levers import levers_of
from analysis.workbench.presenting import findings
from analysis.workbench.problems import InvalidInputsError
from analysis.workbench.running import run_model
from analysis.workbench.services import create_model, save_version
from analysis.workbench.staleness import why_stale
from tests.analysis.kinds.safety_study.studies import link, make_outcomes, make_study

pytestmark = pytest.mark.django_db


def offered(links, label):
    """What the editor's list holds under this label."""
    paths = {f"risks.0.{figure}": source for figure, source in links.items()}
    (value,) = [
        value for value, text in choices.levers({"risks": []}, paths) if text.endswith(label)
    ]
    return value


def with_options(study, figure):
    """The figure as it stands, and then with each option."""
    output = run_model(study).output
    return [risks[0]["figures"][figure] for risks in [output["risks"], *output["residual"]]]


def copy_of(slug, **given):
    model = StoredModel.objects.get(slug=slug)
    return create_model(model.kind, model.current.inputs, by=None, name="Copy", **given)


def test_an_option_on_a_cause_is_evaluated_through_the_fault_tree():
    tree = {
        "code": "tree",
        "top": "TOP",
        "gates": [
            {"code": "TOP", "kind": "or", "inputs": ["HELM", "BLIND"]},
            {"code": "BLIND", "kind": "and", "inputs": ["FOG", "RADAR"]},
        ],
        "events": [
            {"code": "HELM", "probability": 0.1},
            {"code": "FOG", "probability": 0.5},
            {"code": "RADAR", "label": "No radar", "probability": 0.4},
        ],
    }
    options = [{"code": "train", "label": "Train", "factors": {"HELM": 0.5}}]
    create_model("fault-tree", {"tree": tree, "options": options}, by=None, name="Tree")
    links = {"frequency": link("tree", "probability")}
    study = make_study(links, (offered(links, "No radar"), 75), (offered(links, "Train"), None))
    expected = [1 - 0.9 * (1 - 0.2), 1 - 0.9 * (1 - 0.05), 1 - 0.95 * (1 - 0.2)]
    assert with_options(study, "frequency") == pytest.approx(expected)
    assert run_model(study).results["option1_gross"] == pytest.approx(1e6 / (0.135 * 5 * 10))


def test_an_option_on_a_node_passes_from_the_network_through_the_traffic_model():
    copy_of("bali-crossing", links={"causation.crossing": link("bali-network", "crossing")})
    links = {"frequency": link("copy", "crossing_frequency")}
    study = make_study(links, ("bali-network:nodes.code=crew.factors.unfit", 50))
    before, after = with_options(study, "frequency")
    # The crossing scenario has a fit crew, whose probability rises from 0.713 by half of 0.287.
    assert after / before == pytest.approx((0.713 + 0.287 / 2) / 0.713)


def test_an_option_on_traffic_follows_the_product_of_the_two_flows():
    links = {"frequency": link("bali-head-on", "head_on_frequency")}
    every = offered(links, "Traffic › All › Ships a year")
    one = offered(links, "Dharma Rucitra › Ships a year")
    before, *after = with_options(make_study(links, (every, 20), (one, 20)), "frequency")
    assert after == pytest.approx([before * 0.8 * 0.8, before * 0.8])


def test_an_option_on_a_consequence_is_evaluated_through_the_event_tree():
    make_outcomes()
    links = {
        "deaths": link("outcomes", "deaths_an_event"),
        "loss": link("outcomes", "loss_an_event"),
    }
    study = make_study(links, (offered(links, "It sinks › Probability"), 40))
    results = run_model(study).results
    assert results["option1_averted"] == pytest.approx(2 * (0.25 - 0.15) * 20 * 10)
    assert results["option1_benefit"] == pytest.approx(2 * (0.25 - 0.15) * 800 * 6.144567)


def test_an_option_on_survival_is_evaluated_through_the_ferry_model():
    links = {"deaths": link("river-launch", "deaths_a_collision")}
    study = make_study(links, ("river-launch:deaths.survival_share", -50))
    before, after = with_options(study, "deaths")
    # Of those left aboard, 0.9 survive where 0.6 did. Each toll is rounded up, by half on average.
    ferry = Run.objects.get(version__model__slug="river-launch", changes=[])
    rounding = 0.5 * before / ferry.results["deaths_a_fatal_accident"]
    assert after == pytest.approx((before - rounding) * 0.1 / 0.4 + rounding, rel=0.003)


def test_an_option_on_the_volume_is_evaluated_through_the_spill_model():
    spill = StoredModel.objects.get(slug="river-spill").current.inputs
    create_model("oil-spill", spill | {"volume_m3": 200, "particles": 100}, by=None, name="Spill")
    links = {"loss": link("spill", "total_cost")}
    study = make_study(links, (offered(links, "Volume spilt (m³)"), 25))
    # A litre costs 60 taka as cargo and 40 to clean up.
    assert with_options(study, "loss") == pytest.approx([200_000 * 100, 150_000 * 100])


def test_an_option_on_a_transition_passes_from_the_net_through_the_traffic_model():
    places = [{"code": "danger", "tokens": 1}, {"code": "late"}, {"code": "hit"}, {"code": "safe"}]
    steps = [
        ("misses", "danger", "late", 0.2),
        ("sees", "danger", "safe", None),
        ("fails", "late", "hit", 0.01),
        ("turns", "late", "safe", None),
    ]
    net = {"places": places, "goal": "hit", "transitions": [], "arcs": []}
    for code, source, target, probability in steps:
        net["transitions"].append({"code": code, "probability": probability})
        net["arcs"] += [{"source": source, "target": code}, {"source": code, "target": target}]
    create_model("petri-net", net, by=None, name="Net")
    copy_of("bali-crossing", links={"causation.crossing": link("net", "path_sum")})
    links = {"frequency": link("copy", "crossing_frequency")}
    study = make_study(links, (offered(links, "misses › Probability"), 50))
    expected = [0.0711821 * 0.2 * 0.01, 0.0711821 * 0.1 * 0.01]
    assert with_options(study, "frequency") == pytest.approx(expected, rel=1e-5)


def test_a_trees_assumed_options_mark_only_the_figures_that_they_change():
    links = {"frequency": link("collision", "scaled_a_year")}
    assert not run_model(make_study(links)).rests_on_assumed
    assert result_rests_on_assumed(Run.objects.get(version__model__slug="collision"), "all_options")

    run = run_model(make_study(links, ("collision:options.code=training.in_force", None)))
    trace = Trace(StudyInputs(**run.inputs))
    marks = [trace.marks([figure_path(0, "frequency", option)]).value for option in (None, 0)]
    assert (marks, run.rests_on_assumed) == (["", "Partly assumed"], True)


def test_a_lone_option_of_unknown_benefit_is_given_no_chance_of_leading_or_of_paying():
    risks = [{"name": "Collision", "frequency": 2, "deaths": 5}]
    blocks = findings(run_model(make_study({}, ("risks.Collision.frequency", 50), risks=risks)))
    assert [figure.value for figure in blocks[0].figures] == [2, 10]
    [table] = [b for b in blocks if getattr(b, "title", "") == "Each option over the draws"]
    assert (table.columns[3].label, table.rows[0][3]) == ("Pays for itself", None)


def test_a_whole_number_in_the_ferry_model_stays_whole():
    links = {"deaths": link("river-launch", "deaths_a_collision")}
    study = make_study(links, ("river-launch:ferry.most_people", 33.3))
    [[change]] = choices.changes_of(StudyInputs(**study.current.inputs), {"river-launch"})
    assert change.value == 267  # of 400


def test_an_option_keeps_to_its_rows_when_they_move():
    model = copy_of("chandpur-crossing")
    links = {"frequency": link("copy", "frequency")}
    study = make_study(links, (offered(links, "Traffic › Harina ferry route › Ships a year"), 100))
    run, was = run_model(study), with_options(study, "frequency")
    inputs = model.current.inputs
    save_version(model, inputs | {"traffic": inputs["traffic"][::-1]}, by=None, version=1)
    assert "has been edited" in why_stale(run)
    assert with_options(study, "frequency") == pytest.approx(was)
    assert 0 < was[1] < was[0]


def test_no_built_in_model_offers_a_row_by_its_number():
    for model in StoredModel.objects.exclude(kind="safety-study"):
        steps = {step for path in levers_of(model) for step in path.split(".")}
        assert steps, model.slug
        assert not any(step.isdecimal() for step in steps), model.slug


@pytest.mark.parametrize(
    ("acts_on", "percent", "words"),
    [
        ("grounding:options.code=training.in_force", None, "would change nothing"),
        ("collision:tree.events.code=GONE.probability", 10, "no such input"),
        ("collision:options.code=training.in_force", 10, "leave both numbers blank"),
        ("collision:tree.events.code=FMM.probability", None, "Give a reduction"),
    ],
)
def test_an_effect_that_cannot_work_is_refused_when_it_is_saved(acts_on, percent, words):
    with pytest.raises(InvalidInputsError, match=rf"options\.0\.effects\.0\..*{words}"):
        make_study({"frequency": link("collision", "scaled_a_year")}, (acts_on, percent))


def test_a_run_names_the_option_that_breaks_a_model_and_a_loss_in_another_currency():
    make_outcomes(currency="IDR")
    effect = ("outcomes:branches.code=sinks.probability", -400)
    with pytest.raises(InvalidInputsError, match=r"options\.0\.effects: .*at most 1"):
        run_model(make_study({"deaths": link("outcomes", "deaths_an_event")}, effect))
    with pytest.raises(InvalidInputsError, match=r"risks\.0\.loss: .*IDR, and this study in BDT"):
        run_model(make_study({"loss": link("outcomes", "loss_an_event")}))
