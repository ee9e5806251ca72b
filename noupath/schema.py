"""Which migrations a database has, and applying more of them all or not at all."""

import sqlite3
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, closing, contextmanager

from django.apps import apps
from django.conf import settings
from django.core.exceptions import ImproperlyConfigured
from django.core.management import call_command
from django.db import connection, transaction
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader
from django.db.migrations.recorder import MigrationRecorder
from django.db.models import Model

MigrationKey = tuple[str, str]  # app and name

_LOCK_NUMBER = int.from_bytes(b"noupath")
_LOCK_WAIT_S = 24 * 3600


def applied_migrations() -> list[MigrationKey]:
    return sorted(MigrationRecorder(connection).applied_migrations())


def has_pending_migrations() -> bool:
    executor = MigrationExecutor(connection)
    return bool(executor.migration_plan(executor.loader.graph.leaf_nodes()))


def unknown_migrations(migrations: Iterable[MigrationKey]) -> list[MigrationKey]:
    """Those that this release has never heard of, and so come from a later one."""
    shipped = MigrationLoader(None).disk_migrations
    squashed = {tuple(key) for migration in shipped.values() for key in migration.replaces}
    return [key for key in migrations if key not in shipped and key not in squashed]


def refuse_newer_database() -> None:
    if unknown := unknown_migrations(applied_migrations()):
        raise ImproperlyConfigured(
            f"The database belongs to a newer release (it has {'.'.join(unknown[0])}): "
            "install that release, or restore a backup into a new data folder or database."
        )


def models_in_database() -> dict[str, type[Model]]:
    """By table, with the columns that the applied migrations gave it."""
    loader = MigrationLoader(connection)
    applied, registry = _applied_steps(loader), apps
    if len(applied) < len(loader.graph.nodes):
        registry = loader.project_state(applied).apps
    models = registry.get_models(include_auto_created=True)
    ours = [model for model in models if model._meta.managed and not model._meta.proxy]
    return dict(sorted((model._meta.db_table, model) for model in ours))


def _applied_steps(loader: MigrationLoader) -> list[MigrationKey]:
    return [key for key in loader.applied_migrations if key in loader.graph.nodes]


@contextmanager
def schema_transaction() -> Iterator[None]:
    """A transaction in which tables may change. SQLite needs its foreign keys off beforehand."""
    with connection.constraint_checks_disabled(), transaction.atomic():
        yield


def rebuild_tables(migrations: Iterable[MigrationKey]) -> None:
    """Drop every table and build those of some release, within `schema_transaction`."""
    with connection.schema_editor() as editor:
        for table in models_in_database():
            editor.execute(editor.sql_delete_table % {"table": editor.quote_name(table)})
    # Noted for a moment, so that the loader takes a squashed migration apart if that release
    # stopped in the middle of it.
    recorder = MigrationRecorder(connection)
    recorder.ensure_schema()
    recorder.flush()
    for key in migrations:
        recorder.record_applied(*key)
    executor = MigrationExecutor(connection)
    graph, steps = executor.loader.graph, _applied_steps(executor.loader)
    recorder.flush()
    executor.loader.applied_migrations = {}
    plan = dict.fromkeys(key for step in steps for key in graph.forwards_plan(step))
    executor.migrate(steps, [(graph.nodes[key], False) for key in plan])


def migrate() -> None:
    """Apply every pending migration, within `schema_transaction`."""

    def check_keys(action: str, *_: object) -> None:
        # PostgreSQL alters no table while a check of its foreign keys is still deferred.
        if action == "apply_start" and connection.vendor == "postgresql":
            connection.check_constraints()

    executor = MigrationExecutor(connection, check_keys)
    executor.migrate(executor.loader.graph.leaf_nodes())
    call_command("migrate", interactive=False, verbosity=0)  # adds the new models' permissions


@contextmanager
def exclusive_set_up() -> Iterator[None]:
    """Let one of several processes that start together set the database up, while the rest wait."""
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:
            cursor.execute("SELECT pg_advisory_lock(%s)", [_LOCK_NUMBER])
        try:
            yield
        finally:
            with connection.cursor() as cursor:
                cursor.execute("SELECT pg_advisory_unlock(%s)", [_LOCK_NUMBER])
    else:
        # An empty SQLite file is a lock that works on every system and ends with its process.
        path = settings.NOUPATH_HOME / "set-up.lock"
        with closing(sqlite3.connect(path, timeout=_LOCK_WAIT_S, isolation_level=None)) as lock:
            lock.execute("BEGIN EXCLUSIVE")
            yield


@contextmanager
def reading_transaction() -> Iterator[None]:
    """A transaction that takes SQLite's write lock only if it writes, so it waits for no import."""
    connection.ensure_connection()
    with ExitStack() as stack:
        mode = getattr(connection, "transaction_mode", None)
        connection.transaction_mode = None  # type: ignore[attr-defined]
        try:
            stack.enter_context(transaction.atomic())
        finally:
            connection.transaction_mode = mode  # type: ignore[attr-defined]
        yield
