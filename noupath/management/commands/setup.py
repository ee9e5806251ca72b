import secrets
from typing import Any

from django.conf import settings
from django.db import transaction
from django.db.models import Q

from noupath import schema
from noupath.accounts.administrators import administrators_group
from noupath.accounts.models import User
from noupath.commands import NoupathCommand

USERNAME = "admin"
LEGIBLE = "abcdefghjkmnpqrstuvwxyz23456789"  # no 0 or o, no 1, i or l


class Command(NoupathCommand):
    help = "Create or upgrade the database, load the reference data and make an administrator."

    def handle(self, *args: Any, **options: Any) -> None:
        self.stdout.write(f"Noupath is set up. Its data folder is {settings.NOUPATH_HOME}")
        with schema.exclusive_set_up():
            password = _make_first_administrator()
        if password:
            self.stdout.write(
                "\nSign in as the first administrator. The password is shown only this once.\n"
                f"  Username: {USERNAME}\n  Password: {password}\n\n"
            )


def _make_first_administrator() -> str | None:
    """Return the new password, or None if there already is an administrator."""
    if User.objects.filter(Q(groups=administrators_group()) | Q(username=USERNAME)).exists():
        return None
    password = "-".join("".join(secrets.choice(LEGIBLE) for _ in range(5)) for _ in range(4))
    with transaction.atomic():
        user = User.objects.create_user(USERNAME, password=password, is_staff=True)
        user.groups.add(administrators_group())
    return password
