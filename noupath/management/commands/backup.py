import os
from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management.base import CommandError

from noupath.backup.archive import describe
from noupath.backup.services import back_up, dated_name, refuse_missing_register
from noupath.commands import NoupathCommand


class Command(NoupathCommand):
    help = "Write the database and every stored file to one archive. The site may stay in use."
    needs_database = False  # an older release's database is archived as it is, not upgraded

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--out", required=True, help="the archive, or a folder for a dated one")
        parser.add_argument(
            "--encrypt-to",
            action="append",
            metavar="KEY",
            help="a public key from `backup_key` (default: NOUPATH_BACKUP_RECIPIENTS)",
        )

    def handle(self, *args: Any, **options: Any) -> None:
        refuse_missing_register()
        recipients = options["encrypt_to"] or settings.BACKUP_RECIPIENTS
        path = Path(options["out"])
        if path.is_dir():
            path /= dated_name("noupath", recipients)
        elif str(options["out"]).endswith(("/", os.sep)):
            raise CommandError(
                f"There is no folder {path}. Make it or connect its disk, or name a .zip file."
            )
        path, (manifest, faults) = back_up(path, recipients=recipients)
        self.stdout.write(f"Wrote {path}: {describe(manifest)}.")
        for sentence in faults.sentences():
            self.stderr.write(sentence)
        if faults:
            raise CommandError(
                "The backup has every record, but not every file is sound. "
                "Keep the earlier backups, and copy these files back from one of them."
            )
