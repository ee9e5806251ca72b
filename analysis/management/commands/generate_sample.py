from argparse import ArgumentParser
from typing import Any

from django.core.management.base import CommandError
from django.utils import timezone

from accidents.selection import parse_year
from analysis.sample import FIRST_YEAR, LAST_YEAR, generate_sample
from noupath.commands import NoupathCommand


class Command(NoupathCommand):
    help = "Add synthetic accidents to the source “sample”. The same seed adds nothing twice."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--accidents", type=int, required=True, metavar="N")
        parser.add_argument("--seed", type=int, default=1, metavar="K")
        parser.add_argument("--from", default=str(FIRST_YEAR), metavar="YEAR")
        parser.add_argument("--to", default=str(LAST_YEAR), metavar="YEAR")
        parser.add_argument("--json", action="store_true")

    def handle(self, *args: Any, **options: Any) -> None:
        count, first, last = (
            options["accidents"],
            *map(parse_year, (options["from"], options["to"])),
        )
        if count < 1:
            raise CommandError("--accidents must be at least 1.")
        if not first <= last < timezone.localdate().year:
            raise CommandError("--from and --to must be past years, in order.")
        created = 0
        for added in generate_sample(count, seed=options["seed"], years=range(first, last + 1)):
            created += added
            self.stderr.write(f"{created:,} made", style_func=str)
        if options["json"]:
            self.print_json({"created": created, "unchanged": count - created, "synthetic": True})
        else:
            self.stdout.write(
                f"Added {created:,} synthetic accidents to the source “sample”; "
                f"{count - created:,} of this seed were there already."
            )
