"""Calling a job's function and recording what came of it."""

from django.utils import translation
from django.utils.module_loading import import_string
from django.utils.translation import gettext as _

from noupath.failures import outage, refusal
from noupath.jobs import states
from noupath.jobs.models import Job


def run(job: Job) -> None:
    """Run the job here. An error that is no refusal is recorded and then raised, for the log."""
    with translation.override(job.language):
        try:
            result_url = import_string(job.function)(job, **job.arguments)
        except Exception as error:
            refused = refusal(error)
            unexpected = _("The job failed unexpectedly. The server's log says where.")
            states.end(job, Job.Status.FAILED, message=refused or outage(error) or unexpected)
            if refused is None:
                raise
        else:
            states.end(job, Job.Status.DONE, result_url=result_url or "")
