"""The slow steps. A small file takes them at once, and a large one as a job with progress."""

from collections.abc import Callable
from typing import Any

from django.core.exceptions import PermissionDenied, ValidationError
from django.urls import reverse
from django.utils.translation import gettext as _

from accidents.importing import services
from accidents.importing.models import Import
from accidents.importing.writing import undoing
from accidents.importing.writing.loading import Options
from noupath.accounts.models import User
from noupath.jobs.models import Job
from noupath.jobs.services import start_job

#: Up to these a step takes a second or two.
SMALL_BYTES = 100_000
FEW_ROWS = 1000
FEW_UPDATES = 50
MEMORY_LIMIT_MB = 4096
TIME_LIMIT_S = 4 * 3600


def check(batch: Import, by: User, *, then: str) -> str:
    """Each of these returns the address to go to."""
    is_small = not batch.upload or batch.upload.size <= SMALL_BYTES
    title = _("Checking %(file)s")
    return _take(run_check, batch, by, title, is_small, then=then)


def confirm(batch: Import, by: User, **options: bool) -> str:
    is_small = _is_small(batch) and not options["overwrite_edits"]
    return _take(run_confirm, batch, by, _("Importing %(file)s"), is_small, **options)


def undo(batch: Import, by: User) -> str:
    return _take(run_undo, batch, by, _("Undoing the import of %(file)s"), _is_small(batch))


def run_check(job: Job, pk: int, then: str) -> str:
    batch = _find(pk)
    services.check(batch)
    if batch.findings.get("is_export") or (then == "values" and not batch.findings.get("lists")):
        then = "import"
    if then == "values" and batch.findings["is_unreadable"]:
        then = "columns"
    return reverse(f"importing:{then}", args=[pk])


def run_confirm(job: Job, pk: int, skip_rejected: bool, overwrite_edits: bool) -> str:
    batch = _find(pk)
    try:
        services.confirm(batch, Options(False, skip_rejected, overwrite_edits))
    except PermissionDenied as error:
        raise ValidationError(str(error)) from error
    return batch.get_absolute_url()


def run_undo(job: Job, pk: int) -> str:
    undoing.undo(batch := _find(pk), by=job.owner)
    return batch.get_absolute_url()


def _take(
    step: Callable[..., str], batch: Import, by: User, title: str, is_small: bool, **arguments: Any
) -> str:
    if is_small:
        return step(Job(owner=by), batch.pk, **arguments)
    job = start_job(
        step,
        by=by,
        title=title % {"file": batch.filename},
        back_url=batch.get_absolute_url(),
        time_limit_s=TIME_LIMIT_S,
        memory_limit_mb=MEMORY_LIMIT_MB,
        pk=batch.pk,
        **arguments,
    )
    return job.get_absolute_url()


def _is_small(batch: Import) -> bool:
    return bool(batch.counts["rows"] <= FEW_ROWS and batch.counts["updated"] <= FEW_UPDATES)


def _find(pk: int) -> Import:
    if batch := Import.objects.filter(pk=pk).first():
        return batch
    raise ValidationError(_("The file is no longer kept. Upload it again."))
