from argparse import ArgumentParser
from typing import Any

from django.core.management.base import CommandError

from accidents.importing.models import Import
from accidents.importing.writing.undoing import undo
from noupath.commands import NoupathCommand


class Command(NoupathCommand):
    help = "Withdraw the accidents that an import made, and put back what it changed."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("number", type=int, help="as import_register printed it")

    def handle(self, *args: Any, **options: Any) -> None:
        if not (batch := Import.objects.filter(pk=options["number"]).first()):
            raise CommandError(f"There is no import {options['number']}.")
        undo(batch, by=None)
        self.stdout.write(f"The import of {batch.filename} is undone.")
