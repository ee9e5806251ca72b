from django.utils.translation import gettext_lazy as _

from noupath.accounts.models import User
from noupath.backup import journal
from noupath.letterhead.models import letterhead
from noupath.status.steps import Step


def _has_backup_elsewhere() -> bool:
    return any(not it.is_on_data_disk for it in journal.read().archives)


def _letterhead_form() -> str:
    return "/admin/letterhead/letterhead/" + ("1/change/" if letterhead().name else "add/")


STEPS = [
    Step(
        1,
        "name",
        _("Give the office's name"),
        _("The name and the emblem are printed on every report."),
        _letterhead_form,
        lambda: bool(letterhead().name),
    ),
    Step(
        2,
        "users",
        _("Add offices and users"),
        _("Add each office, and then its people with their roles."),
        "/admin/accounts/",
        lambda: User.objects.filter(office__isnull=False, groups__isnull=False).exists(),
        _("I work alone"),
    ),
    Step(
        6,
        "backup",
        _("Keep a backup on another disk"),
        _(
            "Noupath makes a backup every day, at first in its own data folder. Name a folder on "
            "another disk in NOUPATH_BACKUP_FOLDER, start Noupath again, and make a backup."
        ),
        "/admin/status/",
        _has_backup_elsewhere,
        _("We copy the backups ourselves"),
    ),
]
