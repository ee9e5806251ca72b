from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from noupath.backup.archive import describe
from noupath.backup.restoring import check_backup, restore_backup
from noupath.commands import NoupathCommand


class Command(NoupathCommand):
    help = "Check a backup, then restore it into SQLite or PostgreSQL. Stop the site first."
    needs_database = False

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("archive", type=Path)
        choice = parser.add_mutually_exclusive_group()
        choice.add_argument("--check", action="store_true", help="only check the archive")
        choice.add_argument(
            "--replace", action="store_true", help="back the present data up, then replace it"
        )

    def handle(self, *args: Any, **options: Any) -> None:
        path = Path(options["archive"])
        if options["check"]:
            self.stdout.write(f"{path} is whole: {describe(check_backup(path))}.")
            return
        manifest, replaced = restore_backup(path, replace=options["replace"])
        self.stdout.write(f"Restored {describe(manifest)}.")
        if replaced:
            self.stdout.write(f"What was here before is in {replaced}")
