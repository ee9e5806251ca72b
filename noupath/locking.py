"""How long to wait for SQLite's one write lock, which an import holds from first row to last."""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

from django.db import OperationalError, connection
from django.db.backends.base.base import BaseDatabaseWrapper

#: A page gives up soon, so that its thread is free again and the user hears why.
PAGE_WAIT_S = 5
#: A job waits for the job before it. Its own time limit ends the wait.
JOB_WAIT_S = 24 * 3600
_GLANCE_MS = 20

_next_writer = threading.Lock()
_is_glancing = ContextVar("is_glancing", default=False)


def wait_at_most(seconds: int) -> None:
    """For every connection that this process opens from now on."""
    if connection.vendor == "sqlite":
        connection.settings_dict["OPTIONS"]["timeout"] = seconds
        connection.close()


def queue_writers(connection: BaseDatabaseWrapper, **_: object) -> None:
    """SQLite has no queue: a thread that has just written can pass one that has waited long."""
    if connection.vendor == "sqlite" and _in_turn not in connection.execute_wrappers:
        connection.execute_wrappers.append(_in_turn)


def _in_turn(execute: Callable[..., Any], sql: str, *rest: Any) -> Any:
    if sql != "BEGIN IMMEDIATE" or _is_glancing.get():
        return execute(sql, *rest)
    if not _next_writer.acquire(timeout=PAGE_WAIT_S):
        raise OperationalError("database is locked")
    try:
        return execute(sql, *rest)
    finally:
        _next_writer.release()


def is_busy(error: BaseException) -> bool:
    return isinstance(error, OperationalError) and "database is locked" in str(error)


class Attempt:
    was_busy = False


@contextmanager
def unless_busy() -> Iterator[Attempt]:
    """Leave the block at its first write if somebody else is writing. PostgreSQL never does."""
    attempt = Attempt()
    if connection.vendor != "sqlite" or connection.in_atomic_block:
        yield attempt
        return
    connection.ensure_connection()
    database = connection.connection
    (usual_ms,) = database.execute("PRAGMA busy_timeout").fetchone()
    database.execute(f"PRAGMA busy_timeout = {_GLANCE_MS}")
    before = _is_glancing.set(True)
    try:
        yield attempt
    except OperationalError as error:
        if not is_busy(error):
            raise
        attempt.was_busy = True
    finally:
        _is_glancing.reset(before)
        database.execute(f"PRAGMA busy_timeout = {usual_ms}")
