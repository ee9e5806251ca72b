import gc
from argparse import ArgumentParser
from typing import Any

from accidents.management.selecting import add_selection_arguments, selection_from
from noupath.commands import NoupathCommand
from reports.extent import Extent
from reports.management.writing import add_output_arguments, write_files
from reports.yearly import Imprint, write_report


class Command(NoupathCommand):
    help = "Write the risk report of a year, or of a range of years, as a PDF."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("year", help="the year, or with --to the first year")
        parser.add_argument("--to", metavar="YEAR", help="the last year of a range")
        add_output_arguments(parser)
        parser.add_argument("--publisher", default="", help="on the cover, for the office's name")
        extent = parser.add_mutually_exclusive_group()
        extent.add_argument("--short", action="store_true", help="leave the annexes out")
        extent.add_argument("--all-trees", action="store_true", help="draw every tree in full")
        add_selection_arguments(parser, years=False)

    def run_from_argv(self, argv: list[str]) -> None:
        # A report makes many small objects and little garbage, and then the process ends.
        # Looking for cycles among them, meanwhile and at exit, took a sixth of its time.
        gc.disable()
        try:
            super().run_from_argv(argv)
        finally:
            gc.freeze()
            gc.enable()

    def handle(self, *args: Any, **options: Any) -> None:
        year = options["year"]
        selection = selection_from(options | {"from": year, "to": options["to"] or year})
        extent = Extent.ALL_TREES if options["all_trees"] else Extent.STANDARD
        imprint = Imprint(options["publisher"], extent=Extent.SHORT if options["short"] else extent)
        for path in write_files(options, lambda: write_report(selection, imprint).document):
            self.stdout.write(str(path))
