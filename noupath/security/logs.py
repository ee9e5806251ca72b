"""A log that says where a fault was, and never whose record it was about."""

import logging
import traceback
from types import TracebackType

from django.conf import settings

ExceptionInfo = (
    tuple[type[BaseException], BaseException, TracebackType | None] | tuple[None, None, None]
)


class DiscreetFormatter(logging.Formatter):
    """Leaves out the text of exceptions, which may quote a whole row or a password."""

    def __init__(self) -> None:
        super().__init__("%(asctime)s %(levelname)s %(name)s: %(message)s")

    def format(self, record: logging.LogRecord) -> str:
        record.exc_text = None  # another formatter may have cached the full text
        return super().format(record)

    def formatException(self, ei: ExceptionInfo) -> str:  # noqa: N802
        if settings.DEBUG:
            return super().formatException(ei)
        chain: list[BaseException] = []
        error = ei[1]
        while error and error not in chain:
            chain.append(error)
            error = error.__cause__
        return "\nwhich caused\n".join(map(_describe, reversed(chain)))


def _describe(error: BaseException) -> str:
    frames = "".join(traceback.format_tb(error.__traceback__))
    name = f"{type(error).__module__}.{type(error).__qualname__}"
    codes = (getattr(error, key, None) for key in ("strerror", "sqlite_errorname", "sqlstate"))
    return " ".join([f"{frames}{name}", *(f"({code})" for code in codes if code)])
