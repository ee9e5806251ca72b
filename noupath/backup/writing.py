"""Making a backup while the site is in use."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, NamedTuple
from zipfile import ZipFile

from django.conf import settings
from django.core.files.storage import default_storage
from django.db import connection, models
from django.utils import timezone

from noupath import __version__, schema, stored_files
from noupath.backup import archive as zipped
from noupath.backup import tables
from noupath.backup.archive import BackupError, Manifest, Table
from noupath.files import output_file

#: Whoever found a backup could otherwise use the sessions of those who were signed in.
LEFT_EMPTY = {"django_session"}


class Backup(NamedTuple):
    manifest: Manifest
    #: The files that were missing or damaged in the store, and so are in the archive too.
    faults: stored_files.Faults


def write_backup(path: Path) -> Backup:
    with output_file(path, private=True) as file:
        return write_archive(file)


def write_archive(file: IO[bytes]) -> Backup:
    """Archive the database as it stands, whichever release's tables it has."""
    with zipped.new_archive(file) as archive:
        with _snapshot():
            schema.refuse_newer_database()
            stored = schema.models_in_database()
            manifest = Manifest(
                format=zipped.FORMAT,
                format_version=zipped.FORMAT_VERSION,
                release=__version__,
                created_at=timezone.localtime().isoformat(timespec="seconds"),
                migrations=[list(key) for key in schema.applied_migrations()],
                tables={name: _add_table(archive, model) for name, model in stored.items()},
                files={},
            )
            claims = stored_files.claims_in_database()
        # A file is stored before its row and never changed, so the snapshot's are all there now.
        with _reading("the list of files"):
            names = list(stored_files.names_in_store())
        for name in names:
            if checksum := _add_file(archive, name):
                manifest["files"][name] = checksum
        zipped.seal(archive, manifest)
    faults = stored_files.compare(claims, manifest["files"])
    if faults.missing:  # a draft may have been cleared away, row and all, since the snapshot
        claimed = {claim.name for claim in stored_files.claims_in_database() if claim.is_needed}
        faults.missing = [name for name in faults.missing if name in claimed]
    return Backup(manifest, faults)


def write_safety_backup(name: str) -> Path:
    """Back up into the data folder, before a change that cannot be undone."""
    folder: Path = settings.NOUPATH_HOME / "backups"
    folder.mkdir(mode=0o700, exist_ok=True)
    write_backup(path := folder / f"{name}.zip")
    return path


@contextmanager
def _snapshot() -> Iterator[None]:
    """See every table as it was at one moment, and keep no writer waiting."""
    must_ask = connection.vendor == "postgresql" and not connection.in_atomic_block
    ours = sorted(connection.introspection.django_table_names(only_existing=True))
    with schema.reading_transaction():
        if must_ask:
            with connection.cursor() as cursor:
                cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ READ ONLY")
                # A table that an upgrade or a restore rewrote meanwhile would look empty.
                names = ", ".join(map(connection.ops.quote_name, ours))
                cursor.execute(f"LOCK TABLE {names} IN ACCESS SHARE MODE")
        yield


def _add_table(archive: ZipFile, model: type[models.Model]) -> Table:
    name, columns = model._meta.db_table, sorted(tables.stored_fields(model))
    table = Table(columns=columns, rows=0, last_id=tables.last_id(model), sha256="")
    encode = json.JSONEncoder(ensure_ascii=False, separators=(",", ":"), default=tables.to_json)

    def lines() -> Iterator[bytes]:
        for row in () if name in LEFT_EMPTY else tables.read_rows(model, columns):
            table["rows"] += 1
            yield f"{encode.encode(row)}\n".encode()

    table["sha256"] = zipped.add_member(archive, zipped.table_member(name), lines())
    return table


def _add_file(archive: ZipFile, name: str) -> str | None:
    """Return its SHA-256, or None if it was deleted since the store was listed."""
    with _reading(name):
        try:
            file = default_storage.open(name)
        except FileNotFoundError:
            return None
    with file:
        return zipped.add_member(archive, zipped.file_member(name), file.chunks())


@contextmanager
def _reading(name: str) -> Iterator[None]:
    """Or the fault would be blamed on the archive that is being written."""
    try:
        yield
    except OSError as error:
        raise BackupError(f"Cannot read {name!r} in the file store: {error.strerror}.") from error
