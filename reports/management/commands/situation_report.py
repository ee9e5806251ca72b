from argparse import ArgumentParser
from typing import Any

from django.core.management.base import CommandError

from accidents.casework.models import SituationReport
from accidents.choices import Status
from accidents.models import Accident
from accidents.report import Report
from accidents.text import ascii_digits
from analysis.blocks import Document
from noupath.commands import NoupathCommand
from reports.casework import situation
from reports.management.writing import add_output_arguments, write_files


class Command(NoupathCommand):
    help = (
        "Write an accident's situation report as a PDF. "
        "A new one is issued if the facts have changed since the last."
    )

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("report", help="the report's number, such as 2026-0042")
        parser.add_argument("--number", type=int, help="print this earlier one again")
        add_output_arguments(parser)

    def handle(self, *args: Any, **options: Any) -> None:
        typed = ascii_digits(options["report"].strip())
        accident = Accident.objects.exclude(number="").filter(number=typed).first()
        if not accident:
            raise CommandError(f"No report has the number {typed}.")

        def write() -> Document:
            return situation.document_of(_chosen(Report.load(accident), options["number"]))

        for path in write_files(options, write):
            self.stdout.write(str(path))


def _chosen(report: Report, number: int | None) -> SituationReport:
    accident, issued = report.accident, {each.number: each for each in report.of(SituationReport)}
    if number is not None:
        if number not in issued:
            raise CommandError(f"{accident} has no situation report {number}.")
        return issued[number]
    if accident.merged_into:
        raise CommandError(f"{accident} was merged into {accident.merged_into}.")
    if accident.status == Status.WITHDRAWN:
        raise CommandError(f"{accident} is withdrawn.")
    if issued and situation.is_current(issued[max(issued)], report):
        return issued[max(issued)]
    return situation.issue(report, by=None, version=accident.version)
