"""A link joins like quantities, and what a result rests on goes wherever the result goes."""

import io
import json
import re

import pytest
from django.core.files.base import ContentFile
from django.core.management import call_command
from django.urls import reverse

from accidents.models import Source
from analysis.models import Run, StoredModel
from analysis.workbench import presenting
from analysis.workbench.lookups import measures_of
from analysis.workbench.modelfiles import read_model, write_model
from analysis.workbench.objections import disagreeing_links
from analysis.workbench.problems import InvalidInputsError
from analysis.workbench.registry import get_kind
from analysis.workbench.running import repeat_run, run_model
from analysis.workbench.services import copy_model, create_model, save_version
from analysis.workbench.staleness import why_stale
from tests.analysis.kinds.safety_study.studies import link, make_outcomes, make_study
from tests.analysis.workbench.editing import Editor
from tests.factories import make_accepted
from tests.world import text_of

pytestmark = pytest.mark.django_db


def inputs_of(slug):
    return StoredModel.objects.get(slug=slug).current.inputs


def warnings(run):
    return " ".join(presenting.run_json(run)["warnings"])


def make_sky(**inputs):
    """Fog one day in five. A lookout fails 3 times in 10 in fog, and once in 10 otherwise."""
    nodes = [
        {"code": "sky", "label": "Sky", "states": ["fog", "clear"]},
        {"code": "look", "label": "Lookout", "states": ["fails", "sees"], "parents": ["sky"]},
    ]
    tables = {
        "sky": [{"probabilities": [0.2, 0.8]}],
        "look": [
            {"given": ["fog"], "probabilities": [0.3, 0.7]},
            {"given": ["clear"], "probabilities": [0.1, 0.9]},
        ],
    }
    network = {"nodes": nodes, "tables": tables, **inputs}
    return create_model("bayesian-network", network, by=None, name="Sky")


def make_tree(links):
    tree = {
        "code": "tree",
        "top": "TOP",
        "gates": [{"code": "TOP", "kind": "or", "inputs": ["LOOK", "HELM"]}],
        "events": [{"code": "LOOK", "probability": 0}, {"code": "HELM", "probability": 0.1}],
    }
    options = [{"code": "train", "factors": {"HELM": 0.5}}]
    inputs = {"tree": tree, "options": options}
    links = {"tree.events.0.probability": links}
    return create_model("fault-tree", inputs, by=None, name="Tree", links=links)


def test_every_result_of_every_example_states_its_quantity_and_their_links_agree():
    for model in StoredModel.objects.all():
        assert [m.key for m in measures_of(model) if not m.quantity] == []
        version = model.current
        assert disagreeing_links(get_kind(model.kind), version.inputs, version.links) == []


@pytest.mark.parametrize(
    ("figure", "slug", "offered", "refused", "register"),
    [
        ("frequency", "collision", "scaled_a_year", "probability", "accidents-a-year"),
        ("deaths", "collision-outcomes", "deaths_an_event", "deaths_a_year", "deaths-an-accident"),
    ],
)
def test_the_editor_offers_and_takes_only_the_right_quantity(
    client, figure, slug, offered, refused, register
):
    editor = Editor(client, reverse("analysis:edit", args=[make_study({}).slug]) + "?step=2")
    at = f"risks.0.{figure}"
    assert "link:risks.0.frequency_spread" not in editor.form.buttons
    editor.press(f"link:{at}")
    assert 'value="bali-network"' not in editor.text
    editor[f"{at}.@"] = "1"
    editor.press("refresh")
    assert f'value="{register}"' in editor.text
    assert 'value="deaths-a-year"' not in editor.text
    editor[f"{at}.@"] = "0"
    editor.press("refresh")
    editor[f"{at}.@.0.model"] = slug
    editor.press("refresh")
    assert f'value="{offered}"' in editor.text
    assert f'value="{refused}"' not in editor.text
    editor[f"{at}.@.0.key"] = refused
    editor.press("save")
    assert "but its link gives" in editor.errors[at]
    editor[f"{at}.@.0.key"] = offered
    assert editor.press("save").status_code == 302


def test_a_stored_link_that_disagrees_runs_with_a_warning_on_every_output(client):
    study = make_study({"frequency": link("collision", "probability")}, ("risks.*.deaths", 10))
    run, words = run_model(study), "needs accidents a year, but its link gives a rank with no unit"
    assert run.results["accidents_a_year"] == pytest.approx(0.0218, abs=5e-5)
    for name in ("analysis:run", "runs:pdf", "runs:workbook", "analysis:run-json"):
        assert words in " ".join(text_of(client.get(reverse(name, args=[run.pk]))).split())
    for name in ("analysis:model", "analysis:runs"):
        assert words in text_of(client.get(reverse(name, args=[study.slug])))
    call_command("risk_model", study.slug, stdout=(out := io.StringIO()))
    assert words in out.getvalue()
    editor = Editor(client, reverse("analysis:edit", args=[study.slug]) + "?step=2")
    editor["risks.0.deaths"] = "6"
    assert editor.press("save").status_code == 302


def test_a_loss_in_another_currency_is_said():
    costs = {"currency": "IDR", "oil_a_litre": 1, "clean_up_a_litre": 1}
    spill = inputs_of("river-spill") | {"particles": 100, "hours": 6, "costs": costs}
    create_model("oil-spill", spill, by=None, name="Spill")
    outcomes = make_outcomes()
    links = {"branches.0.loss": link("spill", "total_cost")}
    version = save_version(outcomes, outcomes.current.inputs, by=None, version=1, links=links)
    assert "is in BDT, but its link gives IDR" in warnings(run_model(version))


def test_kept_evidence_is_said_at_any_remove_until_it_is_cleared(client):
    make_sky(evidence=[{"node": "sky", "state": "fog"}])
    links = {"causation.crossing": link("sky", "look.fails")}
    create_model("collision-frequency", inputs_of("bali-crossing"), by=None, name="C", links=links)
    study = make_study({"frequency": link("c", "crossing_frequency")})
    for slug in ("sky", "c", study.slug):
        assert "given this evidence, and not in general: Sky = fog" in warnings(run_model(slug))
    Editor(client, reverse("analysis:bayesian-network:evidence", args=["sky"])).press("clear")
    run = run_model(study.slug)
    assert warnings(run) == ""
    assert run.results["accidents_a_year"] == pytest.approx(0.0711821 * 0.14, rel=1e-5)


def test_the_years_sources_and_shortness_of_a_record_travel():
    Source.objects.create(
        slug="police", name="Police", first_year=2019, last_year=2020, is_verified=True
    )
    for date in ("2010-01-01", "2019-01-01", "2020-01-01", "2020-02-01"):
        make_accepted(date=date, source="police")
    rate = {
        "source": "register",
        "figure": "accidents-a-year",
        "accidents": {"sources": ["police"]},
    }
    outcomes = make_outcomes()
    save_version(outcomes, outcomes.current.inputs, by=None, version=1, links={"frequency": rate})
    run = run_model(make_study({"frequency": link("outcomes", "frequency")}))
    assert run.results["accidents_a_year"] == 1.5
    assert presenting.run_json(run)["conditions"] == [
        "From “Outcomes”: “Accidents a year” rests on a short record. Years: 2.",
        "From “Outcomes”: The register's records of 2019–2020 were used: Police (3).",
    ]
    toll = run_model(make_study({"deaths": link("outcomes", "deaths_an_event")}))
    assert presenting.run_json(toll)["conditions"] == []


def test_every_page_of_a_tree_gives_what_its_run_gives_and_stores_nothing(client):
    make_sky()
    tree = make_tree(link("sky", "look.fails"))
    pages = ["analysis:model", "analysis:fault-tree:editor", "analysis:fault-tree:options"]
    for name in [*pages, "reports:tree-svg"]:
        # 1 - 0.9 x (1 - (0.2 x 0.3 + 0.8 x 0.1))
        assert "0.226" in text_of(client.get(reverse(name, args=[tree.slug]))), name
    assert not Run.objects.exists()
    assert run_model(tree).results["probability"] == pytest.approx(0.226)


def test_a_page_gives_no_number_while_a_slow_model_behind_it_has_not_run(client):
    ferry = inputs_of("river-launch") | {"samples": 1000, "alternatives": {}}
    create_model("ferry-collision", ferry, by=None, name="Ferry")
    address = reverse(
        "analysis:fault-tree:options", args=[make_tree(link("ferry", "rupture")).slug]
    )
    page = text_of(client.get(address))
    assert "Run “Ferry” first" in page
    assert "Top value now" not in page
    assert f"{run_model('tree').results['probability']:.4g}" in text_of(client.get(address))


def test_unticking_every_option_leaves_them_unticked(client):
    address = reverse("analysis:fault-tree:options", args=["collision"])
    assert " checked" in client.get(address).content.decode()
    assert " checked" not in client.get(address, {"chosen": "1"}).content.decode()


def test_a_blank_row_is_named_in_the_model_that_it_stops():
    make_sky(tables={"sky": [{"probabilities": [0.2, 0.8]}]})
    with pytest.raises(InvalidInputsError, match=r"not filled in.*: Lookout"):
        run_model(make_tree(link("sky", "look.fails")))


def test_a_number_that_was_only_a_stand_in_is_blank_once_its_link_is_removed(client):
    address = reverse("analysis:edit", args=["bangladesh-collisions"]) + "?step=2"
    editor = Editor(client, address)
    editor.press("unlink:risks.0.loss")
    assert editor["risks.0.loss"] == ""


def test_a_copy_borrows_no_description(client):
    example = StoredModel.objects.get(slug="river-spill")
    assert "357,664" in example.own_description
    assert copy_model(example.current, by=None).description == ""
    assert Editor(client, reverse("analysis:edit", args=[example.slug])).form.values[
        "description"
    ] == [""]
    old_copy = read_model(ContentFile(write_model(example.current), "copy.json")).store(None)
    assert "357,664 litres" not in text_of(client.get(old_copy.get_absolute_url()))


def test_a_leg_without_traffic_is_not_passed_off_as_safe():
    waterway = inputs_of("bali-crossing")
    waterway["legs"].append({"name": "Side channel", "length_m": 900})
    run = run_model(create_model("collision-frequency", waterway, by=None, name="C"))
    assert "leave them out: Side channel" in warnings(run)


@pytest.mark.parametrize(("stated", "seen"), [(None, [3, 0]), (2021, [0, 3])])
def test_the_chandpur_crossing_never_hides_the_collisions_that_the_register_lists(stated, seen):
    Source.objects.filter(slug=Source.DEPARTMENT).update(first_year=stated)
    for year in range(2021, 2026):
        make_accepted(date=f"{year}-03-01", type="fire")
    run = run_model("chandpur-crossing")
    assert [run.results["observed"], run.results["observed_others"]] == seen
    texts = " ".join(getattr(block, "text", "") for block in presenting.findings(run))
    assert ("lists more such accidents" in texts) == bool(stated)


def test_a_run_from_before_an_input_was_added_is_not_stale_and_prints():
    run = run_model("bali-cost-benefit")
    for risk in run.inputs["risks"]:
        del risk["severe_injuries"], risk["minor_injuries"]
    text = re.sub(r', "(severe|minor)_injuries": [^,}]+', "", json.dumps(run.output))
    run.output = json.loads(text)
    del run.output["equivalent_deaths_a_year"]
    assert "injuries" not in text
    assert why_stale(run) == ""
    del run.results["equivalent_deaths_a_year"]
    assert presenting.same_as_original(repeat_run(run))
    assert presenting.document(run).blocks
