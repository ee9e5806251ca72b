"""The worker's watch over the process of one job."""

import multiprocessing
import threading
import time
from contextlib import suppress
from multiprocessing.connection import Connection
from multiprocessing.process import BaseProcess

import psutil
from django.utils import translation
from django.utils.translation import gettext as _
from django_tasks import task

from noupath.jobs import child, live, states
from noupath.jobs.models import Job
from noupath.jobs.progress import Progress
from noupath.locking import unless_busy

shutting_down = threading.Event()

GLANCE_S = 0.1  # between looks at the limits
REPORT_S = 0.5  # between exchanges with the shared cache


@task()
def supervise(job_id: int) -> None:
    job = Job.objects.get(pk=job_id)
    if not states.begin(job):
        return
    # Not forked: a fork would share the worker's database connections, and Windows has none.
    context = multiprocessing.get_context("spawn")
    pipe, childs_end = context.Pipe(duplex=False)
    process = context.Process(target=child.main, args=(job_id, childs_end))
    process.start()
    childs_end.close()
    try:
        with translation.override(job.language):
            status, message = _watch(job, process, pipe)
    finally:
        process.kill()
        process.join()
        pipe.close()
    # Another job may hold SQLite's write lock. Until it lets go, say that this one is watched.
    while not shutting_down.is_set():
        live.publish_progress(job, Progress())
        with unless_busy() as attempt:
            states.end(job, status, message=message)
        if not attempt.was_busy:
            return
        shutting_down.wait(REPORT_S)
    states.end_as_interrupted(job)


def _watch(
    job: Job, process: BaseProcess, pipe: "Connection[Progress, Progress]"
) -> tuple[Job.Status, str]:
    """Wait until the process ends or must be ended. The verdict holds if it recorded none."""
    deadline = time.monotonic() + job.time_limit_s
    progress, next_report = Progress(), 0.0
    while process.is_alive() and not shutting_down.is_set():
        if time.monotonic() > deadline:
            message = _("The job was stopped at its time limit of %(seconds)s seconds.")
            return Job.Status.FAILED, message % {"seconds": job.time_limit_s}
        if _memory_mb(process) > job.memory_limit_mb:
            message = _("The job was stopped at its memory limit of %(megabytes)s MB.")
            return Job.Status.FAILED, message % {"megabytes": job.memory_limit_mb}
        if time.monotonic() > next_report:
            next_report = time.monotonic() + REPORT_S
            live.publish_progress(job, progress)
            if live.is_asked_to_stop(job) or _was_given_up(job):
                return Job.Status.STOPPED, ""
        progress = _listen(pipe, process) or progress
    return Job.Status.FAILED, _("The job's process ended before its work did. Start it again.")


def _listen(pipe: "Connection[Progress, Progress]", process: BaseProcess) -> Progress | None:
    """Spend one glance taking in progress, and return the latest."""
    latest, until = None, time.monotonic() + GLANCE_S
    try:
        while (left := until - time.monotonic()) > 0 and pipe.poll(left):
            latest = pipe.recv()
    except (EOFError, OSError):
        process.join(GLANCE_S)
    return latest


def _memory_mb(process: BaseProcess) -> float:
    # Resident memory: oxidd reserves far more address space than it ever touches.
    with suppress(psutil.NoSuchProcess):
        return psutil.Process(process.pid).memory_info().rss / 2**20
    return 0


def _was_given_up(job: Job) -> bool:
    given_up = (Job.Status.FAILED, Job.Status.STOPPED)
    return Job.objects.filter(pk=job.pk, status__in=given_up).exists()
