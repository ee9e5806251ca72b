"""An archive is checked before anything is touched, so these tests need no database."""

from zipfile import ZipFile

import pytest
from django.core.management import CommandError, call_command

from noupath.backup.archive import BackupError, add_member, new_archive, open_checked, seal

ROWS = b'[1,"Chandpur"]\n'


def write(path, *, file="a.png", **changes):
    with path.open("wb") as out, new_archive(out) as archive:
        checksum = add_member(archive, "tables/t.jsonl", [ROWS])
        table = {"columns": ["id", "name"], "rows": 1, "last_id": 1, "sha256": checksum}
        manifest = {
            "format": "noupath-backup",
            "format_version": 1,
            "release": "9.0",
            "created_at": "2026-01-01",
            "migrations": [["accidents", "0001_initial"]],
            "tables": {"t": table},
            "files": {file: add_member(archive, f"files/{file}", [b"picture"])},
        }
        seal(archive, manifest | changes)


def test_a_whole_archive_passes_the_check(archive, capsys):
    write(archive)
    call_command("restore", archive, check=True)
    assert "is whole: 1 rows and 1 file as of 2026-01-01" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("changes", "sentence"),
    [
        ({"format_version": 2}, r"newer release of Noupath \(9\.0\)"),
        ({"migrations": [["accidents", "9999_later"]]}, r"newer release of Noupath \(9\.0\)"),
        ({"format": "other"}, "not a Noupath backup"),
        ({"files": {"absent.png": ""}}, "damaged"),
        ({"file": "../outside.png"}, "damaged"),
    ],
)
def test_an_archive_that_this_release_cannot_trust_is_refused(changes, sentence, archive):
    write(archive, **changes)
    with pytest.raises(CommandError, match=sentence):
        call_command("restore", archive, replace=True)


@pytest.mark.parametrize("edited", ["tables/t.jsonl", "files/a.png", "manifest.json"])
def test_an_edited_member_is_named(edited, archive, tmp_path):
    write(archive)
    with ZipFile(archive) as old, ZipFile(tmp_path / "edited.zip", "w") as new:
        new.comment = old.comment
        for name in old.namelist():
            new.writestr(name, old.read(name) + b" " * (name == edited))
    with pytest.raises(CommandError, match=f"{edited} does not match its checksum"):
        call_command("restore", tmp_path / "edited.zip")


def test_no_flipped_bit_or_cut_is_misread(archive):
    write(archive)
    whole = archive.read_bytes()
    with archive.open("rb") as file, open_checked(file, archive) as (_, manifest):
        expected = manifest, ROWS, b"picture"
    refused = 0
    for at, byte in list(enumerate(whole))[::3]:
        for damaged in whole[:at], whole[:at] + bytes([byte ^ 1 << at % 8]) + whole[at + 1 :]:
            archive.write_bytes(damaged)
            try:
                with (
                    archive.open("rb") as file,
                    open_checked(file, archive) as (read, manifest),
                ):  # as for a bit of a timestamp
                    assert (
                        manifest,
                        *map(read.read, ["tables/t.jsonl", "files/a.png"]),
                    ) == expected
            except BackupError:
                refused += 1
    assert refused > len(whole) / 3
