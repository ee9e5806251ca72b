"""Keeping the worker and further web processes alive beside the server.

Those processes import this before Django is up.
"""

import logging
import multiprocessing
import os
import signal
import socket
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager

import django
from django.core.management import call_command

from noupath.processes import collect_garbage_less_often, when_orphaned

logger = logging.getLogger(__name__)

RESTART_S = 2
GRACE_S = 10


@contextmanager
def kept_running(tasks: Sequence[tuple[str, Callable[[], None]]]) -> Iterator[None]:
    """Run each named task in a process of its own, and start it again whenever it ends."""
    stopping = threading.Event()
    keepers = [threading.Thread(target=_keep, args=[*task, stopping]) for task in tasks]
    for keeper in keepers:
        keeper.start()
    try:
        yield
    finally:
        stopping.set()
        for keeper in keepers:
            keeper.join()


def work() -> None:
    when_orphaned(lambda: signal.raise_signal(signal.SIGTERM))
    call_command("worker")


def serve(listener: socket.socket) -> None:
    from noupath.serving.server import build_server

    when_orphaned(lambda: os._exit(1))  # at once, so that a new server finds the port free
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    build_server(listener).run()


def _keep(name: str, task: Callable[[], None], stopping: threading.Event) -> None:
    while not stopping.is_set():
        process = multiprocessing.get_context("spawn").Process(target=_run, args=[name, task])
        process.start()
        while process.is_alive() and not stopping.wait(0.2):
            pass
        process.terminate()
        process.join(GRACE_S)
        process.kill()
        if not stopping.wait(RESTART_S):
            logger.warning("%s ended with status %s and is started again", name, process.exitcode)


def _run(name: str, task: Callable[[], None]) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the server passes Ctrl+C on
    collect_garbage_less_often()
    django.setup()
    try:
        task()
    except KeyboardInterrupt:  # told to stop while it was starting
        pass
    except Exception:
        logger.exception("%s failed", name)
