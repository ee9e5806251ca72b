"""Many users filing, searching and reading at once, over HTTP, against `noupath start`.

For three quarters of the time they send a fixed number of requests a second, at random moments.
A request's time counts from the moment it was due, so a queue shows. For the last quarter each
sends without a pause. Then the database is compared with what the server acknowledged.
"""

import os
import random
import statistics
import sys
import time
from argparse import Namespace
from collections import Counter
from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import psutil

from benchmarks.load_users import KINDS, Answer, SimulatedUser, make_users
from benchmarks.measuring import print_table, verdict
from benchmarks.scratch import parser, run_on_each_database
from tests.installations import Installation, web_processes

CLIENTS = {"postgresql": 50, "sqlite": 10}
WARM_UP_S = 10
P95_LIMIT_MS, MEMORY_LIMIT_MB = 300, 200


def paced(user: SimulatedUser, per_second: float, seconds: float) -> list[Answer]:
    answers, start = [], time.perf_counter()
    moments = [user.chance.uniform(0, seconds) for _ in range(round(per_second * seconds))]
    for due in sorted(start + moment for moment in moments):
        time.sleep(max(0, due - time.perf_counter()))
        answers.append(user.act(due))
    return answers


def without_pause(user: SimulatedUser, seconds: float) -> list[Answer]:
    answers, end = [], time.perf_counter() + seconds
    while (now := time.perf_counter()) < end:
        answers.append(user.act(now))
    return answers


def measure(options: Namespace) -> None:
    from django.conf import settings

    from accidents.models import Source

    if options.real:
        Source.objects.filter(slug="sample").update(is_synthetic=False, counted_by_default=True)
        options.title = options.title.replace("synthetic accidents", "accidents taken as real")
    clients = options.clients or CLIENTS[options.database]
    variables = {"DATABASE_URL": os.environ.get("DATABASE_URL", "")}
    with (
        Installation(settings.NOUPATH_HOME, **variables) as site,
        ThreadPoolExecutor(clients) as pool,
    ):
        server = site.serve("--no-administrator", processes=options.processes)
        users = make_users(clients, server, random.Random(1))
        warm_up = _joined(pool.map(lambda user: without_pause(user, WARM_UP_S), users[:4]))
        web = web_processes(server)

        cpu_before_s, each_per_second = _cpu_seconds(web), options.rate / clients
        steady = _joined(
            pool.map(lambda user: paced(user, each_per_second, options.seconds * 0.75), users)
        )
        cpu_ms = (_cpu_seconds(web) - cpu_before_s) / len(steady) * 1000
        start = time.perf_counter()
        rush = _joined(pool.map(lambda user: without_pause(user, options.seconds / 4), users))
        most_per_second = len(rush) / (time.perf_counter() - start)
        memory_mb = max(map(_peak_mb, web))

    title = f"{options.title}, {clients} clients, {len(web)} web, {options.seconds:g} s"
    _print_times(f"{title}: at {options.rate:g} requests a second", steady)
    faults = _faults([*warm_up, *steady, *rush], users)
    rows = [
        ["Requests", len(steady) + len(rush), ""],
        ["Acknowledged writes", sum(len(user.acknowledged) for user in users), ""],
        *([name, count, verdict(count, 0)] for name, count in faults.items()),
        ["Web process, peak MB", memory_mb, verdict(memory_mb, MEMORY_LIMIT_MB)],
        ["Web process, CPU ms a request", cpu_ms, ""],
        ["Requests a second without a pause", most_per_second, ""],
    ]
    print_table(title, ["What", "Found", "Aim"], rows)
    if any(faults.values()):
        sys.exit("Requests failed or writes were lost.")


def _joined(lists: Iterable[list[Answer]]) -> list[Answer]:
    return [answer for answers in lists for answer in answers]


def _print_times(title: str, answers: list[Answer]) -> None:
    rows = []
    for kind in KINDS:
        times_ms = [answer.seconds * 1000 for answer in answers if answer.kind == kind]
        if len(times_ms) > 1:
            p95 = statistics.quantiles(times_ms, n=20, method="inclusive")[-1]
            median = statistics.median(times_ms)
            rows.append([kind, len(times_ms), median, p95, verdict(p95, P95_LIMIT_MS)])
    print_table(title, ["Kind", "Requests", "Median ms", "p95 ms", f"Within {P95_LIMIT_MS}"], rows)


def _faults(answers: list[Answer], users: list[SimulatedUser]) -> dict[str, int]:
    from accidents.models import Accident

    errors = Counter(answer.error for answer in answers if answer.error)
    for error, count in errors.most_common(5):
        print(f"{count} times: {error[:300]}", file=sys.stderr)
    history = Accident.history.filter(created_by__isnull=False)
    stored = set(history.values_list("id", "version", "place"))
    filed = Accident.objects.exclude(number="")
    latest = {write.pk: write for user in users for write in user.acknowledged}
    lost = {write for user in users for write in user.acknowledged} - stored
    lost |= set(latest.values()) - set(filed.values_list("id", "version", "place"))
    numbers = list(filed.values_list("number", flat=True))
    return {
        "Errors": errors.total(),
        "Of them, a locked database": sum(n for text, n in errors.items() if "is busy" in text),
        "Lost writes": len(lost),
        "Repeated report numbers": len(numbers) - len(set(numbers)),
    }


def _cpu_seconds(processes: list[psutil.Process]) -> float:
    return sum(times.user + times.system for times in map(psutil.Process.cpu_times, processes))


def _peak_mb(process: psutil.Process) -> float:
    """The kernel's high-water mark on Linux, and elsewhere what the process holds at the end."""
    if (status := Path(f"/proc/{process.pid}/status")).exists():
        return int(status.read_text().partition("VmHWM:")[2].split()[0]) / 2**10
    return process.memory_info().rss / 2**20


if __name__ == "__main__":
    arguments = parser(__doc__)
    arguments.add_argument("--seconds", type=float, default=120, help="on each database")
    arguments.add_argument("--rate", type=float, default=20, help="requests a second, in all")
    arguments.add_argument("--clients", type=int, help="default: 50 on PostgreSQL, 10 on SQLite")
    arguments.add_argument("--processes", type=int, help="web processes (default: as `start`)")
    arguments.add_argument(
        "--real", action="store_true", help="check the accidents for duplicates, as real ones are"
    )
    run_on_each_database(measure, arguments)
