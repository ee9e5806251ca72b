"""Bringing a database up to date: its tables, then each app's bundled data."""

import sys
from collections.abc import Callable, Iterable
from importlib import import_module
from pathlib import Path
from typing import TypeVar

from django.apps import apps
from django.core.management import CommandError, call_command
from django.db import connection, transaction
from django.utils import timezone
from django.utils.module_loading import module_has_submodule

from noupath import schema
from noupath.backup.writing import write_safety_backup
from noupath.models import Installed

T = TypeVar("T")


def set_up() -> None:
    """Make the database ready for use. Harmless to repeat."""
    with schema.exclusive_set_up():
        create_private_database_file()
        _refuse_other_encoding()
        schema.refuse_newer_database()
        if not schema.has_pending_migrations():
            with schema.reading_transaction():
                upgrade()
            return
        if applied := schema.applied_migrations():
            _back_up_before_upgrade(applied)
        with schema.schema_transaction():
            upgrade()


def upgrade() -> None:
    """Add the tables and the bundled data that the database lacks."""
    if schema.has_pending_migrations():
        schema.migrate()
    call_command("createcachetable", verbosity=0)
    install_bundled_data()


def _refuse_other_encoding() -> None:
    if connection.vendor == "postgresql":
        encoding = connection.connection.info.parameter_status("server_encoding")
        if encoding != "UTF8":
            raise CommandError(
                f"The database's encoding is {encoding}, which cannot hold Bangla. Make one with "
                "`createdb --encoding UTF8 --template template0`, and restore a backup into it."
            )


def _back_up_before_upgrade(applied: list[schema.MigrationKey]) -> None:
    # One name a day and schema, or a service that fails and restarts would fill the disk.
    name = f"before-upgrade-{timezone.localdate():%Y%m%d}-{len(applied)}"
    try:
        path = write_safety_backup(name)
    except (CommandError, OSError) as error:
        raise CommandError(
            f"The database was not upgraded, for want of a backup. {error}"
        ) from error
    sys.stderr.write(f"Upgrading the database. It was first backed up to {path}\n")


def create_private_database_file() -> None:
    """SQLite would make it readable by all. Its journal takes the mode of the file."""
    path = Path(connection.settings_dict["NAME"])
    if connection.vendor == "sqlite" and not path.exists():
        path.touch(mode=0o600)


@transaction.atomic
def install_bundled_data() -> None:
    """Call `install()` of each app that has an `install` module."""
    for app in apps.get_app_configs():
        if module_has_submodule(app.module, "install"):
            import_module(f"{app.name}.install").install()


def not_yet_installed(kind: str, items: Iterable[T], key: Callable[[T], str]) -> list[T]:
    """Return the items that no earlier set-up has loaded, and note them as loaded."""
    done = set(Installed.objects.filter(key__startswith=f"{kind}:").values_list("key", flat=True))
    new = {name: item for item in items if (name := f"{kind}:{key(item)}") not in done}
    Installed.objects.bulk_create(Installed(key=name) for name in new)
    return list(new.values())
