from argparse import ArgumentParser
from typing import Any

from accidents.management.selecting import add_selection_arguments, selection_from
from noupath.commands import NoupathCommand
from reports.management.writing import add_output_arguments, write_files
from reports.monthly import parse_month, write_return


class Command(NoupathCommand):
    help = "Write the return of a month as a PDF, against last year and the five-year mean."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("month", help="such as 2021-12")
        add_output_arguments(parser)
        add_selection_arguments(parser, years=False)

    def handle(self, *args: Any, **options: Any) -> None:
        selection, month = selection_from(options), parse_month(options["month"])
        for path in write_files(options, lambda: write_return(selection, month)):
            self.stdout.write(str(path))
