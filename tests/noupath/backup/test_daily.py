import subprocess
from datetime import timedelta
from pathlib import Path

import pytest
from django.core.cache import caches
from django.core.management import CommandError, call_command
from django.utils import timezone

from accidents.attachments import build_attachment
from noupath.backup import daily, journal
from tests.factories import file_draft
from tests.noupath.backup.register import rows_in
from tests.world import png


@pytest.fixture
def next_day(db, monkeypatch):
    """Move the clock on by a day, and let the worker look twice."""

    def look():
        tomorrow = timezone.now() + timedelta(days=1)
        monkeypatch.setattr(timezone, "now", lambda: tomorrow)
        for _ in range(2):
            caches["shared"].delete("daily-backup")
            daily.back_up_if_due()
        return sorted(daily.folder().glob("daily-*"))

    return look


def test_old_backups_go_but_never_the_last_good_one_or_a_strangers(next_day, clerk, settings):
    settings.BACKUPS_KEPT = 1
    file_draft(clerk, parts=[attachment := build_attachment(png(), kind="diagram")])
    [first] = next_day()
    [good] = next_day()
    assert good != first
    (strangers := good.with_name("daily-19990101-000000.zip")).touch()
    Path(attachment.file.path).unlink()

    next_day()
    *kept, latest = next_day()

    assert kept == [strangers, good]
    noted = journal.read().archives[-1]
    assert (noted.path, noted.faults) == (str(latest), 1)


def test_a_disk_that_is_not_plugged_in_is_a_noted_failure(next_day, settings, tmp_path):
    settings.BACKUP_FOLDER = str(tmp_path / "usb")
    assert next_day() == []
    assert "No such file or directory" in journal.read().failed.failure
    (tmp_path / "usb").mkdir()
    assert len(next_day()) == 1
    assert journal.read().failed is None


def test_an_encrypted_backup_opens_with_its_key_here_and_in_age(
    next_day, clerk, settings, tmp_path, capsys, program
):
    key, other, plain = (tmp_path / name for name in ("key.txt", "other.txt", "plain.zip"))
    call_command("backup_key", out=key)
    settings.BACKUP_RECIPIENTS = [capsys.readouterr().out.strip().split("=")[1]]
    call_command("backup_key", out=other)
    file_draft(clerk, place="Secret ghat")

    [archive] = next_day()

    assert archive.read_bytes().startswith(b"age-encryption.org/v1")
    call_command("restore", archive, check=True, key=key)
    assert "is whole" in capsys.readouterr().out
    for wrong, words in [
        (None, "with --key"),
        (other, "is not its key"),
        (archive, "no secret key"),
    ]:
        with pytest.raises(CommandError, match=words):
            call_command("restore", archive, check=True, key=wrong)
    subprocess.run([program("age"), "--decrypt", "-i", key, "-o", plain, archive], check=True)
    assert "Secret ghat" in [row["place"] for row in rows_in(plain)["accidents_accident"]]


def test_a_secret_key_given_as_a_recipient_is_refused_and_not_repeated(db, archive):
    with pytest.raises(CommandError, match="must be a public key") as refused:
        call_command("backup", out=archive, encrypt_to=["AGE-SECRET-KEY-1HUNTER2"])
    assert "HUNTER2" not in str(refused.value)
