"""Telling a user in one sentence why something failed."""

import errno

from django.core.exceptions import ValidationError
from django.db import InterfaceError, OperationalError
from django.utils.translation import gettext as _

OWN_PACKAGES = {"noupath", "accidents", "analysis", "reports"}


def refusal(error: BaseException) -> str | None:
    """The sentence of an error that was written for users, which is any ValueError of our own."""
    if isinstance(error, ValidationError):
        return " ".join(error.messages)
    if isinstance(error, ValueError) and type(error).__module__.split(".")[0] in OWN_PACKAGES:
        return str(error)
    return None


def outage(error: BaseException) -> str | None:
    """The sentence for a fault of the machine, which passes without a change to the program."""
    if _is_disk_full(error):
        return _("The server's disk is full. Ask the administrator to free some space.")
    if not isinstance(error, OperationalError | InterfaceError):
        return None
    if "database is locked" in str(error):
        return _("The database is busy with a long job, such as an import. Try again shortly.")
    return _("The database is not available. Try again in a minute.")


def _is_disk_full(error: BaseException) -> bool:
    if isinstance(error, OSError):
        return error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
    cause = error.__cause__
    return (
        getattr(cause, "sqlite_errorname", None) == "SQLITE_FULL"
        or getattr(cause, "sqlstate", None) == "53100"  # PostgreSQL's disk_full
    )
