"""Reading while a corrected file is imported and four exports wait for readers that never read.

The accidents are made up, but their source is not marked synthetic, so they cost what real ones do.
Idle reads are timed before and after the import, and their times are pooled.
"""

import csv
import os
import random
import socket
import statistics
import sys
import tempfile
import time
from argparse import Namespace
from collections.abc import Callable
from contextlib import ExitStack
from pathlib import Path
from typing import Any

from benchmarks.importing import write_register
from benchmarks.load_users import Answer, SimulatedUser, make_users
from benchmarks.measuring import print_table, verdict
from benchmarks.scratch import parser, run_on_each_database
from tests.installations import Installation

STALLED, IDLE_S, PAUSE_S, MOST_RATIO = 4, 8, 0.05, 3


def measure(options: Namespace) -> None:
    from django.conf import settings

    variables = {"DATABASE_URL": os.environ.get("DATABASE_URL", "")}
    with Installation(settings.NOUPATH_HOME, **variables) as site:
        file = Path(site.enter_context(tempfile.TemporaryDirectory()), "register.csv")
        write_register(file, options.rows)
        site.run("import_register", file, "--source", "office").check_returncode()
        _correct_every_row(file)
        server = site.serve("--no-administrator", processes=None)
        reader = make_users(2, server, random.Random(1), sources=["office"])[1]
        _read_for(reader, IDLE_S / 2)
        idle = _read_for(reader, IDLE_S)
        with ExitStack() as links:
            for _ in range(STALLED):
                _stall_an_export(links, server, reader)
            start = time.perf_counter()
            importer = site.launch("import_register", str(file), "--source", "office")
            busy = _read_while(reader, lambda: importer.poll() is None)
            import_s = time.perf_counter() - start
        idle += _read_for(reader, IDLE_S)

    failures = sum(bool(answer.error) for answer in [*idle, *busy])
    ratio = _p95_ms(busy) / _p95_ms(idle)
    rows = [
        ["Import, seconds", import_s, ""],
        ["Reads, idle and during the import", f"{len(idle)} and {len(busy)}", ""],
        ["Failed reads", failures, verdict(failures, 0)],
        ["95th percentile when idle, ms", _p95_ms(idle), ""],
        ["95th percentile during the import, ms", _p95_ms(busy), ""],
        ["Ratio", ratio, verdict(ratio, MOST_RATIO)],
    ]
    print_table(f"{options.database}, {options.rows:,} rows", ["What", "Found", "Aim"], rows)
    if failures or importer.returncode:
        sys.exit("A read or the import failed.")


def _correct_every_row(file: Path) -> None:
    with file.open(encoding="utf-8", newline="") as lines:
        rows = list(csv.DictReader(lines))
    with file.open("w", encoding="utf-8", newline="") as lines:
        writer = csv.DictWriter(lines, list(rows[0]))
        writer.writeheader()
        writer.writerows(row | {"Injured": int(row["Injured"] or 0) + 1} for row in rows)


def _stall_an_export(links: ExitStack, server: Any, user: SimulatedUser) -> None:
    link = links.enter_context(socket.create_connection(("127.0.0.1", server.port)))
    link.sendall(
        b"GET /accidents/export/accidents.json HTTP/1.1\r\nHost: localhost\r\n"
        + f"Cookie: sessionid={user.cookies['sessionid'].value}\r\n\r\n".encode()
    )
    if link.recv(12) != b"HTTP/1.1 200":
        sys.exit("An export was refused.")


def _read_for(reader: SimulatedUser, seconds: float) -> list[Answer]:
    end = time.perf_counter() + seconds
    return _read_while(reader, lambda: time.perf_counter() < end)


def _read_while(reader: SimulatedUser, goes_on: Callable[[], bool]) -> list[Answer]:
    answers = []
    while goes_on():
        kind = reader.chance.choice(["list", "search", "read", "read"])
        answers.append(reader.act(time.perf_counter(), kind))
        time.sleep(PAUSE_S)
    return answers


def _p95_ms(answers: list[Answer]) -> float:
    return statistics.quantiles([it.seconds * 1000 for it in answers], n=20)[-1]


if __name__ == "__main__":
    arguments = parser(__doc__, accidents=0)
    arguments.add_argument("--rows", type=int, default=20_000)
    run_on_each_database(measure, arguments)
