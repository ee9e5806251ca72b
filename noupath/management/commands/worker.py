import signal
from argparse import ArgumentParser
from typing import Any

from noupath.commands import NoupathCommand
from noupath.jobs.supervising import shutting_down
from noupath.jobs.worker import work


class Command(NoupathCommand):
    help = "Run queued imports, reports and models. `start` runs one worker by itself."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument(
            "--jobs",
            type=int,
            choices=range(1, 33),
            default=2,
            metavar="N",
            help="imports and reports at once (default: 2); model runs have one place fewer",
        )

    def handle(self, *args: Any, **options: Any) -> None:
        for number in (signal.SIGINT, signal.SIGTERM):
            signal.signal(number, lambda *_: shutting_down.set())
        work(jobs_at_once=options["jobs"])
