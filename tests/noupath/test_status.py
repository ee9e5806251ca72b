import os
import socket
from pathlib import Path

import pytest
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.core.management import CommandError, call_command

from accidents.attachments import build_attachment
from accidents.importing.models import Import
from accidents.models import Source
from noupath.backup import journal
from noupath.jobs import live
from noupath.letterhead.models import Letterhead
from noupath.status import steps
from tests.factories import PASSWORD, file_draft, make_user
from tests.world import png


@pytest.fixture(autouse=True)
def home(settings, tmp_path, monkeypatch):
    settings.NOUPATH_HOME = tmp_path / "home"
    settings.NOUPATH_HOME.mkdir()
    settings.MEDIA_ROOT = settings.NOUPATH_HOME / "files"
    monkeypatch.setattr(live, "has_worker", lambda: True)
    monkeypatch.setattr(journal, "_disk_of", lambda folder: folder.name == "usb")


def test_missing_damaged_and_orphaned_files_are_named_with_what_to_do(
    clerk, administrator, client_of, capsys
):
    lost, cut, sound = (build_attachment(png(), kind="diagram") for _ in range(3))
    file_draft(clerk, parts=[lost, cut, sound])
    call_command("health", full=True)
    assert "Every file was sound" in capsys.readouterr().out
    Path(lost.file.path).unlink()
    Path(cut.file.path).write_bytes(b"half")
    os.utime(
        default_storage.path(default_storage.save("attachments/old", ContentFile(b"a"))), (0, 0)
    )
    default_storage.save("attachments/just-uploaded", ContentFile(b"b"))

    client = client_of(administrator)
    client.post("/admin/status/", {"inspect": ""})

    shown = client.get("/admin/status/").context["findings"]
    assert [(it.level, it.details) for it in shown if it.topic == "Files" and it.advice] == [
        ("fault", (lost.file.name,)),
        ("fault", (cut.file.name,)),
        ("warning", ("attachments/old",)),
    ]
    with pytest.raises(CommandError, match=r"missing: 1\. Files that are damaged: 1"):
        call_command("health")


def test_the_page_follows_the_backup_from_none_to_one_on_another_disk(
    administrator, client_of, settings, tmp_path
):
    def after_a_backup():
        client.post("/admin/status/", {"backup": ""})
        return client.get("/admin/status/").text

    client = client_of(administrator)
    assert "No backup has been made" in client.get("/admin/status/").text
    assert "would be lost with that disk" in after_a_backup()
    settings.BACKUP_FOLDER = str(tmp_path / "usb")
    assert "disk is connected" in after_a_backup()
    (tmp_path / "usb").mkdir()
    assert "Backup: in order" in after_a_backup()


def test_a_mail_server_that_does_not_answer_is_a_warning(db, settings, capsys):
    with socket.create_server(("127.0.0.1", 0)) as closed:
        settings.EMAIL_HOST, settings.EMAIL_PORT = closed.getsockname()
    settings.SENDS_MAIL, settings.EMAIL_BACKEND = (
        True,
        "django.core.mail.backends.smtp.EmailBackend",
    )
    call_command("health", quick=True)
    assert "warning The mail server cannot be used" in capsys.readouterr().out


def test_the_first_steps_tick_themselves(administrator, client_of, office, tmp_path):
    client = client_of(administrator)
    (tmp_path / "usb").mkdir()
    doing = {
        "name": lambda: Letterhead.objects.create(name="Department of Shipping"),
        "users": lambda: make_user("clerk", office=office),
        "register": lambda: Import.objects.create(filename="old.csv", status="done"),
        "years": lambda: Source.objects.filter(slug="department").update(first_year=2026),
        "press": lambda: client.post("/admin/first-steps/", {"step": "press"}),
        "backup": lambda: call_command("backup", out=tmp_path / "usb"),
    }
    for key, do in doing.items():
        assert steps.next_step().key == key
        assert "not fully set up" in client.get("/admin/").text
        do()
    assert steps.next_step() is None
    assert "not fully set up" not in client.get("/admin/").text


def test_a_new_administrator_is_shown_the_next_step_on_signing_in(administrator, client):
    answers = {"username": administrator.username, "password": PASSWORD}
    assert "not fully set up" in client.post("/accounts/sign-in/", answers, follow=True).text
