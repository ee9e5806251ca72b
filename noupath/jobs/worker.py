"""Taking jobs from the queue, a few at a time, through any outage of the database or the disk."""

import logging
import secrets
import threading
from collections.abc import Callable
from datetime import timedelta
from functools import partial

from django.conf import settings
from django.contrib.sessions.backends.db import SessionStore
from django.db import Error as DatabaseError
from django.db import connection, transaction
from django.utils import timezone
from django.utils.module_loading import import_string
from django_tasks_db.management.commands.db_worker import Worker
from django_tasks_db.models import DBTaskResult

from noupath import database_log, postponed
from noupath.backup import daily
from noupath.jobs import live
from noupath.jobs.models import Job
from noupath.jobs.services import enqueue, fail_abandoned_jobs
from noupath.jobs.supervising import shutting_down
from noupath.locking import PAGE_WAIT_S, is_busy, wait_at_most
from noupath.status import inspection

logger = logging.getLogger(__name__)

POLL_S = 0.25
TIDY_S = 3
RETRY_S = 2
MINUTE_S = 60
DAY_S = 24 * 3600


def work(*, jobs_at_once: int) -> None:
    """Return once `shutting_down` is set and the running jobs have been ended."""
    wait_at_most(PAGE_WAIT_S)  # or a job's watcher would seem to have fallen silent
    queues = ["default"] * jobs_at_once + ["models"] * max(1, jobs_at_once - 1)
    chores: list[tuple[Callable[[], None], float]] = [
        (partial(_run_next_job, queue), POLL_S) for queue in queues
    ]
    chores += [(live.announce_worker, TIDY_S), (tidy_up, TIDY_S)]
    chores += [(database_log.finish_pending, TIDY_S), (postponed.catch_up, TIDY_S)]
    chores += [(daily.back_up_if_due, MINUTE_S), (inspection.inspect_if_due, MINUTE_S)]
    chores += [(SessionStore.clear_expired, DAY_S)]  # or their table would grow for ever
    chores += [(import_string(name), every_s) for name, every_s in settings.WORKER_CHORES.items()]
    threads = [threading.Thread(target=_repeat, args=chore) for chore in chores]
    for thread in threads:
        thread.start()
    for thread in threads:
        while thread.is_alive():
            thread.join(POLL_S)  # an endless wait would not hear Ctrl+C on Windows


def _repeat(chore: Callable[[], None], interval_s: float) -> None:
    while not shutting_down.is_set():
        try:
            chore()
        except Exception as error:
            passing = isinstance(error, DatabaseError | OSError)
            if not is_busy(error):
                name = type(error).__name__
                logger.warning("The worker met %s and will try again", name, exc_info=not passing)
            connection.close()
            shutting_down.wait(RETRY_S)
        shutting_down.wait(interval_s)


def _run_next_job(queue: str) -> None:
    # Look first: claiming takes SQLite's write lock even when the queue is empty.
    if DBTaskResult.objects.ready().filter(queue_name=queue).exists():
        Worker(
            queue_names=[queue],
            excluded_queue_names=[],
            backend_name="default",
            worker_id=secrets.token_hex(16),
            batch=True,
            max_tasks=1,
            interval=0,
            startup_delay=False,
        ).run()


def tidy_up() -> None:
    fail_abandoned_jobs()
    long_ago = timezone.now() - timedelta(seconds=live.SILENCE_S)
    for entry in DBTaskResult.objects.filter(started_at__lt=long_ago):
        job = Job.objects.filter(pk=entry.args_kwargs["args"][0]).first()
        # Not as soon as a job is over: its worker has yet to write to the entry.
        if job is None or (job.finished_at and job.finished_at < long_ago):
            entry.delete()
        elif job.status == Job.Status.QUEUED:  # its worker died between claiming and beginning
            with transaction.atomic():
                entry.delete()
                enqueue(job)
