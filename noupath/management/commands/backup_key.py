from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management.base import CommandError

from noupath.backup.encryption import new_key
from noupath.commands import NoupathCommand
from noupath.files import output_file


class Command(NoupathCommand):
    help = "Make a pair of keys for encrypting backups."
    needs_database = False

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--out", type=Path, required=True, help="the file for the secret key")

    def handle(self, *args: Any, **options: Any) -> None:
        path = Path(options["out"])
        if path.exists():
            raise CommandError(f"{path} is already there. Older backups may need the key in it.")
        secret, recipient = new_key()
        with output_file(path, private=True) as file:
            file.write(secret.encode())
        self.stdout.write(f"NOUPATH_BACKUP_RECIPIENTS={recipient}")
        self.stderr.write(
            f"Add that line to noupath.env and restart. Keep two copies of {path} away from this "
            "computer: without it, nobody can open the backups."
        )
