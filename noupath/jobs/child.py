"""The process in which one job runs. It is imported before Django is set up."""

import logging
import os
import signal
from multiprocessing.connection import Connection

import django

from noupath.jobs.progress import Progress, listener
from noupath.processes import collect_garbage_less_often, when_orphaned

logger = logging.getLogger(__name__)


def main(job_id: int, pipe: "Connection[Progress, Progress]") -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C is the worker's to handle
    when_orphaned(lambda: os._exit(1))  # nobody would hold it to its limits
    collect_garbage_less_often()
    django.setup()
    from noupath.jobs import running
    from noupath.jobs.models import Job
    from noupath.locking import JOB_WAIT_S, wait_at_most

    wait_at_most(JOB_WAIT_S)
    last = Progress()

    def send_if_new(progress: Progress) -> None:
        nonlocal last
        if progress != last:
            pipe.send(last := progress)

    listener.set(send_if_new)
    try:
        running.run(Job.objects.get(pk=job_id))
    except Exception:
        logger.exception("Job %s failed", job_id)
