import io
import json
from pathlib import Path

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import CommandError, call_command
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from analysis.models import Run, StoredModel
from analysis.workbench import services
from analysis.workbench.differences import differences
from analysis.workbench.modelfiles import write_model
from analysis.workbench.running import run_model
from tests.analysis.workbench.harbour import FULL
from tests.world import text_of


def post(client, name, *args, **data):
    return client.post(reverse(f"analysis:{name}", args=args), data, follow=True)


def command(*args):
    out = io.StringIO()
    call_command("risk_model", *map(str, args), stdout=out)
    return out.getvalue()


def test_a_run_is_started_read_and_repeated(harbour, client):
    harbour(**FULL, assumed=["ships.1.length_m"])
    page = text_of(post(client, "start", "port", 1, seed=5))
    run = Run.objects.get()
    assert run.seed == 5
    assert "Length: Assumed" in page
    assert "&lt;lines&gt;" in page
    assert "<lines>" not in page
    assert "exactly the same results" in text_of(post(client, "repeat", run.pk))


def test_an_engines_refusal_names_its_input(harbour, client):
    harbour(calls=13)
    assert "Calls: Thirteen cannot be worked out." in text_of(post(client, "start", "port", 1))


def test_differences_name_only_what_changed_though_rows_have_moved(harbour):
    model = harbour(**FULL)
    first = model.current
    ships = [FULL["ships"][1] | {"length_m": 45}]
    second = services.save_version(
        model, FULL | {"ships": ships}, by=None, version=1, assumed=["calls"]
    )
    rows = [row for row in differences(first, second).rows if "Ships › A" not in row[0]]
    assert rows == [["Calls", "10", "10 (Assumed)"], ["Ships › B › Length", "40 m", "45 m"]]


def test_a_built_in_example_is_copied_and_never_changed(client):
    example = StoredModel.objects.get(slug="collision-outcomes")
    with pytest.raises(ValueError, match="built-in example cannot be changed"):
        services.save_version(example, example.current.inputs, by=None, version=1)
    post(client, "copy", example.slug, 1)
    assert StoredModel.objects.get(is_built_in=False).current.assumed == ["branches"]


def test_an_archived_model_leaves_the_list_until_it_is_restored(harbour, client):
    address = harbour().get_absolute_url()
    post(client, "archive", "port")
    assert address not in text_of(client.get("/analysis/"))
    assert address in text_of(client.get("/analysis/?archived"))
    post(client, "archive", "port", restore="")
    assert address in text_of(client.get("/analysis/"))


def test_a_downloaded_model_is_imported_as_it_was(harbour, client):
    was = harbour(**FULL, assumed=["legs.0"]).current
    content = client.get(reverse("analysis:export", args=["port", 1, "json"])).content
    post(client, "import", file=SimpleUploadedFile("port.json", content))
    now = StoredModel.objects.get(slug="port-2").current
    assert (now.inputs, now.assumed) == (was.inputs, was.assumed)


def test_a_kinds_own_format_updates_a_model_and_leaves_its_marks(harbour, client):
    harbour(calls=3, assumed=["calls"])
    post(client, "import-into", "port", version=1, file=SimpleUploadedFile("a.BERTHS", b"N S"))
    now = StoredModel.objects.get(slug="port").current
    assert (now.inputs["berths"], now.inputs["calls"], now.assumed) == (["N", "S"], 3, ["calls"])


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("a.json", b'{"format": 1', "not valid JSON"),
        ("a.json", b'{"format": 1, "format": 1}', "given twice"),
        ("a.json", b'{"format": 1}', "not a model file"),
        ("a.json", b'{"format": 2, "kind": "harbour", "inputs": {}}', "has format 2"),
        ("a.json", b'{"format": 1, "kind": "x", "name": "x", "inputs": {}}', "no kind of model"),
        ("a.docx", b"PK", "not in a format that can be imported"),
    ],
)
def test_a_file_that_is_no_model_is_refused_with_the_reason(name, content, message, client):
    assert message in text_of(post(client, "import", file=SimpleUploadedFile(name, content)))
    assert not StoredModel.objects.filter(is_built_in=False).exists()


def test_no_list_asks_more_of_the_database_as_it_grows(harbour, client, analyst):
    model = harbour()
    pages = ["/analysis/", "/analysis/models/port/runs/", "/analysis/models/port/versions/"]
    counts = []
    for number in (1, 2):
        harbour()
        services.save_version(model, {"calls": number}, by=analyst, version=number)
        run_model(model, by=analyst)
        with CaptureQueriesContext(connection) as queries:
            assert {client.get(page).status_code for page in pages} == {200}
        counts.append(len(queries))
    assert counts[0] >= counts[1]


def test_the_command_runs_a_file_without_storing_it(harbour, tmp_path):
    file, pdf = tmp_path / "port.json", tmp_path / "port.pdf"
    file.write_bytes(write_model(harbour(calls=4, assumed=["calls"]).current))
    printed = json.loads(command(file, "--json", "--out", pdf))
    assert (printed["results"]["accidents"], printed["assumed"]) == (2, ["calls"])
    assert pdf.read_bytes().startswith(b"%PDF")
    assert not Run.objects.exists()


def test_the_model_file_in_the_manual_runs(db, tmp_path):
    manual = (Path(__file__).parents[3] / "docs" / "risk-models.md").read_text("utf-8")
    (file := tmp_path / "model.json").write_text(manual.split("```json")[1].split("```")[0])
    results = json.loads(command(file, "--json"))["results"]
    assert results["deaths_a_year"] == pytest.approx(9 / 38 * 0.1 * 18)


def test_the_command_lists_models_and_marks_assumed_inputs(harbour):
    harbour(assumed=["depth_m"])
    assert "port" in command("--list")
    assert "Assumed: Depth" in command("port")


@pytest.mark.parametrize(
    ("args", "message"),
    [
        (["nowhere"], "There is no model “nowhere”; choose from"),
        (["nowhere.json"], "Cannot read nowhere.json"),
        (["collision-outcomes", "--seed", "-1"], "The seed must be"),
        ([], "Name one model"),
    ],
)
def test_the_command_refuses_in_a_sentence(args, message, db):
    with pytest.raises(CommandError, match=message):
        command(*args)
