"""The backup that the worker makes each day, and the clearing away of old ones."""

import logging
from datetime import timedelta
from pathlib import Path

from django.conf import settings
from django.core.cache import caches
from django.core.management import CommandError
from django.utils import timezone

from noupath.backup import journal
from noupath.backup.archive import BackupError
from noupath.backup.services import back_up, dated_name

logger = logging.getLogger(__name__)

RETRY = timedelta(hours=1)


def folder() -> Path:
    return Path(settings.NOUPATH_HOME, Path(settings.BACKUP_FOLDER or "backups").expanduser())


def back_up_if_due() -> None:
    """Once for each date, so a computer that is off at night makes it when it is switched on."""
    # The cache's entry keeps a second worker from making one too, and spaces failed attempts.
    if _is_due() and caches["shared"].add("daily-backup", True, RETRY.total_seconds()):
        try:
            _back_up()
        except (BackupError, CommandError) as error:
            logger.warning("The daily backup failed. %s", error)


def back_up_job(job: object) -> str:
    try:
        _back_up()
    except CommandError as error:
        raise BackupError(str(error)) from error
    return "/admin/status/"


def _is_due() -> bool:
    made = [entry for entry in journal.read().archives if entry.is_daily]
    is_done = made and timezone.localdate(made[-1].time) == timezone.localdate()
    return settings.DAILY_BACKUP and not is_done


def _back_up() -> None:
    # A folder that the settings name is not made: its disk may be unplugged.
    if not settings.BACKUP_FOLDER:
        folder().mkdir(mode=0o700, exist_ok=True)
    recipients = settings.BACKUP_RECIPIENTS
    back_up(folder() / dated_name("daily", recipients), recipients=recipients, is_daily=True)
    _clear_old_ones()


def _clear_old_ones() -> None:
    """Only this installation's own, and never the last that has every file sound.

    Days are counted and not archives, so that pressing the button pushes out no earlier day.
    """
    noted = journal.read()
    here = [it for it in noted.archives if it.is_daily and Path(it.path).exists()]
    days = sorted({timezone.localdate(it.time) for it in here})[-settings.BACKUPS_KEPT :]
    kept = [it for it in here if timezone.localdate(it.time) in days]
    kept += [it for it in here if not it.faults][-1:]
    for entry in here:
        if entry not in kept:
            Path(entry.path).unlink()
            noted.archives.remove(entry)
    journal.write(noted)
