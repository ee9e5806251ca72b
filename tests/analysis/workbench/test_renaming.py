"""Renaming or reordering anything, in any kind of model, changes no result."""

import pytest
from django.core.files.base import ContentFile
from django.http import QueryDict
from django.urls import reverse

from analysis.models import StoredModel
from analysis.workbench import paths
from analysis.workbench.datafiles import store_data_file
from analysis.workbench.editor.draft import Draft
from analysis.workbench.editor.reading import Reading
from analysis.workbench.registry import all_kinds, get_kind
from analysis.workbench.running import calculate, run_model
from analysis.workbench.services import copy_model, create_model, save_version
from tests.analysis.engines.traffic.records import GATE, nmea, river
from tests.analysis.kinds.safety_study.studies import link, make_outcomes, make_study
from tests.analysis.workbench.editing import Editor
from tests.analysis.workbench.test_conditions import make_sky, make_tree
from tests.world import text_of

pytestmark = pytest.mark.django_db

EXAMPLES = {
    "fault-tree": "grounding",
    "bayesian-network": "bali-network",
    "petri-net": "watch-officer-net",
    "collision-frequency": "chandpur-crossing",
    "ship-sinking": "madura-pair",
    "event-tree": "collision-outcomes",
    "safety-study": "bangladesh-collisions",
    "ferry-collision": "river-launch",
    "oil-spill": "river-spill",
}


def own(key):
    if key == "ais-traffic":
        file = store_data_file(ContentFile(nmea(river()), "river.nmea"))
        return create_model(key, {"file": file, "gates": [GATE]}, by=None, name="Record")
    return copy_model(StoredModel.objects.get(slug=EXAMPLES[key]).current, by=None)


def latest(model):
    return StoredModel.objects.get(pk=model.pk).current


def nameable(value, steps=()):
    """Found without the kind's help: the name or key of every row, and every state."""
    if isinstance(value, dict):
        for key, item in value.items():
            is_name = key in ("name", "code") and steps and isinstance(steps[-1], int) and item
            yield from [(*steps, key)] if is_name else nameable(item, (*steps, key))
    elif isinstance(value, list):
        for number, item in enumerate(value):
            is_state = steps[0] == "nodes" and steps[-1] == "states"
            yield from [(*steps, number)] if is_state else nameable(item, (*steps, number))


@pytest.mark.parametrize("key", all_kinds())
def test_renaming_every_nameable_thing_gives_the_same_results(key, client):
    model = own(key)
    kind, before = get_kind(key), model.current
    places = list(nameable(before.inputs))
    assert bool(places) == (key not in ("ferry-collision", "oil-spill"))
    if not places:
        return
    draft = Draft.of(kind, before.inputs, before.assumed, before.links, before.number)
    # A page of the editor retypes all the rows' names at once, but one state of a node at a time.
    for state in {None, *(steps[-1] for steps in places if isinstance(steps[-1], int))}:
        reading, typed = Reading(draft.shape, draft.root), QueryDict(mutable=True)
        for steps in places:
            text = f"{paths.get(reading.inputs, steps)}x"
            if state is None and isinstance(steps[-1], str):
                typed[f"v:{reading.addresses[paths.join(steps)]}"] = text
            elif steps[-1] == state:
                states = paths.get(reading.inputs, steps[:-1])
                lines = [*states[:state], text, *states[state + 1 :]]
                typed[f"v:{paths.join(steps[:-1])}"] = "\n".join(lines)
        typed["draft"] = draft.signed()
        draft = Draft.posted(kind, typed)
    form = {"draft": draft.signed(), "name": model.name, "action": "save"}
    response = client.post(reverse("analysis:edit", args=[model.slug]), form)
    assert response.status_code == 302, response.context["summary"]
    after = latest(model)
    assert all(paths.get(after.inputs, s) == paths.get(before.inputs, s) + "x" for s in places)
    assert (len(after.assumed), after.links) == (len(before.assumed), before.links)
    was, now = (list(calculate(version).results.values()) for version in (before, after))
    assert now == pytest.approx(was)
    assert any(was)


def test_a_renaming_in_the_editor_is_followed_by_the_models_that_draw_on_it(client):
    crossing = own("collision-frequency")
    leg = crossing.current.inputs["legs"][1]["name"]
    lever = f"{crossing.slug}:traffic.place={leg}.ships_a_year"
    study = make_study({"frequency": link(crossing.slug, f"frequency_of_{leg}")}, (lever, 30))
    was = run_model(study).results
    editor = Editor(client, reverse("analysis:edit", args=[crossing.slug]))
    editor["legs.1.name"] = "Ferry lane"
    editor.press("up:legs.1")
    editor["legs.0.name"] = "Ferry lane no. 2"
    assert editor.press("save").status_code == 302
    assert latest(study).links["risks.0.frequency"]["key"] == "frequency_of_Ferry lane no. 2"
    assert "Followed a change of name" in latest(study).note
    assert run_model(latest(study)).results == pytest.approx(was)
    assert was["option1_averted"] > 0


def test_a_copied_row_takes_no_reference_and_two_names_can_be_swapped(client):
    model = make_outcomes()
    editor = Editor(client, reverse("analysis:edit", args=[model.slug]))
    editor.press("duplicate:branches.1")
    editor["branches.2.code"], editor["branches.2.follows"] = "towed", "afloat"
    editor.press("check")
    assert editor["branches.2.follows"] == "afloat"
    editor["branches.0.code"], editor["branches.1.code"] = "afloat", "sinks"
    editor.press("check")
    assert editor["branches.2.follows"] == "sinks"


def test_a_script_that_renames_and_reorders_keeps_marks_links_and_dependants():
    sky = make_sky()
    marks, links = (
        ["tables.look.0.probabilities.0"],
        {"tables.look.1.probabilities.0": link("watch-officer-net", "absorption")},
    )
    save_version(sky, sky.current.inputs, by=None, version=1, assumed=marks, links=links)
    tree = make_tree(link("sky", "look.fails"))
    nodes = [
        {"code": "watch", "label": "Lookout", "states": ["sees", "misses"], "parents": ["sky"]},
        {"code": "sky", "label": "Sky", "states": ["fog", "clear"]},
    ]
    tables = {
        "sky": [{"probabilities": [0.2, 0.8]}],
        "watch": [
            {"given": ["clear"], "probabilities": [0.9, 0.1]},
            {"given": ["fog"], "probabilities": [0.7, 0.3]},
        ],
    }
    version = save_version(sky, {"nodes": nodes, "tables": tables}, by=None, version=2)
    assert version.assumed == ["tables.watch.1.probabilities.1"]
    assert list(version.links) == ["tables.watch.0.probabilities.1"]
    assert latest(tree).links["tree.events.0.probability"]["key"] == "watch.misses"


def test_a_mark_follows_a_row_that_has_no_name():
    model = own("collision-frequency")
    inputs = model.current.inputs
    save_version(model, inputs, by=None, version=1, assumed=["traffic.0.ships_a_year"])
    version = save_version(model, inputs | {"traffic": inputs["traffic"][::-1]}, by=None, version=2)
    assert version.assumed == [f"traffic.{len(inputs['traffic']) - 1}.ships_a_year"]


def test_an_events_link_and_mark_outlast_its_code_until_a_probability_is_typed(client):
    make_sky()
    tree = make_tree(link("sky", "look.fails"))
    save_version(
        tree, tree.current.inputs, by=None, version=1, assumed=["tree.events.0.probability"]
    )
    address = reverse("analysis:fault-tree:editor", args=[tree.slug])
    assert "Type a probability only to replace that link" in text_of(
        client.get(f"{address}?node=LOOK")
    )
    form = {"action": "change", "change-kind": "basic", "change-code": "EYES"}
    client.post(f"{address}?node=LOOK", form | {"version": 2})
    assert "tree.events.0.probability" in latest(tree).assumed
    assert run_model(latest(tree)).results["probability"] == pytest.approx(0.226)
    client.post(f"{address}?node=EYES", form | {"version": 3, "change-probability": "0.5"})
    assert run_model(latest(tree)).results["probability"] == pytest.approx(0.55)


def test_states_that_are_reworded_and_reordered_at_once_are_asked_about(client):
    sky, tree = make_sky(), make_tree(link("sky", "sky.fog"))
    page = Editor(client, reverse("analysis:bayesian-network:node", args=["sky"]) + "?key=sky")
    page.set("states", "sunny\nmisty")
    for _press in range(2):
        assert "What was “sunny” called before?" in text_of(page.press("save"))
    sunny, misty = (name for name in page.form.values if name.startswith("was_"))
    page.set(sunny, "0")
    page.set(misty, "1")
    page.press("check")
    page.set(sunny, "1")  # a slip, put right
    page.set(misty, "0")
    page.press("save")
    assert page.press("save").status_code == 302
    results = run_model(latest(sky)).results
    assert (results["sky.misty"], results["look.fails"]) == pytest.approx((0.2, 0.14))
    assert latest(tree).links["tree.events.0.probability"]["key"] == "sky.misty"


def test_states_that_are_reordered_under_all_inputs_keep_their_probabilities(client):
    sky = make_sky()
    editor = Editor(client, reverse("analysis:edit", args=["sky"]))
    editor["nodes.1.states"] = "sees\nmisses"
    assert editor.press("save").status_code == 302
    assert run_model(latest(sky)).results["look.misses"] == pytest.approx(0.14)
    editor = Editor(client, reverse("analysis:edit", args=["sky"]))
    editor["nodes.1.states"] = "bad\ngood"
    assert "Several of these were changed at once" in text_of(editor.press("save"))


def test_a_renaming_beside_two_tables_of_one_name_names_the_fault(client):
    make_sky()
    editor = Editor(client, reverse("analysis:edit", args=["sky"]))
    editor.press("duplicate:tables.0")
    editor["nodes.0.states"] = "mist\nclear"
    editor.press("save")
    assert editor.errors["tables.1.key"] == "Each row needs a name of its own."
