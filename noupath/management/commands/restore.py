from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management.base import CommandError

from noupath.backup.archive import describe
from noupath.backup.restoring import check_backup, restore_backup
from noupath.commands import NoupathCommand


class Command(NoupathCommand):
    help = "Check a backup, then restore it into SQLite or PostgreSQL. Stop the site first."
    needs_database = False

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("archive", type=Path)
        parser.add_argument("--key", type=Path, help="the secret key's file, if it is encrypted")
        choice = parser.add_mutually_exclusive_group()
        choice.add_argument("--check", action="store_true", help="only check the archive")
        choice.add_argument(
            "--replace", action="store_true", help="back the present data up, then replace it"
        )

    def handle(self, *args: Any, **options: Any) -> None:
        path = Path(options["archive"])
        if options["check"]:
            manifest, faults = check_backup(path, options["key"])
            if faults:
                verdict = f"{path} has every record, but not every file was sound when it was made."
                raise CommandError(" ".join([verdict, *faults.sentences()]))
            self.stdout.write(f"{path} is whole: {describe(manifest)}.")
            return
        backup, replaced = restore_backup(path, replace=options["replace"], key=options["key"])
        self.stdout.write(f"Restored {describe(backup.manifest)}.")
        if replaced:
            self.stdout.write(f"What was here before is in {replaced}")
        for sentence in backup.faults.sentences():
            self.stderr.write(f"Warning, of the archive: {sentence}")
