"""Other programs' files, from the upload page and the commands to a result."""

import io
import json
import subprocess
import sys

import pytest
import zstandard
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import call_command
from django.http import QueryDict
from django.urls import reverse

from analysis.engines.bayes.formats import read_bif, read_hugin
from analysis.engines.errors import ModelError
from analysis.engines.faulttree import Solver, read_mef
from analysis.engines.petri.pnml import read_pnml
from analysis.engines.petri.solution import solve
from analysis.kinds.fault_tree.kind import KIND
from analysis.models import StoredModel
from analysis.workbench import names
from analysis.workbench.editor.draft import Draft
from analysis.workbench.editor.reading import Reading
from analysis.workbench.registry import get_kind
from analysis.workbench.running import run_model
from tests.analysis.engines.faulttree.random_models import random_model, tag
from tests.analysis.engines.faulttree.test_open_psa import DATA, TREE, model
from tests.analysis.engines.traffic.records import marine_cadastre, nmea, river
from tests.analysis.kinds.fault_tree.test_pages import Workshop
from tests.world import text_of

TWO_FILES = {"tree.xml": model(TREE), "data.xml": model(DATA)}


@pytest.fixture
def shop(analyst, client_of):
    return Workshop(client_of(analyst))


def upload(shop, files):
    sent = [SimpleUploadedFile(name, data) for name, data in files.items()]
    return shop.client.post(reverse("analysis:import"), {"file": sent})


def printed(tmp_path, name, data, *flags):
    (path := tmp_path / name).write_bytes(data)
    call_command("risk_model", str(path), *flags, stdout=(out := io.StringIO()))
    return out.getvalue()


def test_a_model_is_uploaded_in_several_files(shop):
    assert "Only an Open-PSA model" in text_of(upload(shop, {"a.net": b"net", "b.net": b"net"}))
    assert not StoredModel.objects.filter(is_built_in=False)
    upload(shop, TWO_FILES)
    assert shop.top_value == pytest.approx(0.28)


def test_formulas_and_groups_outlast_the_editor_and_reach_the_run_and_the_export(shop):
    upload(shop, random_model(3))
    before, event = shop.top_value, shop.inputs["tree"]["events"][0]
    assert (
        event["formula"]
        in shop.client.get(shop.address("editor"), {"node": event["code"]}).content.decode()
    )
    shop.edit(event["code"], "change", code="Pump", kind="basic", formula=event["formula"])
    shop.edit("MGL0", "change", code="Valve", kind="basic", formula="0,1")
    assert shop.model.version == 2
    run = run_model(shop.model.slug)
    assert run.results["probability_low"] < before < run.results["probability_high"]
    assert run.results["probability"] == pytest.approx(before)
    page = text_of(shop.client.get(run.get_absolute_url()))
    assert "With their stated spread" in page
    assert "MGL-group[MGL0+MGL1]" in page
    file = shop.client.get(reverse("analysis:export", args=[shop.model.slug, 2, "mef"]))
    assert Solver(read_mef(file.content)).probability() == pytest.approx(before)


def test_a_group_that_loses_members_keeps_a_sound_set_of_factors(shop):
    upload(shop, random_model(3))
    for group in shop.inputs["tree"]["common_causes"]:
        for code in group["members"][2:]:
            shop.edit(code, "remove")
    assert [len(group["members"]) for group in shop.inputs["tree"]["common_causes"]] == [2] * 4


def test_two_parameters_can_swap_names():
    parameters = [{"code": "a", "formula": "0.1"}, {"code": "min", "formula": "mul(a, 2)"}]
    data = {"tree": {"parameters": parameters, "events": [{"formula": "min(a, sub(min,a))"}]}}
    tree = names.renamed(data, KIND.names(data), {"parameter": {"a": "min", "min": "a"}})["tree"]
    assert tree["events"] == [{"formula": "min(min, sub(a,min))"}]
    assert tree["parameters"][1] == {"code": "a", "formula": "mul(min, 2)"}


def test_the_command_solves_files_without_loading_django(tmp_path):
    for name, data in TWO_FILES.items():
        (tmp_path / name).write_bytes(data)
    script = "import sys, noupath.cli; noupath.cli.main(); assert 'django' not in sys.modules"
    paths = [str(tmp_path / name) for name in TWO_FILES]
    quick = subprocess.check_output([sys.executable, "-c", script, "fault_tree", *paths, "--json"])
    call_command("fault_tree", *paths, "--json", stdout=(out := io.StringIO()))
    for result in map(json.loads, (quick, out.getvalue())):
        assert result["probability"] == pytest.approx(0.28)


@pytest.mark.parametrize(
    ("name", "data"),
    [
        ("day.20240304", nmea(river())),
        ("day.csv.zst", zstandard.compress(marine_cadastre(river()))),
    ],
    ids=["nmea", "zstandard"],
)
def test_an_ais_record_is_known_by_its_content_and_the_command_warns(db, tmp_path, name, data):
    assert "less than two weeks" in printed(tmp_path, name, data)


def fog(row):
    return f'net {{ }} node Fog {{ states = ("a" "b" "c"); }} potential (Fog) {{ data = ({row}); }}'


def test_rows_of_counts_are_scaled_and_the_results_say_so(db, tmp_path):
    assert read_hugin(fog("20 80 0")).tables["Fog"][0].probabilities == [0.2, 0.8, 0]
    assert "were scaled: Fog" in printed(tmp_path, "fog.net", fog("0.333 0.333 0.333").encode())
    assert "scaled" not in printed(tmp_path, "fog.net", fog("0.2 0.8 0").encode())
    for row in ("0 0 0", "-1 3 0"):
        with pytest.raises(ModelError, match="Node “Fog”"):
            read_hugin(fog(row))


def test_in_other_formats_only_rounded_rows_are_scaled():
    bif = "variable F {{ type discrete [3] {{ a, b, c }}; }} probability (F) {{ table {}; }}".format
    assert read_bif(bif("0.333, 0.333, 0.333")).nodes[0].was_scaled
    with pytest.raises(ModelError, match=r"sums to 0\.9"):
        read_bif(bif("0.3, 0.3, 0.3"))


def race(hit, clear, more=""):
    parts = [tag("place", tag("initialMarking", tag("text", "1")), id="start"), more]
    for name, settings in {"hit": hit, "clear": clear}.items():
        properties = [tag("property", str(value), key=key) for key, value in settings.items()]
        parts += [
            tag("place", id=name),
            tag("transition", tag("toolspecific", *properties, tool="Other"), id=f"t_{name}"),
            tag("arc", source="start", target=f"t_{name}"),
            tag("arc", source=f"t_{name}", target=name),
        ]
    goal = tag("toolspecific", tag("goal", "hit"), tool="Noupath", version="1")
    return tag("pnml", tag("net", goal, *parts)).encode()


@pytest.mark.parametrize("weights", [(0.02, 0.98), (2, 98)])
def test_weights_become_probabilities(weights):
    settings = [{"distributionType": "IMMEDIATE", "priority": 3, "weight": w} for w in weights]
    assert solve(read_pnml(race(*settings))).chances["hit"].absorption == pytest.approx(0.02)


GUARD = tag("place", id="guard") + tag("arc", source="guard", target="t_hit")


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (race({"distributionType": "EXPONENTIAL"}, {}), "<distributiontype> of transition “t_hit”"),
        (race({"priority": 2}, {"priority": 1}), "<priority> of transition “t_hit”"),
        (race({"weight": "0,5"}, {}), "The weight “0,5”"),
        (race({"weight": 3}, {}, GUARD), "not always enabled together"),
    ],
    ids=["timed", "priority", "comma", "guarded"],
)
def test_what_else_decides_a_firing_is_refused_by_name(data, message):
    with pytest.raises(ModelError, match=message):
        read_pnml(data)


def test_the_command_prints_the_warnings_within_the_results_too(db, tmp_path):
    data = race({}, {}, GUARD)
    assert "can never fire" in printed(tmp_path, "net.pnml", data)
    assert "can never fire" in printed(tmp_path, "net.pnml", data, "--json")


def test_all_inputs_keeps_formulas_and_carries_a_parameters_new_name(shop):
    upload(shop, random_model(3))
    before, tree = shop.top_value, shop.inputs["tree"]
    kind, version = get_kind("fault-tree"), shop.model.current
    draft = Draft.of(kind, version.inputs, version.assumed, version.links, version.number)
    addresses, typed = Reading(draft.shape, draft.root).addresses, QueryDict(mutable=True)
    for row, parameter in enumerate(tree["parameters"]):
        typed[f"v:{addresses[f'tree.parameters.{row}.code']}"] = f"{parameter['code']}-new"
    typed["draft"] = draft.signed()
    form = {"draft": Draft.posted(kind, typed).signed(), "name": "Ferry", "action": "save"}
    shop.client.post(reverse("analysis:edit", args=[shop.model.slug]), form)
    assert json.dumps(shop.inputs["tree"]).replace("-new", "") == json.dumps(tree)
    assert (shop.model.version, shop.top_value) == (2, before)
