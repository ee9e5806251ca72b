from argparse import ArgumentParser
from pathlib import Path
from typing import Any
from zipfile import is_zipfile

from django.conf import settings
from django.core.management.base import CommandError
from django.db import connection
from django.utils import timezone

from noupath import schema
from noupath.backup.archive import describe
from noupath.backup.writing import write_backup
from noupath.commands import NoupathCommand
from noupath.installation import create_private_database_file, set_up


class Command(NoupathCommand):
    help = "Write the database and every stored file to one archive. The site may stay in use."
    needs_database = False  # an older release's database is archived as it is, not upgraded

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument(
            "--out", type=Path, required=True, help="the archive, or a folder for a dated one"
        )

    def handle(self, *args: Any, **options: Any) -> None:
        path = Path(options["out"])
        if path.is_dir():
            path /= f"noupath-{timezone.localtime():%Y%m%d-%H%M%S}.zip"
        create_private_database_file()
        _refuse_own_data(path.resolve())
        if not schema.applied_migrations():
            self.stderr.write(f"The installation in {settings.NOUPATH_HOME} is new.")
            set_up()
        manifest, lost_files = write_backup(path)
        for name in lost_files:
            self.stderr.write(f"Warning: a record refers to {name}, which the file store lacks.")
        self.stdout.write(f"Wrote {path}: {describe(manifest)}.")


def _refuse_own_data(path: Path) -> None:
    if path.is_relative_to(settings.MEDIA_ROOT):
        raise CommandError("A backup cannot be kept in the file store that it copies.")
    is_ours = path.parent == settings.NOUPATH_HOME and path.exists() and not is_zipfile(path)
    if is_ours or path == Path(connection.settings_dict["NAME"]).resolve():
        raise CommandError(f"{path} is part of the installation: choose another name.")
