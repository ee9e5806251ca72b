from argparse import ArgumentParser
from typing import Any

from django.core.management.base import CommandError
from django.db import Error as DatabaseError

from noupath.commands import NoupathCommand
from noupath.failures import is_damage, is_disk_full, is_read_only
from noupath.models import Installed
from noupath.status import inspection
from noupath.status.findings import findings


class Command(NoupathCommand):
    help = "Say what the status page says. A fault makes it fail, and a warning does not."
    needs_database = False

    def add_arguments(self, parser: ArgumentParser) -> None:
        depth = parser.add_mutually_exclusive_group()
        depth.add_argument("--quick", action="store_true", help="do not read the whole database")
        depth.add_argument("--full", action="store_true", help="read every stored file too")

    def handle(self, *args: Any, **options: Any) -> None:
        _require_database()
        if options["full"]:
            inspection.inspect()
        elif not options["quick"]:
            inspection.check_database()
        found = findings()
        for finding in found:
            self.stdout.write(f"{finding.level:8}{finding.text} {finding.advice}".rstrip())
            for detail in finding.details:
                self.stdout.write(f"{'':8}{detail}")
        if faults := [finding.text for finding in found if finding.level == "fault"]:
            raise CommandError(" ".join(faults))


def _require_database() -> None:
    try:
        if Installed.objects.exists():
            return
    except DatabaseError as error:
        if is_damage(error) or is_disk_full(error) or is_read_only(error):
            raise
    raise CommandError("The database does not answer, or is not set up.")
