"""Making a backup that can be relied on, and that never takes the place of a better one."""

import tempfile
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from zipfile import is_zipfile

from django.conf import settings
from django.core.files.storage import default_storage
from django.core.management import CommandError
from django.db import Error as DatabaseError
from django.db import connection
from django.utils import timezone

from noupath import schema
from noupath.backup import archive as zipped
from noupath.backup import encryption, journal
from noupath.backup.archive import BackupError, Manifest
from noupath.backup.writing import Backup, write_archive
from noupath.files import clear_partial_files, output_file

#: An accident is never deleted, so one register's last id in this table never goes down.
_NEVER_SHRINKS = "accidents_accident"


def dated_name(prefix: str, recipients: Sequence[str]) -> str:
    return f"{prefix}-{timezone.localtime():%Y%m%d-%H%M%S}.zip{'.age' if recipients else ''}"


def back_up(
    path: Path, *, recipients: Sequence[str] = (), is_daily: bool = False
) -> tuple[Path, Backup]:
    """Return where the archive is: beside `path`, if it has faults and `path` is already there."""
    refuse_missing_register()
    try:
        _refuse_own_data(path.resolve())
        encryption.check_recipients(recipients)
        # An archive that is to be encrypted must not touch the disk that leaves the building.
        path, backup = _write(
            path, recipients, settings.NOUPATH_HOME if recipients else path.parent
        )
    except (BackupError, CommandError, DatabaseError) as error:
        with suppress(CommandError):
            journal.note_failure(str(error).partition("\n")[0])
        raise
    with suppress(CommandError):  # a full data disk is one more reason to have the backup
        journal.note_archive(path, is_daily=is_daily, faults=len(backup.faults))
    return path, backup


def refuse_missing_register() -> None:
    is_absent = (
        connection.vendor == "sqlite" and not Path(connection.settings_dict["NAME"]).exists()
    )
    if is_absent or not schema.applied_migrations():
        raise BackupError(
            f"There is no register to back up for {settings.NOUPATH_HOME}. "
            "Check NOUPATH_HOME and DATABASE_URL. Nothing was written."
        )


def _write(path: Path, recipients: Sequence[str], scratch: Path) -> tuple[Path, Backup]:
    try:
        with tempfile.TemporaryFile(dir=scratch) as draft:
            backup = write_archive(draft)
            with zipped.open_checked(draft, path):
                _refuse_to_replace_more(path, backup.manifest)
            if backup.faults and path.exists():
                stem, dot, endings = path.name.partition(".")
                path = path.with_name(f"{stem}-with-faults{dot}{endings}")
            draft.seek(0)
            clear_partial_files(path.parent)
            with output_file(path, private=True) as target:
                encryption.copy(draft, target, recipients)
    except OSError as error:
        raise BackupError(f"Cannot write {path}: {error.strerror or error}.") from error
    return path, backup


def _refuse_own_data(path: Path) -> None:
    store = getattr(default_storage, "location", None) or settings.MEDIA_ROOT
    if path.is_relative_to(Path(store).resolve()):
        raise BackupError("A backup cannot be kept in the file store that it copies.")
    is_ours = path.parent == settings.NOUPATH_HOME and path.is_file() and not _is_archive(path)
    if is_ours or path == Path(connection.settings_dict["NAME"]).resolve():
        raise BackupError(f"{path} is part of the installation: choose another name.")


def _is_archive(path: Path) -> bool:
    return is_zipfile(path) or encryption.is_encrypted(path)


def _refuse_to_replace_more(path: Path, new: Manifest) -> None:
    if not path.is_file():
        return
    if encryption.is_encrypted(path):
        is_fuller = all(entry.path != str(path.resolve()) for entry in journal.read().archives)
    else:
        old = zipped.manifest_of(path)
        is_fuller = old is not None and _last_accident(old) > _last_accident(new)
    if is_fuller:
        raise BackupError(
            f"{path} may hold accidents that this register does not have, so it was not replaced. "
            "Check NOUPATH_HOME, or move that archive away."
        )


def _last_accident(manifest: Manifest) -> int:
    table = manifest["tables"].get(_NEVER_SHRINKS)
    return (table["last_id"] or 0) if table else 0
