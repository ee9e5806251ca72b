"""Bringing a database up to date: its tables, then each app's bundled data."""

from collections.abc import Callable, Iterable
from importlib import import_module
from typing import TypeVar

from django.apps import apps
from django.core.management import call_command
from django.db import connection, transaction
from django.db.migrations.executor import MigrationExecutor
from django.utils.module_loading import module_has_submodule

from noupath.models import Installed

T = TypeVar("T")


def has_pending_migrations() -> bool:
    executor = MigrationExecutor(connection)
    return bool(executor.migration_plan(executor.loader.graph.leaf_nodes()))


def set_up() -> None:
    """Make the database ready for use. Harmless to repeat."""
    if has_pending_migrations():
        call_command("migrate", interactive=False, verbosity=0)
    call_command("createcachetable", verbosity=0)
    install_bundled_data()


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
