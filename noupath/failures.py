"""Telling a user in one sentence why something failed."""

import errno

from django.core.exceptions import ValidationError
from django.db import InterfaceError, OperationalError
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

OWN_PACKAGES = {"noupath", "accidents", "analysis", "reports"}
DISK_FULL = gettext_lazy("The server's disk is full. Ask the administrator to free some space.")
#: A quota, a limit on a file's size, and no room for the log's index are input/output errors.
_SQLITE_NO_ROOM = ("SQLITE_FULL", "SQLITE_IOERR_WRITE", "SQLITE_IOERR_SHMSIZE")


def refusal(error: BaseException) -> str | None:
    """The sentence of an error that was written for users, which is any ValueError of our own."""
    if isinstance(error, ValidationError):
        return " ".join(error.messages)
    if isinstance(error, ValueError) and type(error).__module__.split(".")[0] in OWN_PACKAGES:
        return str(error)
    return None


def outage(error: BaseException) -> str | None:
    """The sentence for a fault of the machine, which passes without a change to the program."""
    if is_disk_full(error):
        return str(DISK_FULL)
    if not isinstance(error, OperationalError | InterfaceError):
        return None
    if _is_faulty_query(error):
        return None
    if "database is locked" in str(error):
        return _("The database is busy with a long job, such as an import. Try again shortly.")
    return _("The database is not available. Try again in a minute.")


def is_disk_full(error: BaseException) -> bool:
    if isinstance(error, OSError):
        return error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
    cause = error.__cause__
    return (
        getattr(cause, "sqlite_errorname", None) in _SQLITE_NO_ROOM
        or getattr(cause, "sqlstate", None) == "53100"  # PostgreSQL's disk_full
    )


def _is_faulty_query(error: BaseException) -> bool:
    """Both drivers report some mistakes of the program as operational errors."""
    cause = error.__cause__
    return getattr(cause, "sqlite_errorname", None) == "SQLITE_ERROR" or (
        getattr(cause, "sqlstate", None) or ""
    ).startswith("54")  # PostgreSQL's program_limit_exceeded
