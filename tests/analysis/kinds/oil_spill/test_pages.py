import json

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from analysis.models import StoredModel
from analysis.workbench import services
from analysis.workbench.modelfiles import read_model
from analysis.workbench.running import run_model
from tests.analysis.engines.consequence.cases import RIVER, example
from tests.analysis.workbench.editing import Editor
from tests.world import text_of


@pytest.fixture
def client(analyst, client_of):
    inputs = example("river-spill", volume_m3=20, particles=100, hours=6)
    services.create_model("oil-spill", inputs, by=analyst, name="Mine", assumed=["water.width_m"])
    return client_of(analyst)


def upload(client, data, name):
    file = SimpleUploadedFile(name, json.dumps(data).encode())
    address = reverse("analysis:import-into", args=["mine"])
    return client.post(address, {"file": file, "version": 1}, follow=True)


def test_an_outline_replaces_the_water_alone_and_survives_the_editor(client):
    assert "The water" in text_of(upload(client, RIVER, "river.geojson"))
    editor = Editor(client, reverse("analysis:edit", args=["mine"]))
    editor["water.1.spill_longitude"] = "89.665"
    editor.press("save")
    assert editor.errors == {
        "water.1.spill_longitude": "The spill must be on the water, inside the outline."
    }
    editor["water.1.spill_longitude"] = "89.63"
    editor.press("save")
    run = run_model("mine")
    assert (run.version.number, run.results["volume_m3"]) == (3, 20)
    assert len(run.inputs["water"]["polygons"][0]) == 2
    page = text_of(client.get(run.get_absolute_url()))
    assert "planning estimate" in page
    assert "North is at the top" in page


def test_a_file_without_water_is_refused_and_the_model_stays(client):
    assert "The file has no polygon" in text_of(upload(client, RIVER["features"][2], "a.geojson"))
    assert StoredModel.objects.get(slug="mine").version == 1


def test_what_a_new_model_borrows_from_the_example_is_marked_as_assumed(client):
    imported = read_model(SimpleUploadedFile("river.json", json.dumps(RIVER).encode()))
    assert {"volume_m3", "wind", "costs"} <= set(imported.unsaved().assumed)
    editor = Editor(client, reverse("analysis:new", args=["oil-spill"]))
    editor.set("name", "Typed")
    editor.press("save")
    marks = StoredModel.objects.get(slug="typed").current.assumed
    assert {"volume_m3", "water.width_m"} <= set(marks)
