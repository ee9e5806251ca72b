"""A job is its owner's and the administrators' to see."""

from noupath.jobs.models import Job
from tests.routes import ADMINISTRATOR, CLERK, SIGNED_IN, Route


def _clerks_job(world):
    job = Job.objects.create(owner=world.clerk, title="Import", time_limit_s=9, memory_limit_mb=9)
    return [job.pk]


ROUTES = {
    "jobs:list": Route(SIGNED_IN),
    "jobs:job": Route({CLERK, ADMINISTRATOR}, _clerks_job),
    "jobs:progress": Route({CLERK, ADMINISTRATOR}, _clerks_job),
    "jobs:stop": Route({CLERK, ADMINISTRATOR}, _clerks_job, method="post"),
}
