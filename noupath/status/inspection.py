"""The checks that read the whole database and every file. Their last result is kept in a file."""

import json
from contextlib import suppress
from dataclasses import asdict, dataclass, field
from datetime import datetime, timedelta
from pathlib import Path

from django.conf import settings
from django.core.files.storage import default_storage
from django.db import DatabaseError, connection
from django.utils import timezone

from noupath import schema, stored_files
from noupath.failures import is_damage
from noupath.files import output_file

EVERY = timedelta(days=1)
#: A file is stored a moment before the row that claims it.
_ORPHANED_AFTER = timedelta(hours=1)


@dataclass
class Inspection:
    at: str
    missing: list[str] = field(default_factory=list)
    damaged: list[str] = field(default_factory=list)
    orphaned: list[str] = field(default_factory=list)

    @property
    def time(self) -> datetime:
        return datetime.fromisoformat(self.at)


def _file(name: str) -> Path:
    return Path(settings.NOUPATH_HOME, name)


def last() -> Inspection | None:
    try:
        return Inspection(**json.loads(_file("inspection.json").read_bytes()))
    except (OSError, ValueError, TypeError):
        return None


def inspect_if_due() -> None:
    latest = last()
    if not latest or latest.time < timezone.now() - EVERY:
        inspect()


def inspect() -> None:
    found = Inspection(timezone.now().isoformat())
    if check_database():
        claims = stored_files.claims_in_database()
        names = stored_files.names_in_store()
        sums = {name: it for name in names if (it := stored_files.checksum_in_store(name))}
        faults = stored_files.compare(claims, sums)
        found.missing, found.damaged = faults.missing, faults.damaged
        found.orphaned = list(filter(_is_old, stored_files.unclaimed(claims, sums)))
    with output_file(_file("inspection.json"), private=True) as file:
        file.write(json.dumps(asdict(found)).encode())


def inspect_job(job: object) -> str:
    inspect()
    return "/admin/status/"


def _is_old(name: str) -> bool:
    try:
        return default_storage.get_modified_time(name) < timezone.now() - _ORPHANED_AFTER
    except (NotImplementedError, FileNotFoundError):
        return False


def check_database() -> bool:
    """Read every page of SQLite, or every table's rows in PostgreSQL, and note the result."""
    try:
        with connection.cursor() as cursor:
            if connection.vendor == "sqlite":
                is_sound = cursor.execute("PRAGMA quick_check(1)").fetchone()[0] == "ok"
            else:
                for table in map(connection.ops.quote_name, schema.models_in_database()):
                    cursor.execute(f"SELECT max(length(whole::text)) FROM {table} whole")
                is_sound = True
    except DatabaseError as error:
        if not is_damage(error):
            raise
        is_sound = False
    if is_sound:
        _file("database-damaged").unlink(missing_ok=True)
    else:
        note_damage()
    return bool(is_sound)


def note_damage() -> None:
    with suppress(OSError):
        _file("database-damaged").touch()


def is_database_damaged() -> bool:
    return _file("database-damaged").exists()
