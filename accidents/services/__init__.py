"""Every write to the register. Form, admin, API and importer all come through here.

A refusal is one of three exceptions, and leaves the database as it was: `PermissionDenied`,
`StaleVersionError`, or `ValidationError` (`rules.InvalidReportError` where fields are at fault).
`by=None` means a command run by whoever holds the server, and passes every permission check.
"""

from accidents.services.bulk import create_many, is_report_number, withdraw_many
from accidents.services.editing import create_report, record_found, update_report
from accidents.services.preparing import prepare
from accidents.services.revising import StaleVersionError, revise
from accidents.services.workflow import (
    accept_report,
    reopen_report,
    return_report,
    submit_report,
    withdraw_report,
)

__all__ = [
    "StaleVersionError",
    "accept_report",
    "create_many",
    "create_report",
    "is_report_number",
    "prepare",
    "record_found",
    "reopen_report",
    "return_report",
    "revise",
    "submit_report",
    "update_report",
    "withdraw_many",
    "withdraw_report",
]
