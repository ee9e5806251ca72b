"""Times what `benchmarks.last_release` asks for, one task a line.

It runs with either checkout as its path, so it may import only what release 0.1.0 has too.
"""

import sys
import time
from pathlib import Path
from typing import Any

import django

from benchmarks.measuring import run_command
from benchmarks.scratch import installation, signed_in_client


def page_seconds(client: Any, address: str, clock: str) -> float:
    now = time.process_time if clock == "cpu" else time.perf_counter
    start = now()
    if (status := client.get(f"{address}source=sample").status_code) != 200:
        raise SystemExit(f"{address} answered {status}.")
    return now() - start


def command_seconds(command: str, home: Path, clock: str) -> float:
    usage = run_command(*command.split(), "--source", "sample", "--out", home / "report.pdf")
    return usage.cpu_seconds if clock == "cpu" else usage.seconds


def serve(database: str, accidents: str, clock: str) -> None:
    with installation(database, int(accidents)) as home:
        django.setup()
        client = signed_in_client()
        for task in map(str.strip, sys.stdin):
            if task.startswith("/"):
                print(page_seconds(client, task, clock), flush=True)
            else:
                print(command_seconds(task, home, clock), flush=True)


if __name__ == "__main__":
    serve(*sys.argv[1:])
