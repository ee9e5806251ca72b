"""Keeping a worker process alive beside the server. The worker imports this before Django is up."""

import logging
import multiprocessing
import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager

import django
from django.core.management import call_command

from noupath.processes import when_orphaned

logger = logging.getLogger(__name__)

RESTART_S = 2
GRACE_S = 10


@contextmanager
def worker_running() -> Iterator[None]:
    stopping = threading.Event()
    keeper = threading.Thread(target=_keep, args=[stopping])
    keeper.start()
    try:
        yield
    finally:
        stopping.set()
        keeper.join()


def _keep(stopping: threading.Event) -> None:
    while not stopping.is_set():
        worker = multiprocessing.get_context("spawn").Process(target=_work)
        worker.start()
        while worker.is_alive() and not stopping.wait(0.2):
            pass
        worker.terminate()
        worker.join(GRACE_S)
        worker.kill()
        if not stopping.wait(RESTART_S):
            logger.warning("The worker ended with status %s and is started again", worker.exitcode)


def _work() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the server passes Ctrl+C on
    when_orphaned(lambda: signal.raise_signal(signal.SIGTERM))
    django.setup()
    try:
        call_command("worker")
    except Exception:
        logger.exception("The worker failed")
