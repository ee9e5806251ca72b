"""The slow steps. A small file takes them at once, and a large one as a job with progress."""

from collections.abc import Callable
from typing import Any

from django.core.exceptions import PermissionDenied, ValidationError
from django.urls import reverse
from django.utils.translation import gettext as _

from accidents.importing import files, services
from accidents.importing.files import SMALL_BYTES
from accidents.importing.models import Import
from accidents.importing.writing import undoing
from accidents.importing.writing.loading import Options
from accidents.models import Accident
from noupath.accounts.models import User
from noupath.jobs.models import Job
from noupath.jobs.services import start_job

#: Up to these a step takes a second or two.
FEW_ROWS = 1000
#: Each file is compared with every record of its source.
FEW_RECORDS = 5000
MEMORY_LIMIT_MB = 4096
TIME_LIMIT_S = 4 * 3600


def check(batch: Import, by: User, *, then: str) -> str:
    """Each of these returns the address to go to."""
    return _take(run_check, batch, by, _("Checking %(file)s"), _has_small_upload(batch), then=then)


def confirm(batch: Import, by: User, **options: Any) -> str:
    is_small = _has_few_rows(batch) and _has_small_upload(batch)
    return _take(run_confirm, batch, by, _("Importing %(file)s"), is_small, **options)


def undo(batch: Import, by: User) -> str:
    return _take(run_undo, batch, by, _("Undoing the import of %(file)s"), _has_few_rows(batch))


def run_check(job: Job, pk: int, then: str) -> str:
    batch = _find(pk)
    services.check(batch)
    if batch.findings.get("is_export") or (then == "values" and not batch.findings.get("lists")):
        then = "import"
    if then == "values" and batch.findings["is_unreadable"]:
        then = "columns"
    return reverse(f"importing:{then}", args=[pk])


def run_confirm(
    job: Job, pk: int, skip_rejected: bool, overwrite_edits: bool, plan: str = ""
) -> str:
    batch = _find(pk)
    try:
        services.confirm(batch, Options(False, skip_rejected, overwrite_edits, plan=plan))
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


def _has_few_rows(batch: Import) -> bool:
    return bool(batch.counts["rows"] + batch.counts.get("renumbered", 0) <= FEW_ROWS)


def _has_small_upload(batch: Import) -> bool:
    if not batch.upload:
        return True
    records = Accident.objects.filter(source__slug=batch.source_slug)
    if batch.upload.size > SMALL_BYTES or records.count() > FEW_RECORDS:
        return False
    with batch.upload.open("rb") as file:
        return files.is_small(file.read())


def _find(pk: int) -> Import:
    if batch := Import.objects.filter(pk=pk).first():
        return batch
    raise ValidationError(_("The file is no longer kept. Upload it again."))
