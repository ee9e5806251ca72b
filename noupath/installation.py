"""Bringing a database up to date: its tables, then each app's bundled data."""

from collections.abc import Callable, Iterable
from importlib import import_module
from pathlib import Path
from typing import TypeVar

from django.apps import apps
from django.core.exceptions import ImproperlyConfigured
from django.core.management import call_command
from django.db import connection, transaction
from django.utils.module_loading import module_has_submodule

from noupath import schema
from noupath.models import Installed

T = TypeVar("T")


def set_up() -> None:
    """Make the database ready for use. Harmless to repeat."""
    with schema.exclusive_set_up():
        create_private_database_file()
        applied = schema.applied_migrations()
        if unknown := schema.unknown_migrations(applied):
            raise ImproperlyConfigured(
                f"The database belongs to a newer release (it has {'.'.join(unknown[0])}): "
                "install that release, or restore a backup into a new data folder."
            )
        if schema.has_pending_migrations():
            with schema.schema_transaction():
                schema.migrate()
                install_bundled_data()
        call_command("createcachetable", verbosity=0)
        with schema.reading_transaction():
            install_bundled_data()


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
