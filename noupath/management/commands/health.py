from typing import Any

from django.core.management.base import CommandError

from noupath.commands import NoupathCommand
from noupath.health import LOW_DISK_MB, check_health


class Command(NoupathCommand):
    help = "Fail unless the database answers, a worker is running and the disk has room."
    needs_database = False

    def handle(self, *args: Any, **options: Any) -> None:
        health = check_health()
        if not health["database"]:
            raise CommandError("The database does not answer, or is not set up.")
        if not health["worker"]:
            raise CommandError("No worker is running.")
        if not health["disk"]:
            raise CommandError(f"The data folder's disk has less than {LOW_DISK_MB} MB free.")
        self.stdout.write("The database answers, a worker is running and the disk has room.")
