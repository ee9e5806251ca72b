import hashlib
import json

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from analysis.api import serializers
from analysis.workbench.jobs import start_run
from analysis.workbench.modelfiles import write_model
from analysis.workbench.registry import all_kinds


@pytest.fixture
def api(analyst, api_of):
    return api_of(analyst)


def test_every_kind_gives_the_schema_of_its_inputs(api):
    assert [kind["key"] for kind in api.get("/api/v1/kinds/").json()] == list(all_kinds())
    for key, kind in all_kinds().items():
        schema = api.get(f"/api/v1/kinds/{key}/").json()["input_schema"]
        assert set(schema["properties"]) == set(kind.inputs.model_fields)


def test_a_model_is_stored_changed_run_and_repeated(harbour, api):
    file = json.loads(write_model(harbour(assumed=["calls"]).current)) | {"name": "Mine"}
    assert api.post("/api/v1/models/", file).json()["key"] == "mine"
    change = {"version": 1, "inputs": {"calls": 6}}
    assert api.post("/api/v1/models/mine/versions/", change).status_code == 201
    assert api.post("/api/v1/models/mine/versions/", change).status_code == 409

    halved = {"seed": 3, "changes": [{"path": "chance", "factor": 0.5}]}
    job = api.post("/api/v1/models/mine/runs/", halved).json()
    assert api.get(job["url"]).json()["status"] == "done"
    run = api.get(job["run"]).json()
    assert (run["results"]["accidents"], run["assumed"], run["stale"]) == (1.5, ["calls"], False)
    [listed] = api.get("/api/v1/models/mine/runs/").json()["results"]
    # These answers are not made by the serializers that describe them.
    assert set(job) == set(serializers.RunJobSerializer().fields)
    assert set(run) == set(serializers.RunDetailSerializer().fields)
    assert set(listed) == set(serializers.RunSerializer().fields)

    repeat = api.post(f"/api/v1/runs/{run['run']}/repeat/").json()
    assert api.get(repeat["run"]).json()["same_as_original"] is True


def test_a_fault_is_named_by_its_path(harbour, api):
    inputs = {"ships": [{"name": "A", "length_m": -1}]}
    answer = api.post("/api/v1/models/", {"kind": "harbour", "name": "Mine", "inputs": inputs})
    assert answer.json()["errors"] == [
        {"field": "inputs.ships.0.length_m", "message": "This must be more than 0."}
    ]


def test_archiving_moves_a_model_between_the_lists(harbour, api):
    harbour()
    api.patch("/api/v1/models/port/", {"is_archived": True})
    assert api.get("/api/v1/models/?kind=harbour").json()["count"] == 0
    assert api.get("/api/v1/models/?archived=true").json()["count"] == 1


def test_a_waiting_run_is_stopped(harbour, api, analyst, settings):
    settings.JOBS_INLINE = False
    job = start_run(harbour().current, by=analyst)
    assert (job.time_limit_s, job.memory_limit_mb) == (300, 2048)
    assert api.post(f"/api/v1/run-jobs/{job.pk}/stop/").json()["status"] == "stopped"


def test_a_data_file_is_stored_under_its_checksum(api):
    upload = {"file": SimpleUploadedFile("ais.csv", b"a,b\n")}
    assert api.post("/api/v1/data-files/", upload, format="multipart").json() == {
        "name": "ais.csv",
        "sha256": hashlib.sha256(b"a,b\n").hexdigest(),
        "size_bytes": 4,
    }
