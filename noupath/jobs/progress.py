"""How a job's function says how far it has come."""

from collections.abc import Callable
from contextvars import ContextVar
from typing import NamedTuple


class Progress(NamedTuple):
    percent: int | None = None
    message: str = ""


listener: ContextVar[Callable[[Progress], None] | None] = ContextVar("listener", default=None)


def report_progress(done: float = 0, total: float | None = None, message: str = "") -> None:
    """Show progress on the job's page, even from inside a transaction. Idle outside a job."""
    if listen := listener.get():
        percent = min(100, int(100 * done / total)) if total else None
        listen(Progress(percent, str(message)))
