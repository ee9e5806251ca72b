import signal
from argparse import ArgumentParser, ArgumentTypeError
from contextlib import nullcontext
from typing import Any

from django.core.management import call_command
from django.db import connection

from noupath.commands import NoupathCommand
from noupath.installation import set_up
from noupath.serving.keeper import worker_running
from noupath.serving.server import build_server, listen


def port_number(text: str) -> int:
    if not text.isdecimal() or int(text) > 65535:
        raise ArgumentTypeError(f"{text!r} is not a number from 0 to 65535")
    return int(text)


class Command(NoupathCommand):
    help = "Set up if needed, then serve the site and run a worker for its jobs."
    needs_database = False  # not before the port is ours: an older release may be serving on it

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument(
            "--port", type=port_number, default=8000, help="default: 8000; 0 takes a free one"
        )
        parser.add_argument(
            "--host", default="127.0.0.1", help="the address to listen on (default: 127.0.0.1)"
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
            with nullcontext() if options["no_worker"] else worker_running():
                address = f"[{host}]:{port}" if ":" in host else f"{host}:{port}"
                self.stdout.write(f"Serving on http://{address}/ (Ctrl+C stops it)")
                self.stdout.flush()
                server.run()
