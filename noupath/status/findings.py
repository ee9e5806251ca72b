"""What the status page and `health` say. Each finding that is not well says what to do."""

import os
import shutil
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Literal

from django.conf import settings
from django.core import mail
from django.utils import formats, timezone
from django.utils.translation import gettext as _

from noupath.backup import journal
from noupath.health import LOW_DISK_MB
from noupath.jobs import live
from noupath.status import inspection

BACKUP_OVERDUE = timedelta(days=2)
MOST_NAMES = 20

Level = Literal["well", "warning", "fault"]


@dataclass(frozen=True)
class Finding:
    topic: str
    #: A fault stops work or has lost something. A warning may come to that.
    level: Level
    text: str
    advice: str = ""
    #: File names, or a program's own words.
    details: tuple[str, ...] = ()
    #: A warning that is also shown where the administrator arrives, as every fault is.
    is_urgent: bool = False


def findings() -> list[Finding]:
    return [_database(), _backup(), _disk(), _worker(), _mail(), *_files()]


def troubles() -> list[Finding]:
    """What cannot wait for the weekly look at the page. It is quick: no mail server is asked."""
    found = [_database(), _backup(), _disk(), _worker(), *_files()]
    return [it for it in found if it.level == "fault" or it.is_urgent]


def _when(time: datetime) -> str:
    return formats.date_format(timezone.localtime(time), "DATETIME_FORMAT")


def _database() -> Finding:
    topic = _("Database")
    if inspection.is_database_damaged():
        advice = _(
            "Stop Noupath and keep a copy of the data folder. Check the disk. Then restore the "
            "last backup into a new data folder or database."
        )
        return Finding(topic, "fault", _("The database is damaged."), advice)
    return Finding(topic, "well", _("The database answers, and no damage has been found."))


def _backup() -> Finding:
    topic, noted = _("Backup"), journal.read()
    check_disk = _("Check that the backup's disk is connected and has room. Then make a backup.")
    if noted.failed:
        text = _("The backup of %(time)s failed.") % {"time": _when(noted.failed.time)}
        return Finding(topic, "warning", text, check_disk, (noted.failed.failure,), is_urgent=True)
    if not noted.archives:
        return Finding(topic, "warning", _("No backup has been made."), _("Make a backup now."))
    latest = noted.archives[-1]
    time, details = {"time": _when(latest.time)}, (latest.path,)
    # `Path.exists` would raise for a disk that has failed.
    if latest.is_daily and not os.path.exists(latest.path):  # noqa: PTH110
        text = _("The backup of %(time)s is no longer in its folder.") % time
        advice = _("If you did not move it yourself, check its disk and make a backup.")
        return Finding(topic, "warning", text, advice, details)
    text = _("The last backup was made on %(time)s. It was read back and checked.") % time
    advice, is_overdue = "", latest.time < timezone.now() - BACKUP_OVERDUE
    if latest.faults:
        advice = _("Some of its files were missing or damaged. Keep the earlier backups.")
    elif is_overdue:
        advice = _("That is more than two days ago. Make a backup now.")
    elif latest.is_on_data_disk:
        advice = _(
            "It is on the same disk as the data folder, so it would be lost with that disk. "
            "Name a folder on another disk in NOUPATH_BACKUP_FOLDER."
        )
    level: Level = "warning" if advice else "well"
    return Finding(topic, level, text, advice, details, is_overdue and settings.DAILY_BACKUP)


def _disk() -> Finding:
    free_mb = shutil.disk_usage(settings.NOUPATH_HOME).free // 2**20
    text = _("The data folder's disk has %(size)s MB free.") % {"size": f"{free_mb:,}"}
    if free_mb > 10 * LOW_DISK_MB:
        return Finding(_("Disk"), "well", text)
    advice = _("Free some space. Begin with old files in the folder “backups”.")
    return Finding(_("Disk"), "warning" if free_mb > LOW_DISK_MB else "fault", text, advice)


def _worker() -> Finding:
    if live.has_worker():
        return Finding(_("Worker"), "well", _("A worker is running."))
    advice = _("Imports, reports and the daily backup wait for one. Start Noupath again.")
    return Finding(_("Worker"), "fault", _("No worker is running."), advice)


def _mail() -> Finding:
    topic = _("E-mail")
    if not settings.SENDS_MAIL:
        return Finding(topic, "well", _("No mail server is set, so Noupath sends no e-mail."))
    try:
        with mail.get_connection(timeout=5):
            return Finding(topic, "well", _("The mail server answers."))
    except OSError as error:
        advice = _("Check NOUPATH_MAIL_URL and the network.")
        text = _("The mail server cannot be used.")
        return Finding(topic, "warning", text, advice, (str(error),))


def _files() -> list[Finding]:
    topic, latest = _("Files"), inspection.last()
    if latest is None:
        return [
            Finding(topic, "warning", _("The files have not been checked."), _("Check them now."))
        ]
    put_back = _("Copy them from the folder “files” in an earlier backup into the file store.")
    move = _("A crash can leave such files. Move them out of the file store.")
    kinds: list[tuple[list[str], Level, str, str]] = [
        (latest.missing, "fault", _("Files that are missing: %(count)s."), put_back),
        (latest.damaged, "fault", _("Files that are damaged: %(count)s."), put_back),
        (latest.orphaned, "warning", _("Files that no record refers to: %(count)s."), move),
    ]
    well = _("Every file was sound on %(time)s.") % {"time": _when(latest.time)}
    return [
        Finding(topic, level, text % {"count": len(names)}, advice, tuple(names[:MOST_NAMES]))
        for names, level, text, advice in kinds
        if names
    ] or [Finding(topic, "well", well)]
