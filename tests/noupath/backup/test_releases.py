"""What any release wrote, this one restores whole."""

import operator
from pathlib import Path
from zipfile import ZipFile

import pytest
from django.core.exceptions import ImproperlyConfigured
from django.core.files.storage import default_storage
from django.core.management import CommandError, call_command
from django.db import connection
from django.db.migrations.recorder import MigrationRecorder

from accidents import history, search
from accidents.models import Accident, Attachment
from noupath import installation, schema
from noupath.accounts.models import User
from noupath.files import sha256_of
from tests.noupath.backup.register import AWKWARD, LOOSE_FILE, everything, fill, rows_in
from tests.world import MARKER

RELEASES = sorted((Path(__file__).parent / "releases").glob("*.zip"))
#: An upgrade that rewrites a column must say so here, as a test of the old and the new value.
CHANGED_ON_PURPOSE = {
    # The press list's other vessels get their types, as a revision with its history.
    ("accidents_accident", "version"): operator.le,
    ("accidents_accident", "search_text"): lambda old, new: (
        set(old.split()[:-1]) <= set(new.split())
    ),
    ("accidents_involvedvessel", "version"): operator.le,
    ("accidents_involvedvessel", "vessel_type_id"): lambda old, new: old in (None, new),
    ("accidents_involvedvessel", "type_as_recorded"): lambda old, new: old in ("", new),
    ("accidents_district", "other_names"): lambda old, new: new.startswith(old),
}


@pytest.mark.parametrize(
    "release", [*RELEASES, None], ids=lambda path: path.stem if path else "now"
)
def test_the_archive_of_a_release_is_restored_whole(release, transactional_db, archive, tmp_path):
    if release is None:
        fill()
        call_command("backup", out=(release := tmp_path / "now.zip"))

    call_command("restore", release, replace=True)

    call_command("backup", out=archive)
    restored = rows_in(archive)
    for table, rows in rows_in(release).items():
        key = (
            next((it for it in ("history_id", "id", *rows[0]) if it in rows[0]), "") if rows else ""
        )
        kept = {row[key]: row for row in restored[table]} if rows else {}
        for row in rows:
            for column, old in row.items():
                is_kept = CHANGED_ON_PURPOSE.get((table, column), operator.eq)
                assert is_kept(old, kept[row[key]][column]), (table, row[key], column)
    corrected = Accident.objects.get(narrative=f"{MARKER} narrative corrected")
    assert (corrected.severity, corrected.date_key) == ("very-serious", 2021_04_04)
    assert history.report_at(corrected, 3).accident.narrative == f"{MARKER} narrative"
    assert corrected in Accident.objects.filter(search.matching("মেঘনা"))
    assert User.objects.get(username="clerk").has_perm("accounts.file_reports")
    assert Accident.objects.get(place="Synthetic ghat").imported_records.exists()
    with ZipFile(release) as old:
        for name in (name for name in old.namelist() if name.startswith("files/")):
            assert default_storage.open(name.removeprefix("files/")).read() == old.read(name)
    assert default_storage.open(LOOSE_FILE).read().decode() == AWKWARD
    attachment = Attachment.objects.get(accident=corrected)
    assert sha256_of(attachment.file.open()) == attachment.sha256


def test_an_upgrade_is_backed_up_first_and_that_backup_restores(transactional_db, home):
    user = fill().clerk
    user.totpdevice_set.create(name="phone", key="00ff")
    user.totpdevice_set.update(created_at=None)
    before = everything()
    call_command("migrate", "otp_totp", "0002", verbosity=0)  # before it had `created_at`
    older = schema.applied_migrations()

    try:
        (home / "backups").touch()  # in the way of the folder
        with pytest.raises(CommandError, match="not upgraded, for want of a backup"):
            installation.set_up()
        assert schema.applied_migrations() == older
    finally:
        (home / "backups").unlink()
        installation.set_up()

    [backup] = (home / "backups").glob("before-upgrade-*.zip")
    assert "created_at" not in rows_in(backup)["otp_totp_totpdevice"][0]
    user.totpdevice_set.all().delete()
    call_command("restore", backup, replace=True)
    assert user.totpdevice_set.update(created_at=None) == 1  # its migration stamps the time
    assert everything() == before
    assert not schema.has_pending_migrations()


def test_the_database_of_a_newer_release_is_left_alone(db):
    MigrationRecorder(connection).record_applied("accidents", "9999_later")
    with pytest.raises(
        ImproperlyConfigured, match=r"newer release \(it has accidents\.9999_later\)"
    ):
        installation.set_up()
