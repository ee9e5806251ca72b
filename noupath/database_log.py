"""SQLite overwrites what it deletes, but its write-ahead log keeps the old pages for a while.

The log cannot be emptied while a long read, such as an export, still needs those pages. A file in
the data folder then says that the work is pending, and the worker finishes it.
"""

import sqlite3
from contextlib import closing
from pathlib import Path

from django.conf import settings
from django.db import connection

_PATIENCE_S = 1  # writers wait for as long as this does


def _marker() -> Path:
    return Path(settings.NOUPATH_HOME, "erasure-pending")


def clear() -> None:
    """Empty the log now, or as soon as that is possible."""
    if connection.vendor == "sqlite":
        _marker().touch()
        finish_pending()


def is_pending() -> bool:
    return _marker().exists()


def finish_pending() -> None:
    if not is_pending() or connection.in_atomic_block:
        return
    with closing(sqlite3.connect(connection.settings_dict["NAME"], timeout=_PATIENCE_S)) as own:
        is_busy = own.execute("PRAGMA wal_checkpoint(TRUNCATE)").fetchone()[0]
    if not is_busy:
        _marker().unlink(missing_ok=True)
