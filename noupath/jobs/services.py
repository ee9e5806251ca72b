import json
from collections.abc import Callable
from datetime import timedelta
from typing import Any

from django.conf import settings
from django.db import transaction
from django.utils import timezone
from django.utils.translation import get_language

from noupath.accounts.models import User
from noupath.jobs import live, running, states
from noupath.jobs.models import Job
from noupath.jobs.supervising import supervise
from noupath.locking import unless_busy


def start_job(
    function: Callable[..., str],
    /,
    *,
    by: User,
    title: str,
    back_url: str = "",
    time_limit_s: int = 3600,
    memory_limit_mb: int = 2048,
    **arguments: Any,
) -> Job:
    """Queue `function(job, **arguments)`, which returns the address of its result.

    The function is module-level and the arguments are JSON. A stop or a limit kills its process,
    so it must write in a transaction and cannot count on `finally`.
    """
    with transaction.atomic():
        job = Job.objects.create(
            owner=by,
            title=title,
            back_url=back_url,
            function=f"{function.__module__}.{function.__qualname__}",
            arguments=json.loads(json.dumps(arguments)),  # as the worker will read them
            language=get_language() or settings.LANGUAGE_CODE,
            time_limit_s=time_limit_s,
            memory_limit_mb=memory_limit_mb,
        )
        if not settings.JOBS_INLINE:
            enqueue(job)
            return job
    states.begin(job)
    running.run(job)
    job.refresh_from_db()
    return job


def enqueue(job: Job) -> None:
    supervise.using(queue_name=job.queue).enqueue(job.pk)


def stop_job(job: Job) -> None:
    live.ask_to_stop(job)
    if job.status == Job.Status.QUEUED:
        states.end(job, Job.Status.STOPPED)


def fail_abandoned_jobs() -> None:
    """Give a verdict on the running jobs whose worker has fallen silent."""
    long_ago = timezone.now() - timedelta(seconds=live.SILENCE_S)
    for job in Job.objects.filter(status=Job.Status.RUNNING, started_at__lt=long_ago):
        if live.progress_of(job) is None:
            with unless_busy():  # the next look will do it
                states.end_as_interrupted(job)
