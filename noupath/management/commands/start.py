import os
import signal
import sys
from argparse import ArgumentParser, ArgumentTypeError
from functools import partial
from typing import Any

from django.core.management import call_command
from django.db import connection

from noupath.commands import NoupathCommand
from noupath.installation import set_up
from noupath.serving.keeper import kept_running, serve, work
from noupath.serving.server import build_server, listen

MOST_PROCESSES_UNASKED = 4


def number_within(least: int, most: int, text: str) -> int:
    if not text.isdecimal() or not least <= int(text) <= most:
        raise ArgumentTypeError(f"{text!r} is not a number from {least} to {most}")
    return int(text)


class Command(NoupathCommand):
    help = "Set up if needed, then serve the site and run a worker for its jobs."
    needs_database = False  # not before the port is ours: an older release may be serving on it

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument(
            "--port",
            type=partial(number_within, 0, 65535),
            default=8000,
            help="default: 8000; 0 takes a free one",
        )
        parser.add_argument(
            "--host", default="127.0.0.1", help="the address to listen on (default: 127.0.0.1)"
        )
        parser.add_argument(
            "--processes",
            type=partial(number_within, 1, 64),
            default=min(os.cpu_count() or 1, MOST_PROCESSES_UNASKED),
            help=f"web processes (default: one for each core, up to {MOST_PROCESSES_UNASKED})",
        )
        parser.add_argument(
            "--no-worker", action="store_true", help="leave jobs to a separate `worker`"
        )
        parser.add_argument(
            "--no-administrator",
            action="store_true",
            help="leave the first administrator to `setup`, so that no log holds the password",
        )

    def handle(self, *args: Any, **options: Any) -> None:
        with listen(options["host"], options["port"]) as listener:
            if options["no_administrator"]:
                set_up()
            else:
                call_command("setup", stdout=self.stdout)
            self.stdout.flush()
            connection.close()
            server = build_server(listener)
            host, port = listener.getsockname()[:2]
            signal.signal(signal.SIGTERM, signal.default_int_handler)
            others = [("A web process", partial(serve, listener))] * (self._processes(options) - 1)
            with kept_running(others if options["no_worker"] else [*others, ("The worker", work)]):
                address = f"[{host}]:{port}" if ":" in host else f"{host}:{port}"
                self.stdout.write(f"Serving on http://{address}/ (Ctrl+C stops it)")
                self.stdout.flush()
                server.run()

    def _processes(self, options: dict[str, Any]) -> int:
        """On Windows, `accept` can block in a process that shares its socket with another."""
        if sys.platform == "win32" and options["processes"] > 1:
            self.stderr.write("On Windows, Noupath uses one web process.")
            return 1
        return int(options["processes"])
