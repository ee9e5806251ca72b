"""Restoring a backup of this or any earlier release, whole or not at all."""

import json
from contextlib import ExitStack
from pathlib import Path
from zipfile import ZipFile

from django.contrib.contenttypes.models import ContentType
from django.core.files import File
from django.core.files.storage import default_storage
from django.db import DataError, IntegrityError, connection
from django.utils import timezone

from noupath import installation, schema, stored_files
from noupath.backup import archive as zipped
from noupath.backup import encryption, tables
from noupath.backup.archive import BackupError, Manifest
from noupath.backup.writing import Backup, write_safety_backup
from noupath.files import sha256_of


def check_backup(path: Path, key: Path | None = None) -> Backup:
    with (
        encryption.opened(path, key) as file,
        zipped.open_checked(file, path) as (archive, manifest),
    ):
        _migrations_of(manifest, path)
        return Backup(manifest, _faults_in(archive, manifest))


def restore_backup(
    path: Path, *, replace: bool = False, key: Path | None = None
) -> tuple[Backup, Path | None]:
    """Return what was restored, and the backup of what it replaced."""
    with (
        encryption.opened(path, key) as file,
        zipped.open_checked(file, path) as (archive, manifest),
        ExitStack() as locks,
    ):
        faults = _faults_in(archive, manifest)
        migrations = _migrations_of(manifest, path)
        locks.enter_context(schema.exclusive_set_up())
        installation.create_private_database_file()
        present = schema.applied_migrations()
        # The store's own copy of a file that is damaged in the archive may be the sound one.
        changed_files = _changed_files(manifest) - set(faults.damaged)
        if not replace:
            _refuse_to_overwrite(bool(present), changed_files)
        safety = None
        if present:
            safety = write_safety_backup(f"before-restore-{timezone.localtime():%Y%m%d-%H%M%S-%f}")
        with ExitStack() as undo:
            with schema.schema_transaction():
                if present != migrations:
                    schema.rebuild_tables(migrations)
                _load_tables(archive, manifest)
                _load_files(archive, manifest, changed_files, undo)
                ContentType.objects.clear_cache()
                installation.upgrade()
            undo.pop_all()
    return Backup(manifest, faults), safety


def _faults_in(archive: ZipFile, manifest: Manifest) -> stored_files.Faults:
    """Files that were already missing or damaged when the archive was made."""
    claims: list[stored_files.Claim] = []
    for name, table in manifest["tables"].items():
        if stored_files.claiming_columns(table["columns"]):
            with archive.open(zipped.table_member(name)) as lines:
                for line in lines:
                    row = dict(zip(table["columns"], json.loads(line), strict=False))
                    claims += stored_files.claims_of(row)
    return stored_files.compare(claims, manifest["files"])


def _migrations_of(manifest: Manifest, path: Path) -> list[schema.MigrationKey]:
    migrations = sorted((app, name) for app, name in manifest["migrations"])
    if schema.unknown_migrations(migrations):
        raise zipped.from_newer_release(path, manifest)
    return migrations


def _changed_files(manifest: Manifest) -> set[str]:
    """Those that the store already holds, but with other content."""
    changed = set()
    for name, checksum in manifest["files"].items():
        if default_storage.exists(name):
            with default_storage.open(name) as file:
                if sha256_of(file) != checksum:
                    changed.add(name)
    return changed


def _refuse_to_overwrite(has_tables: bool, changed_files: set[str]) -> None:
    if has_tables:
        raise BackupError(
            "This installation already has a database. Add --replace to back it up and replace it."
        )
    if changed_files:
        raise BackupError(
            f"The file store already has another {min(changed_files)}. "
            "Add --replace to overwrite it."
        )


def _load_tables(archive: ZipFile, manifest: Manifest) -> None:
    stored = schema.models_in_database()
    ours = {name: set(tables.stored_fields(model)) for name, model in stored.items()}
    theirs = {name: set(table["columns"]) for name, table in manifest["tables"].items()}
    if odd := [name for name in sorted(ours | theirs) if ours.get(name) != theirs.get(name)]:
        raise BackupError(
            f"The backup's table {odd[0]} is not as its migrations describe it, "
            "so an altered or unreleased Noupath made it. Nothing was changed."
        )
    tables.empty_tables(list(stored))
    try:
        for name, table in manifest["tables"].items():
            with archive.open(zipped.table_member(name)) as lines:
                tables.write_rows(stored[name], table["columns"], map(json.loads, lines))
            if table["last_id"]:
                tables.set_last_id(stored[name], table["last_id"])
        name = "one of its tables"
        connection.check_constraints()
    except (DataError, IntegrityError) as error:
        reason = str(error).partition("\n")[0].rstrip(".")
        raise BackupError(
            f"The database refuses a row that the backup has in {name}: {reason}. "
            "Nothing was changed."
        ) from error


def _load_files(archive: ZipFile, manifest: Manifest, changed: set[str], undo: ExitStack) -> None:
    for name in manifest["files"]:
        if name in changed:
            default_storage.delete(name)
        elif default_storage.exists(name):
            continue
        else:
            undo.callback(default_storage.delete, name)
        with archive.open(zipped.file_member(name)) as member:
            content = File(member)
            content.size = archive.getinfo(member.name).file_size
            saved_as = default_storage.save(name, content)
        if saved_as != name:
            raise BackupError(f"The file store renamed {name} to {saved_as}, so it would be lost.")
