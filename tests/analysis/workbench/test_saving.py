"""Two analysts, an ended sign-in, a double click and Back: nothing typed is lost."""

import pytest
from django.urls import reverse

from analysis.models import StoredModel
from analysis.workbench.services import copy_model
from tests.analysis.kinds.safety_study.studies import make_outcomes, make_study
from tests.analysis.workbench.editing import Editor
from tests.analysis.workbench.test_conditions import make_sky
from tests.factories import make_accepted
from tests.world import text_of

pytestmark = pytest.mark.django_db


@pytest.fixture
def two(client, administrator, client_of):
    """The same page, opened by each of two people."""
    return lambda address: (Editor(client_of(administrator), address), Editor(client, address))


def outcomes():
    return StoredModel.objects.get(slug="outcomes")


def test_a_second_save_leaves_the_first_ones_name_and_description(two):
    first, second = two(reverse("analysis:edit", args=[make_outcomes().slug]))
    first.set("name", "After a collision")
    first.set("description", "From the 2024 survey.")
    first.press("save")
    second["frequency"] = "7"
    assert second.press("save").status_code == 302
    model = outcomes()
    assert (model.name, model.description) == ("After a collision", "From the 2024 survey.")
    assert model.current.inputs["frequency"] == 7


def test_two_names_for_one_model_are_shown_side_by_side(two):
    first, second = two(reverse("analysis:edit", args=[make_outcomes().slug]))
    first.set("name", "Theirs")
    first.press("save")
    second.set("name", "Mine")
    assert "Saved version" in text_of(second.press("save"))
    assert outcomes().name == "Theirs"
    second.press("save")
    assert outcomes().name == "Mine"


def test_a_second_save_is_shown_the_first_and_then_keeps_both(two, administrator):
    first, second = two(reverse("analysis:edit", args=[make_outcomes().slug]))
    first["frequency"], first["branches.0.deaths"] = "4", "25"
    first.set("a:frequency", "on")
    first.press("save")
    second["frequency"] = "5"
    second.press("up:branches.1")
    second["branches.0.loss"] = "60"
    second.press("save")
    [clash] = second.response.context["conflict"].differences
    assert (clash.label, clash.saved, clash.yours) == ("Frequency", "4", "5")
    assert str(administrator) in second.text
    assert outcomes().version == 2
    second.press("save")
    version = outcomes().current
    rows = [(row["code"], row["deaths"], row["loss"]) for row in version.inputs["branches"]]
    assert rows == [("afloat", 0, 60), ("sinks", 25, 800)]
    assert (version.inputs["frequency"], version.assumed) == (5, ["frequency"])


def test_a_nodes_page_keeps_the_row_that_somebody_else_changed(two):
    make_sky()
    first, second = two(reverse("analysis:bayesian-network:node", args=["sky"]) + "?key=look")
    boxes = [name for name in first.form.values if name.startswith("box-")]
    for page, names, values in ((first, boxes[:2], "0.4 0.6"), (second, boxes[2:], "0.2 0.8")):
        for name, value in zip(names, values.split(), strict=True):
            page.set(name, value)
    first.press("save")
    assert "This page was changed" in text_of(second.press("save"))
    assert second.press("save").status_code == 302
    rows = StoredModel.objects.get(slug="sky").current.inputs["tables"]["look"]
    assert [row["probabilities"] for row in rows] == [[0.4, 0.6], [0.2, 0.8]]


def test_an_unsaved_study_comes_back_after_the_sign_in_has_ended(client, analyst):
    address = reverse("analysis:edit", args=[make_study({}).slug]) + "?step=2"
    editor = Editor(client, address)
    editor["risks.0.deaths"] = "17"
    editor.press("step:5")
    editor["decision.remarks"] = "An hour's work."
    client.logout()
    assert "ended=1" in editor.press("save").url
    client.force_login(analyst)
    editor = Editor(client, address)
    assert "What you typed is back" in editor.text
    assert StoredModel.objects.get(slug="study").version == 1
    editor.press("save")
    inputs = StoredModel.objects.get(slug="study").current.inputs
    assert (inputs["risks"][0]["deaths"], inputs["decision"]["remarks"]) == (17, "An hour's work.")


def test_a_new_model_that_is_sent_twice_and_corrected_after_back_is_one_model(client):
    editor = Editor(client, reverse("analysis:new", args=["event-tree"]))
    editor.set("name", "Mine")
    form = editor.form.values | {"action": "save"}
    for sent in (form, form, form | {"v:frequency": "9"}):
        assert client.post(editor.url, sent).status_code == 302
    model = StoredModel.objects.get(is_built_in=False)
    assert (model.version, model.current.inputs["frequency"]) == (2, 9)


def test_a_fire_tree_starts_in_a_new_register_and_is_offered_each_cause_that_comes(client):
    form = {"name": "Fires", "accident_type": "fire", "from_causes": "on"}
    page = client.post(reverse("analysis:fault-tree:new"), form, follow=True)
    assert "It gets them when such a report is accepted" in text_of(page)
    address = reverse("analysis:fault-tree:editor", args=["fires"]) + "?node=TOP"
    make_accepted(type="fire", date="2018-02-02", causes=["MEF"])
    client.post(address, {"action": "causes", "version": 1})
    make_accepted(type="fire", date="2018-03-02", causes=["NWK"])
    page = client.get(address)
    assert "The tree lacks causes that hold 50.0% of the weight" in text_of(page)
    assert page.context["top"].value == pytest.approx(1 / 76)
    client.post(address, {"action": "causes", "cause": "NWK", "version": 2})
    page = client.get(address)
    assert "The tree lacks" not in text_of(page)
    assert page.context["top"].value == pytest.approx(1 - (75 / 76) ** 2)


def test_an_option_of_a_tree_keeps_what_somebody_else_changed_in_it(client):
    tree = copy_model(StoredModel.objects.get(slug="grounding").current, by=None)
    address = reverse("analysis:fault-tree:option", args=[tree.slug]) + "?code=training"
    form = {field.name: field.value() or "" for field in client.get(address).context["form"]}
    client.post(address, form | {"version": 1, "source": "A trial"})
    page = client.post(address, form | {"version": 1, "label": "Schooling"})
    shown = page.context["form"]
    assert (shown["source"].value(), shown["label"].value()) == ("A trial", "Schooling")
    assert StoredModel.objects.get(pk=tree.pk).version == 2
