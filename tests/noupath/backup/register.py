"""A small installation with something of every kind in it, and a way to compare two of them."""

import json
from pathlib import Path
from tempfile import TemporaryDirectory
from zipfile import ZipFile

from django.apps import apps
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.core.management import call_command
from django.db import models

from accidents import services
from accidents.casework.services import close_case
from analysis.workbench.running import run_model
from noupath.accounts.tokens import create_token
from noupath.jobs.models import Job
from reports.publishing.models import Edition
from tests.accidents.casework.cases import accepted_fire, fill_case_file
from tests.factories import build_report
from tests.routes.publishing import stored
from tests.world import World

AWKWARD = 'শীতলক্ষ্যা "quoted"\ttab \\N \\. back\\slash \u2028 %s 🚢\r\nnull'
SHEET = "Date,Place,Deaths\n2019-05-17,Synthetic ghat,2\n"
LOOSE_FILE = "notes/নদী one.txt"


def fill():
    world = World()
    report = build_report(narrative=AWKWARD, latitude=23.1 + 1 / 3e5, longitude=90.6, deaths=0)
    services.create_report(report, by=world.clerk)
    fire = fill_case_file(accepted_fire(world.clerk, world.reviewer), world.clerk)
    close_case(fire, by=world.reviewer, version=fire.version, note=AWKWARD)
    Job.objects.create(
        owner=world.clerk,
        title=AWKWARD,
        status=Job.Status.DONE,
        arguments={"text": AWKWARD, "numbers": [1e-300, 2**62, None]},
        time_limit_s=1,
        memory_limit_mb=1,
    )
    default_storage.save(LOOSE_FILE, ContentFile(AWKWARD.encode()))
    create_token(world.analyst, "Notebook")
    stored(Edition, world, number=1)
    run_model("collision-outcomes", by=world.analyst)
    with TemporaryDirectory() as folder:
        (sheet := Path(folder, "register.csv")).write_text(SHEET)
        call_command("import_register", sheet, source="press")
    return world


def everything():
    """Every value of every row, generated ones too, read without any of the backup's code."""
    return {
        model._meta.label: {row.pop("pk"): row for row in _values(model)}
        for model in apps.get_models(include_auto_created=True)
        if model._meta.label != "sessions.Session"
    }


def _values(model):
    return model._base_manager.values("pk", *(f.attname for f in model._meta.concrete_fields))


def rows_in(path):
    """By table, with JSON columns parsed, since each database spaces their text in its own way."""
    is_json = {
        (model._meta.db_table, field.column)
        for model in apps.get_models()
        for field in model._meta.fields
        if isinstance(field, models.JSONField)
    }
    with ZipFile(path) as archive:
        return {
            name: [
                {
                    column: json.loads(value) if value and (name, column) in is_json else value
                    for column, value in zip(table["columns"], json.loads(line), strict=True)
                }
                for line in archive.read(f"tables/{name}.jsonl").splitlines()
            ]
            for name, table in json.loads(archive.read("manifest.json"))["tables"].items()
        }
