"""How long to wait for SQLite's one write lock, which an import holds from first row to last."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.db import OperationalError, connection

#: A page gives up soon, so that its thread is free again and the user hears why.
PAGE_WAIT_S = 5
#: A job waits for the job before it. Its own time limit ends the wait.
JOB_WAIT_S = 24 * 3600
_GLANCE_MS = 20


def wait_at_most(seconds: int) -> None:
    """For every connection that this process opens from now on."""
    if connection.vendor == "sqlite":
        connection.settings_dict["OPTIONS"]["timeout"] = seconds
        connection.close()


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
    try:
        yield attempt
    except OperationalError as error:
        if not is_busy(error):
            raise
        attempt.was_busy = True
    finally:
        database.execute(f"PRAGMA busy_timeout = {usual_ms}")
