"""Runs from the web, each in a process that can be stopped and is held to its kind's limits."""

from collections.abc import Callable, Sequence
from typing import Any

from django.utils.translation import gettext as _

from analysis.models import ModelVersion, Run
from analysis.workbench.changes import Change
from analysis.workbench.jsonable import to_plain
from analysis.workbench.listing import Listing
from analysis.workbench.problems import InvalidInputsError
from analysis.workbench.registry import get_kind
from analysis.workbench.running import DEFAULT_SEED, repeat_run, run_model
from noupath.accounts.models import User
from noupath.jobs.models import Job
from noupath.jobs.services import start_job


def start_run(
    version: ModelVersion, *, by: User, seed: int = DEFAULT_SEED, changes: Sequence[Change] = ()
) -> Job:
    return _start(run_job, version, by, version_id=version.pk, seed=seed, changes=to_plain(changes))


def start_repeat(run: Run, *, by: User) -> Job:
    return _start(repeat_job, run.version, by, run_id=run.pk)


def _start(function: Callable[..., str], version: ModelVersion, by: User, /, **given: Any) -> Job:
    limits = get_kind(version.model.kind).limits
    return start_job(
        function,
        by=by,
        title=_("Running %(version)s") % {"version": version},
        back_url=version.model.get_absolute_url(),
        time_limit_s=limits.seconds,
        memory_limit_mb=limits.memory_mb,
        **given,
    )


def run_job(job: Job, version_id: int, seed: int, changes: list[Any]) -> str:
    version = ModelVersion.objects.get(pk=version_id)
    wanted = [Change.model_validate(change) for change in changes]
    try:
        return run_model(version, seed=seed, by=job.owner, changes=wanted).get_absolute_url()
    except InvalidInputsError as error:
        raise Listing(version).named(error) from error


def repeat_job(job: Job, run_id: int) -> str:
    return repeat_run(Run.objects.get(pk=run_id), by=job.owner).get_absolute_url()
