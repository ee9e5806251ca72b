import json
from pathlib import Path

import pytest
from django.apps import apps
from django.core.exceptions import PermissionDenied
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.db import connection

from accidents import services
from accidents.attachments import build_attachment
from accidents.importing.models import Import, ImportedRecord
from accidents.models import Accident, InvolvedVessel, Person, WitnessStatement
from accidents.privacy.erasing import erase
from accidents.privacy.mentions import find_mentions
from tests.factories import file_draft
from tests.world import png

# Made-up details.
NAME, ADDRESS, TELEPHONE = "Zqx Testname", "12 Qwv Lane", "01700000001"


def everything_stored():
    rows = [list(model._base_manager.values()) for model in apps.get_models()]
    return json.dumps(rows, default=str, ensure_ascii=False).lower()


@pytest.fixture
def accident(clerk):
    victim = Person(name=NAME, address=ADDRESS, telephone=TELEPHONE, outcome="dead", gender="male")
    accident = file_draft(
        clerk,
        deaths=2,
        narrative=f"{NAME.upper()} fell. His family answers on {TELEPHONE}.",
        cause_as_recorded=f"{NAME} slipped",
        parts=[
            victim,
            Person(name="Other Victim", outcome="dead"),
            InvolvedVessel(name="Test launch", owner_name="Other Owner"),
            WitnessStatement(text=f"I know Zqx\nTestname of {ADDRESS}."),
            build_attachment(png("zqx_testname.png"), kind="diagram"),
        ],
    )
    victim.name = "Zqx Tastname"
    accident.narrative = "A passenger fell."
    services.update_report(accident, by=clerk, version=1, reason=f"Not {NAME}", save=[victim])
    batch = Import.objects.create(filename="old.csv", findings={"warnings": [NAME]})
    batch.upload.save("old.csv", ContentFile(f"Master\n{NAME}\n".encode()))
    cells = [{"sheet": "", "row": 2, "cells": ["4/4/21", f"{NAME}, {ADDRESS}"]}]
    ImportedRecord.objects.create(batch=batch, accident=accident, version=1, rows=cells)
    return accident


@pytest.mark.django_db(transaction=True)
def test_nothing_of_the_person_is_left_and_the_counts_stay(accident, administrator):
    photograph, upload = accident.attachments.get(), Import.objects.get().upload.name
    files = [photograph.file.name, upload]
    traces = ["zqx", "testname", "tastname", "qwv", TELEPHONE]
    assert all(trace in everything_stored() for trace in traces)

    erase(find_mentions(NAME), attachments=[photograph], by=administrator, reason=f"{NAME}'s kin")

    stored = everything_stored()
    assert [trace for trace in traces if trace in stored] == []
    assert not any(map(default_storage.exists, files))
    accident.refresh_from_db()
    assert accident.deaths == 2
    assert list(accident.people.values_list("name", "outcome", "gender")) == [
        ("[***]", "dead", "male"),
        ("Other Victim", "dead", ""),
    ]
    assert accident.statements.get().text == "I know [***] of [***]."
    assert ImportedRecord.objects.get().rows[0]["cells"] == ["4/4/21", "[***], [***]"]
    assert accident.revisions.last().action == "erased"
    if connection.vendor == "sqlite":
        file = Path(connection.settings_dict["NAME"])
        assert not any(b"Testname" in f.read_bytes() for f in file.parent.glob(f"{file.name}*"))


def test_a_namesake_and_a_former_owner_keep_their_details(clerk, administrator):
    vessel = InvolvedVessel(owner_name=NAME, owner_address=ADDRESS)
    theirs = file_draft(clerk, parts=[vessel])
    vessel.owner_name, vessel.owner_address = "Right Owner", "3 Other Road"
    services.update_report(theirs, by=clerk, version=1, save=[vessel])
    namesake = file_draft(clerk, parts=[Person(name=NAME)])

    found = find_mentions(NAME.lower())
    assert [(m.capacity, m.name) for m in found] == [
        ("owner", NAME),
        ("owner", "Right Owner"),
        ("person", NAME),
    ]
    erase(found[:1], by=administrator, reason="Request 7")
    assert set(vessel.history.values_list("owner_name", "owner_address")) == {
        ("[***]", ""),
        ("Right Owner", "3 Other Road"),
    }
    assert namesake.people.get().name == NAME


def test_a_bangla_name_is_found_with_its_ending_but_not_inside_another_word(clerk, administrator):
    accident = file_draft(clerk, narrative="পরীক্ষকের নৌকা, অপরীক্ষক")
    erase(find_mentions("পরীক্ষক"), by=administrator, reason="Request 8")
    assert Accident.objects.get(pk=accident.pk).narrative == "[***]ের নৌকা, অপরীক্ষক"


def test_only_an_administrator_erases(accident, reviewer):
    with pytest.raises(PermissionDenied):
        erase(find_mentions(NAME), by=reviewer, reason="Request 9")


def test_the_page_erases_only_what_was_ticked_and_confirmed(
    accident, administrator, client_of, django_capture_on_commit_callbacks
):
    client = client_of(administrator)
    form = client.post("/accidents/erase/", {"name": NAME}).context["form"]
    request = {"name": NAME, "mentions": list(form.found), "reason": "Request 10", "erase": ""}
    assert client.post("/accidents/erase/", request).context["form"].errors.keys() == {"understood"}
    assert "zqx" in everything_stored()
    with django_capture_on_commit_callbacks(execute=True):
        client.post("/accidents/erase/", request | {"understood": "on"})
    assert find_mentions(NAME) == []
    assert accident.attachments.get().filename == "[***].png"


def test_the_first_page_of_the_admin_leads_to_erasing_and_not_to_the_queue(
    administrator, client_of
):
    page = client_of(administrator).get("/admin/").text
    assert 'href="/accidents/erase/"' in page
    assert "django_tasks" not in page
