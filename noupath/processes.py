import gc
import multiprocessing
import threading
from collections.abc import Callable


def collect_garbage_less_often() -> None:
    """At the default of 700, merely loading the modules sets off hundreds of collections."""
    gc.set_threshold(20_000)


def when_orphaned(action: Callable[[], object]) -> None:
    """Act as soon as the process that spawned this one is gone, however it ended."""

    def wait() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            action()

    threading.Thread(target=wait, daemon=True).start()
