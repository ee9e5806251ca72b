import errno
import os
import shutil
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.core.management import CommandError, call_command
from django.db import connection

from accidents.attachments import build_attachment
from accidents.models import Accident, Attachment
from noupath import installation
from noupath.accounts.models import Office
from noupath.backup import tables
from noupath.storage import DurableStorage
from tests.factories import file_draft
from tests.installations import Installation
from tests.noupath.backup.register import AWKWARD, LOOSE_FILE, everything, fill, rows_in
from tests.world import png


def test_a_restore_brings_back_every_row_and_file(transactional_db, archive, home):
    world = fill()
    deleted = Office.objects.create(name="Closed")
    deleted_id = deleted.pk
    deleted.delete()
    before = everything()
    call_command("backup", out=archive)
    file_draft(world.clerk, place="After the backup")
    shutil.rmtree(home / "files" / "notes")
    picture = Attachment.objects.first().file
    content = picture.read()
    (home / "files" / picture.name).write_bytes(b"rotten")

    with pytest.raises(CommandError, match="Add --replace"):
        call_command("restore", archive)
    assert Accident.objects.filter(place="After the backup").exists()
    call_command("restore", archive, replace=True)

    assert everything() == before
    assert default_storage.open(LOOSE_FILE).read().decode() == AWKWARD
    assert default_storage.open(picture.name).read() == content
    assert Office.objects.create(name="New").pk == deleted_id + 1
    [replaced] = (home / "backups").iterdir()
    assert "After the backup" in [row["place"] for row in rows_in(replaced)["accidents_accident"]]


def test_an_office_moves_to_sqlite_and_back(postgresql, transactional_db, archive, tmp_path):
    fill()
    before = everything()
    call_command("backup", out=archive)
    elsewhere, from_sqlite = Installation(tmp_path / "new"), tmp_path / "sqlite.zip"

    assert elsewhere.run("restore", archive).stderr == ""
    assert elsewhere.run("backup", "--out", from_sqlite).stderr == ""
    assert rows_in(from_sqlite) == rows_in(archive)
    assert (elsewhere.home / "files" / LOOSE_FILE).read_bytes() == AWKWARD.encode()

    Office.objects.update(name="Renamed")
    call_command("restore", from_sqlite, replace=True)
    assert everything() == before


def test_a_report_filed_during_a_backup_is_wholly_left_out(
    transactional_db, clerk, archive, monkeypatch
):
    call_command("backup", out=archive)
    before, read_rows = rows_in(archive), tables.read_rows

    def file_elsewhere():
        file_draft(clerk, causes=["PV"])
        connection.close()

    def read_after_a_write(model, columns):
        if model._meta.db_table == "accidents_accidentcause":  # the accidents are already read
            with ThreadPoolExecutor() as pool:
                pool.submit(file_elsewhere).result()
        return read_rows(model, columns)

    monkeypatch.setattr(tables, "read_rows", read_after_a_write)
    call_command("backup", out=archive)
    assert Accident.objects.filter(created_by=clerk).count() == 1
    assert rows_in(archive) == before


def test_a_restore_that_fails_late_changes_nothing(transactional_db, archive, monkeypatch):
    default_storage.save("a.txt", ContentFile(b"a"))
    call_command("backup", out=archive)
    default_storage.delete("a.txt")
    kept = Office.objects.create(name="Newer than the backup")
    before = everything()

    monkeypatch.setattr(installation, "upgrade", lambda: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        call_command("restore", archive, replace=True)

    assert everything() == before
    assert not default_storage.exists("a.txt")
    assert Office.objects.create(name="Next").pk == kept.pk + 1


def test_a_backup_is_private_and_holds_no_session(clerk, client_of, tmp_path):
    client_of(clerk)
    call_command("backup", out=tmp_path)
    [dated] = tmp_path.glob("noupath-*.zip")
    assert dated.stat().st_mode & 0o077 == 0
    assert rows_in(dated)["django_session"] == []


@pytest.mark.parametrize(
    ("harm", "words"),
    [(Path.unlink, "which the file store lacks"), (lambda f: f.write_bytes(b"half"), "is damaged")],
)
def test_a_lost_or_damaged_attachment_is_named_wherever_it_is_read(
    harm, words, clerk, client_of, archive, capsys
):
    attachment = build_attachment(png(), kind="diagram")
    accident = file_draft(clerk, parts=[attachment])
    call_command("backup", out=archive)
    good = archive.read_bytes()
    harm(Path(attachment.file.path))

    with pytest.raises(CommandError, match="not every file is sound"):
        call_command("backup", out=archive)

    assert words in capsys.readouterr().err
    assert archive.read_bytes() == good
    with pytest.raises(CommandError, match=words):
        call_command("restore", archive.with_name("backup-with-faults.zip"), check=True)
    answer = client_of(clerk).get(f"/api/v1/accidents/{accident.pk}/attachments/{attachment.pk}/")
    assert (answer.status_code, "missing or damaged" in answer.text) == (404, True)


def test_a_backup_of_a_data_folder_that_has_moved_sets_nothing_up(tmp_path, archive):
    archive.write_bytes(b"yesterday")
    (tmp_path / "empty").mkdir()
    for name, words in [("moved", "no data folder"), ("empty", "no register to back up")]:
        ended = Installation(tmp_path / name).run("backup", "--out", archive)
        assert (ended.returncode, words in ended.stderr) == (1, True)
        assert not (tmp_path / name / "noupath.sqlite3").exists()
    assert not (tmp_path / "moved").exists()
    assert archive.read_bytes() == b"yesterday"


def test_an_emptier_register_does_not_replace_a_fuller_archive(clerk, archive, monkeypatch):
    call_command("backup", out=archive)
    good = archive.read_bytes()
    monkeypatch.setattr(tables, "last_id", lambda model: 1)
    with pytest.raises(CommandError, match="may hold accidents that this register does not have"):
        call_command("backup", out=archive)
    assert archive.read_bytes() == good


def test_a_folder_that_is_not_there_does_not_become_a_file(db, tmp_path):
    with pytest.raises(CommandError, match="There is no folder"):
        call_command("backup", "--out", f"{tmp_path}/nofolder/")
    assert not (tmp_path / "nofolder").exists()


def test_a_backup_is_not_kept_in_a_file_store_that_the_settings_name(db, settings, tmp_path):
    store = {"BACKEND": "noupath.storage.DurableStorage", "OPTIONS": {"location": tmp_path}}
    settings.STORAGES = settings.STORAGES | {"default": store}
    with pytest.raises(CommandError, match="cannot be kept in the file store"):
        call_command("backup", out=tmp_path / "b.zip")


def test_the_part_that_a_killed_backup_left_is_cleared_away(db, archive):
    old, fresh = (archive.with_name(f".{digit * 16}.partial") for digit in "01")
    old.touch()
    fresh.touch()
    os.utime(old, (0, 0))
    call_command("backup", out=archive)
    assert (old.exists(), fresh.exists()) == (False, True)


def test_a_backup_that_fails_leaves_the_last_one(db, archive, monkeypatch):
    def refuse(*_):
        raise OSError(errno.EIO, "Input/output error")

    archive.write_bytes(b"yesterday")
    default_storage.save("a.txt", ContentFile(b"a"))
    monkeypatch.setattr(DurableStorage, "_open", refuse)
    with pytest.raises(CommandError, match=r"Cannot read 'a\.txt' in the file store"):
        call_command("backup", out=archive)
    assert archive.read_bytes() == b"yesterday"
    assert sorted(path.name for path in archive.parent.iterdir()) == ["backup.zip", "home"]


@pytest.mark.parametrize(
    ("name", "sentence"),
    [
        ("secret-key", "part of the installation"),
        ("files/b.zip", "cannot be kept in the file store"),
        ("absent/b.zip", "Cannot write .*: No such file or directory"),
    ],
)
def test_a_backup_refuses_a_bad_place(name, sentence, db, home):
    (home / "secret-key").write_text("key")
    with pytest.raises(CommandError, match=sentence):
        call_command("backup", out=home / name)
    assert (home / "secret-key").read_text() == "key"
