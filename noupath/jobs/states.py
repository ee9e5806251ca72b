"""A job's changes of status. Each is one conditional update, so the first verdict stands."""

from django.utils import timezone, translation
from django.utils.translation import gettext as _

from noupath.jobs.models import Job


def begin(job: Job) -> bool:
    """Take a queued job. False if it was stopped, or another worker has it."""
    queued = Job.objects.filter(pk=job.pk, status=Job.Status.QUEUED)
    return bool(queued.update(status=Job.Status.RUNNING, started_at=timezone.now()))


def end(job: Job, status: Job.Status, *, message: str = "", result_url: str = "") -> None:
    Job.objects.filter(pk=job.pk, status__in=Job.UNFINISHED).update(
        status=status, message=message, result_url=result_url, finished_at=timezone.now()
    )


def end_as_interrupted(job: Job) -> None:
    with translation.override(job.language):
        message = _("The job was cut short because the server stopped. Start it again.")
    end(job, Job.Status.FAILED, message=message)
