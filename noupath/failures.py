"""Telling a user in one sentence why something failed."""

import errno

from django.core.exceptions import ValidationError
from django.db import DatabaseError, InterfaceError, OperationalError
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from noupath.locking import is_busy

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
    if is_damage(error):
        return _("The database is damaged. Ask the administrator to restore the last backup.")
    if is_read_only(error):
        return _("Noupath cannot write to its data folder. Check the folder's owner and its disk.")
    if isinstance(error, ImportError) and "DLL load failed" in str(error):
        return _("Windows lacks a part that Noupath needs. Install the Visual C++ Redistributable.")
    if not isinstance(error, OperationalError | InterfaceError):
        return None
    if _is_faulty_query(error):
        return None
    if is_busy(error):
        return _("The database is busy with a long job, such as an import. Try again in a minute.")
    return _("The database is not available. Try again in a minute.")


def is_disk_full(error: BaseException) -> bool:
    if isinstance(error, OSError):
        return error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
    state = getattr(error.__cause__, "sqlstate", None)
    return _sqlite_error(error) in _SQLITE_NO_ROOM or state == "53100"  # PostgreSQL's disk_full


def is_read_only(error: BaseException) -> bool:
    return _sqlite_error(error).startswith(("SQLITE_CANTOPEN", "SQLITE_READONLY"))


def is_damage(error: BaseException) -> bool:
    state = getattr(error.__cause__, "sqlstate", None)  # PostgreSQL's corrupted data or index
    return isinstance(error, DatabaseError) and (
        _sqlite_error(error).startswith(("SQLITE_CORRUPT", "SQLITE_NOTADB"))
        or state in ("XX001", "XX002")
    )


def _sqlite_error(error: BaseException) -> str:
    """Its name, whether or not Django has wrapped it."""
    return str(getattr(error.__cause__ or error, "sqlite_errorname", ""))


def _is_faulty_query(error: BaseException) -> bool:
    """Both drivers report some mistakes of the program as operational errors."""
    cause = error.__cause__
    return getattr(cause, "sqlite_errorname", None) == "SQLITE_ERROR" or (
        getattr(cause, "sqlstate", None) or ""
    ).startswith("54")  # PostgreSQL's program_limit_exceeded
