from pathlib import Path

import pytest
from django.core.files.base import ContentFile
from django.urls import reverse

from analysis.engines.errors import ModelError
from analysis.models import StoredModel
from analysis.workbench import services
from analysis.workbench.changes import Change
from analysis.workbench.modelfiles import read_model
from analysis.workbench.running import run_model
from analysis.workbench.staleness import why_stale
from tests.analysis.workbench.editing import Editor
from tests.factories import make_accepted
from tests.world import text_of

FILES = Path(__file__).parents[2] / "engines/bayes/files"


@pytest.fixture
def mine(analyst):
    return services.copy_model(StoredModel.objects.get(slug="bali-network").current, by=analyst)


@pytest.fixture
def open_page(mine, analyst, client_of):
    client = client_of(analyst)

    def opened(name, key=""):
        return Editor(
            client, reverse(f"analysis:bayesian-network:{name}", args=[mine.slug]) + f"?key={key}"
        )

    return opened


def fill_in(page, *rows):
    for line, row in zip(page.response.context["grid"].lines, rows, strict=False):
        for box, text in zip(line.boxes, row, strict=True):
            page.set(box.name, text)


def latest(model):
    return StoredModel.objects.get(pk=model.pk).current


def test_a_change_scales_one_state_and_leaves_a_valid_network(db):
    run = run_model("bali-network", changes=[Change(path="nodes.crew.factors.unfit", factor=0.5)])
    assert run.results["crew.fit"] == pytest.approx(1 - 0.287 / 2)
    assert run.results["head_on"] == pytest.approx(7.91056e-4 / 2, rel=1e-5)


def test_renaming_and_reordering_states_changes_no_result(mine, open_page):
    page = open_page("node", "crew")
    page.set("states", "tired\r\nfit")
    assert "Nothing is saved yet" in text_of(page.press("save"))
    assert page.press("save").status_code == 302
    version = latest(mine)
    assert version.inputs["nodes"][3]["adverse"] == "tired"
    results = run_model(version).results
    assert (results["crew.tired"], results["head_on"]) == pytest.approx(
        (0.287, 7.91056e-4), rel=1e-5
    )


def test_a_new_parent_starts_from_the_old_rows_and_a_new_state_leaves_rows_to_fill(mine, open_page):
    page = open_page("node", "visibility")
    page.set("parents", ["weather", "time"])
    page.press("check")
    page.press("save")
    assert run_model(latest(mine)).results["collision"] == pytest.approx(0.419557, rel=1e-5)

    page = open_page("node", "weather")
    page.set("states", "good\nrain\nfog")
    page.press("check")
    fill_in(page, ["60%", "০.৩", ""])
    page.set("is_assumed", "on")
    page.press("save")
    run = run_model(latest(mine))
    assert (run.results["weather.fog"], run.results["collision"]) == (pytest.approx(0.1), None)
    assert run.version.assumed == ["tables.weather"]
    assert "Rows to fill in: 2" in open_page("nodes").text


def test_a_cycle_and_a_wrong_sum_are_named_beside_their_fields_and_typing_is_kept(mine, open_page):
    page = open_page("node", "visibility")
    fill_in(page, ["1", "0"], ["0.7", "0.4"])
    page.set("parents", ["weather", "control"])
    (error,) = page.press("save").context["form"].errors["parents"]
    assert "form a cycle" in error
    assert "Control → Visibility" in error
    page.set("parents", ["weather"])
    lines = page.press("save").context["grid"].lines
    assert [line.error for line in lines] == ["", "This row sums to 1.1, not 1."]
    assert latest(mine).number == 1


def test_a_weighted_node_is_added_and_only_an_unused_node_is_removed(mine, open_page):
    page = open_page("node")
    given = {
        "code": "alarm",
        "states": "on\noff",
        "parents": ["time", "crew"],
        "method": "weighted-sum",
    }
    for name, value in given.items():
        page.set(name, value)
    page.press("check")
    page.set("weight_time", "3")
    page.set("weight_crew", "1")
    fill_in(page, ["0", ""], ["1", ""], ["0", ""], ["1", ""])
    page.press("save")
    assert run_model(latest(mine)).results["alarm.on"] == pytest.approx(0.75 * 0.509 + 0.25 * 0.287)

    assert "while these use it: Human performance, alarm" in text_of(
        open_page("node", "crew").press("remove")
    )
    open_page("node", "alarm").press("remove")
    assert latest(mine).inputs == mine.versions.get(number=1).inputs


def test_a_save_over_somebody_elses_is_refused_once_and_then_keeps_both(mine, open_page):
    ours, theirs = open_page("node", "time"), open_page("node", "crew")
    fill_in(ours, ["0.25", ""])
    fill_in(theirs, ["0.5", ""])
    theirs.press("save")
    assert "Somebody saved version 2" in text_of(ours.press("save"))
    ours.press("save")
    results = run_model(latest(mine)).results
    assert (results["time.day"], results["crew.fit"]) == (0.25, 0.5)


def test_evidence_is_tried_and_kept_and_an_impossible_one_is_not(mine, open_page):
    page = open_page("evidence")
    page.set("state:weather", "good")
    page.set("state:visibility", "poor")
    assert "This evidence is impossible" in text_of(page.press("evidence"))
    page.set("state:weather", "rain")
    page.set("name", "Blind in the rain")
    page.press("scenario")

    page = open_page("evidence")
    page.set("likelihood:time", ["0.2", ""])
    assert [each.node.code for each in page.press("evidence").context["faulty"]] == ["time"]
    page.set("likelihood:time", ["0.2", "0.8"])
    page.press("evidence")
    results = run_model(latest(mine)).results
    assert results["blind_in_the_rain"] == pytest.approx(0.358904 * 0.3)
    assert results["time.day"] == pytest.approx(0.491 * 0.2 / (0.491 * 0.2 + 0.509 * 0.8))


def test_tables_are_learnt_from_the_accidents_that_record_them(analyst, client_of):
    for weather, kind in [
        ("fog", "collision"),
        ("rain", "collision"),
        ("fog", "fire"),
        ("clear", "fire"),
    ]:
        make_accepted(weather=weather, type=kind)
    make_accepted(weather="")
    sky = {"code": "sky", "states": ["bad", "fair"], "categories": ["fog, rain", "*"]}
    hit = {"code": "hit", "states": ["yes", "no"], "categories": ["collision", "*"]}
    nodes = [
        sky | {"dimension": "weather", "method": "register"},
        hit | {"dimension": "type", "method": "register", "parents": ["sky"]},
    ]
    model = services.create_model("bayesian-network", {"nodes": nodes}, by=analyst, name="Learnt")
    run = run_model(model)
    assert run.inputs["counts"] == {"sky": [[3, 1]], "hit": [[2, 1], [0, 1]]}
    assert run.results["hit.yes"] == pytest.approx(4 / 6 * 3 / 5 + 2 / 6 * 1 / 3)
    assert "among accidents, not among voyages" in text_of(
        client_of(analyst).get(run.get_absolute_url())
    )
    make_accepted(weather="storm")
    assert "have changed" in why_stale(run)

    nodes[0]["categories"] = ["mist", "*"]
    misspelt = services.create_model(
        "bayesian-network", {"nodes": nodes}, by=analyst, name="Misspelt"
    )
    with pytest.raises(
        ModelError, match=r"nodes\.0\.categories: The register has no category “mist”"
    ):
        run_model(misspelt)


def test_a_file_is_read_in_any_unicode_and_a_code_page_is_not_guessed():
    text = (FILES / "grounding.net").read_text("utf-8")
    found = read_model(ContentFile(text.encode("utf-16"), "a.net"))
    assert found.inputs["nodes"][2]["label"] == "Échouage, চড়ায় আটকা"
    with pytest.raises(ModelError, match="Save it as UTF-8"):
        read_model(ContentFile(text.encode("cp1252", "ignore"), "a.net"))
