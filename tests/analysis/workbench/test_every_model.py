"""What every kind and every built-in model must do. A new one is covered without a new test."""

import csv
import io
import json
import subprocess
import sys
from pathlib import Path

import pytest
from django.core.files.base import ContentFile
from django.core.management import call_command
from django.urls import reverse

from analysis.models import StoredModel
from analysis.workbench.jsonable import strict_json, to_plain
from analysis.workbench.modelfiles import read_model
from analysis.workbench.problems import validate
from analysis.workbench.registry import all_kinds, get_kind
from analysis.workbench.running import repeat_run, run_model
from analysis.workbench.services import checked_content
from noupath.paths import FIXTURES
from tests.analysis.workbench.editing import Editor
from tests.world import text_of

FILES = sorted((FIXTURES / "models").glob("*.json"))
TREES = sorted((FIXTURES / "trees").glob("*.json"))
BUILT_IN = [path.stem for path in [*TREES, *FILES]]
#: BIF cannot hold a table that is still to be filled in.
REFUSED_EXPORTS = {("madura-network-template", "bif")}
with (Path(__file__).parent / "expected.csv").open() as file:
    EXPECTED = list(csv.DictReader(file))


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.stem)
def test_a_built_in_file_is_a_sound_model_named_in_both_languages(path, db):
    found = read_model(ContentFile(path.read_bytes(), path.name))
    version = found.unsaved()
    assert all(found.about().values())
    # Installing stores a file as it is, so its paths must be plain: no "*", and rows by number.
    assert (version.assumed, set(version.links)) == (found.assumed, set(found.links))


@pytest.mark.parametrize("slug", sorted({row["model"] for row in EXPECTED}))
def test_the_command_gives_the_published_values(slug, db):
    out = io.StringIO()
    call_command("risk_model", slug, "--json", stdout=out)
    results = json.loads(out.getvalue())["results"]
    rows = [row for row in EXPECTED if row["model"] == slug]
    assert {row["key"]: results.get(row["key"]) for row in rows} == {
        row["key"]: pytest.approx(float(row["value"]), rel=float(row["relative_tolerance"]))
        for row in rows
    }


@pytest.mark.parametrize("slug", BUILT_IN)
def test_a_built_in_model_runs_repeats_and_prints(slug, analyst, client_of):
    client, run = client_of(analyst), run_model(slug)
    kind = get_kind(run.model.kind)
    described = {measure.key for measure in kind.measures(validate(kind.inputs, run.inputs))}
    assert set(run.results) <= described
    repeat = repeat_run(run)
    assert strict_json([repeat.results, repeat.output]) == strict_json([run.results, run.output])

    page = text_of(client.get(run.get_absolute_url()))
    assert "Results by key" in page
    assert "This run is stale" not in page
    pdf = text_of(client.get(reverse("runs:pdf", args=[run.pk])))
    assert "Results by key" in pdf
    assert ("Assumed inputs" in pdf) == run.rests_on_assumed
    assert "Results by key" in text_of(client.get(reverse("runs:workbook", args=[run.pk])))
    for name in ["analysis:model", *(page.url_name for page in kind.pages)]:
        assert client.get(reverse(name, args=[slug]), follow=True).status_code == 200
    for key in ["json", *(exporter.key for exporter in kind.exporters)]:
        export = client.get(reverse("analysis:export", args=[slug, 1, key]))
        assert export.status_code == (302 if (slug, key) in REFUSED_EXPORTS else 200)


@pytest.mark.parametrize("slug", BUILT_IN)
def test_a_built_in_model_passes_through_the_editor_unchanged(slug, analyst, client_of):
    editor = Editor(client_of(analyst), reverse("analysis:edit", args=[slug]))
    editor.press("save")
    assert editor.errors == {}
    original, copy = StoredModel.objects.get(slug=slug), StoredModel.objects.get(is_built_in=False)
    was, now = original.current, copy.current
    content = checked_content(get_kind(original.kind), was.inputs, was.assumed, was.links)
    assert now.inputs == content["inputs"]
    assert (set(now.assumed), now.links) == (set(content["assumed"]), content["links"])


@pytest.mark.parametrize("key", all_kinds())
def test_a_new_model_opens_and_its_starter_is_saved_as_it_stands(key, analyst, client_of):
    editor = Editor(client_of(analyst), reverse("analysis:new", args=[key]))
    assert editor.press("check").status_code == 200
    if starter := get_kind(key).starter:
        editor.set("name", "Mine")
        editor.press("save")
        assert editor.errors == {}
        assert StoredModel.objects.get(slug="mine").current.inputs == to_plain(starter())


def test_finding_the_kinds_loads_no_heavy_library():
    heavy = {"numpy", "scipy", "pandas", "pyagrum", "reportlab", "shapely", "oxidd", "pyais"}
    script = (
        "import sys, django; django.setup(); import analysis.urls;"
        f"print(sorted({heavy} & set(sys.modules)))"
    )
    done = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, check=True
    )
    assert done.stdout.strip() == "[]"
