import multiprocessing
import threading
from collections.abc import Callable


def when_orphaned(action: Callable[[], object]) -> None:
    """Act as soon as the process that spawned this one is gone, however it ended."""

    def wait() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            action()

    threading.Thread(target=wait, daemon=True).start()
