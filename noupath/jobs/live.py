"""What changes while a job runs.

An import holds SQLite's only write lock from its first row to its last, so none of this can be a
column of the job. It is kept in the cache that all processes share (see CACHES in the settings).
"""

from django.core.cache import caches

from noupath.jobs.models import Job
from noupath.jobs.progress import Progress

SILENCE_S = 20  # a worker that has not been heard for this long is taken for dead


def _key(job: Job, name: str) -> str:
    # With the time, since a restored database gives out the same numbers again.
    return f"job:{job.pk}:{job.created_at.timestamp()}:{name}"


def publish_progress(job: Job, progress: Progress) -> None:
    caches["shared"].set(_key(job, "progress"), tuple(progress), SILENCE_S)


def progress_of(job: Job) -> Progress | None:
    """None when no living worker is running the job."""
    stored = caches["shared"].get(_key(job, "progress"))
    return Progress(*stored) if stored else None


def ask_to_stop(job: Job) -> None:
    caches["shared"].set(_key(job, "stop"), True, job.time_limit_s + SILENCE_S)


def is_asked_to_stop(job: Job) -> bool:
    return bool(caches["shared"].get(_key(job, "stop")))


def announce_worker() -> None:
    caches["shared"].set("worker", True, SILENCE_S)


def has_worker() -> bool:
    return bool(caches["shared"].get("worker"))
