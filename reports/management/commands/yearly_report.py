import os
from argparse import ArgumentParser
from contextlib import ExitStack
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management.base import CommandError
from django.utils import translation

from accidents.management.selecting import add_selection_arguments, selection_from
from noupath.commands import NoupathCommand
from noupath.files import output_file
from reports import pdf, workbook
from reports.yearly import Imprint, write_report


class Command(NoupathCommand):
    help = "Write the risk report of a year, or of a range of years, as a PDF."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("year", help="the year, or with --to the first year")
        parser.add_argument("--to", metavar="YEAR", help="the last year of a range")
        parser.add_argument("--out", type=Path, required=True, metavar="F.pdf")
        parser.add_argument("--workbook", type=Path, metavar="F.xlsx", help="every table as well")
        parser.add_argument("--language", choices=list(dict(settings.LANGUAGES)), default="en")
        parser.add_argument("--publisher", default="", help="the name on the cover")
        add_selection_arguments(parser, years=False)

    def handle(self, *args: Any, **options: Any) -> None:
        year = options["year"]
        selection = selection_from(options | {"from": year, "to": options["to"] or year})
        outputs = [(options["out"], pdf.render)]
        if options["workbook"]:
            outputs.append((options["workbook"], workbook.render))
        _check_paths([path for path, _render in outputs])
        with translation.override(options["language"]), ExitStack() as stack:
            # Opened first, so that a bad path fails before the work and leaves neither file.
            files = [(stack.enter_context(output_file(path)), render) for path, render in outputs]
            document = write_report(selection, Imprint(options["publisher"])).document
            for file, render in files:
                file.write(render(document))
        for path, _render in outputs:
            self.stdout.write(str(path))


def _check_paths(paths: list[Path]) -> None:
    if len({path.resolve() for path in paths}) < len(paths):
        raise CommandError("--out and --workbook must name different files.")
    for path in paths:
        if os.path.isdir(path):  # noqa: PTH112 - Path.is_dir raises where it may not look
            raise CommandError(f"Cannot write {path}: it is a folder.")
