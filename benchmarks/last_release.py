"""Each page of the dashboard, and the yearly report, against another checkout in the same run.

python -m benchmarks.last_release PATH [--database sqlite|postgresql] [--accidents N] [--growth]

PATH is a checkout of release 0.1.0. Each checkout fills its own register with its own sample.
They are asked for each page in turn, so that a busy moment slows them alike.
"""

import os
import statistics
import subprocess
import sys
import tempfile
from argparse import Namespace
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import Path

from benchmarks.measuring import print_table, verdict
from benchmarks.scratch import DATABASES, ROOT, parser

MOST_TIMES_RELEASE, MOST_GROWTH = 1.25, 12
PAGES = [
    "/?",
    "/?from=2021&to=2021&",
    "/?type=collision&season=monsoon&",
    *(f"/dashboard/{name}/?" for name in ("when", "where", "vessels", "causes", "risk")),
    "/dashboard/cross-table/?",
]
#: Release 0.1.0 has none of these, so only their growth is judged.
NEW_PAGES = [f"/dashboard/{name}/?" for name in ("years", "hours", "rivers", "involved")]
REPORTS = ["yearly_report 2021", "yearly_report 1981 --to 2025"]

Timer = Callable[[str], float]


@contextmanager
def timer(checkout: Path, accidents: int, options: Namespace) -> Iterator[Timer]:
    """A process that runs the checkout's code, and times one page or command at each call."""
    worker = [sys.executable, "-P", str(Path(__file__).with_name("last_release_worker.py"))]
    command = [*worker, options.database, str(accidents), options.clock]
    with tempfile.TemporaryDirectory() as compiled:
        # An installed program has compiled its modules, even if the checkout cannot be written to.
        settings = {**os.environ, "PYTHONPATH": str(checkout), "PYTHONPYCACHEPREFIX": compiled}
        settings.pop("PYTHONDONTWRITEBYTECODE", None)
        pipe = subprocess.PIPE
        with subprocess.Popen(
            command, stdin=pipe, stdout=pipe, text=True, cwd=checkout, env=settings
        ) as process:

            def seconds(task: str) -> float:
                assert process.stdin
                assert process.stdout
                print(task, file=process.stdin, flush=True)
                if not (answer := process.stdout.readline()):
                    raise SystemExit(f"{checkout} failed at {task}")
                return float(answer)

            yield seconds


def medians(task: str, timers: Sequence[Timer], repeats: int) -> list[float]:
    """After one turn each that warms the imports and the database's pages."""
    rounds = [[seconds(task) for seconds in timers] for _ in range(repeats + 1)]
    return [statistics.median(times) for times in zip(*rounds[1:], strict=True)]


def compare(options: Namespace) -> None:
    size, reports = options.accidents, [] if options.pages_only else REPORTS
    with ExitStack() as stack:
        ours = stack.enter_context(timer(ROOT, size, options))
        theirs = stack.enter_context(timer(options.checkout.resolve(), size, options))
        title = f"{DATABASES[options.database]}, {size:,} synthetic accidents"
        headings = ["Task", "Seconds", "0.1.0"]
        _table(title, headings, [*PAGES, *reports], [ours, theirs], MOST_TIMES_RELEASE, options)
        if options.growth:
            large = stack.enter_context(timer(ROOT, 10 * size, options))
            headings = ["Task", f"Seconds at {10 * size:,}", f"At {size:,}"]
            tasks = [*PAGES, *NEW_PAGES, *reports]
            _table(
                f"{title}, and ten times as many",
                headings,
                tasks,
                [large, ours],
                MOST_GROWTH,
                options,
            )


def _table(
    title: str,
    headings: list[str],
    tasks: list[str],
    pair: list[Timer],
    limit: float,
    options: Namespace,
) -> None:
    rows = []
    for task in tasks:
        seconds, baseline = medians(task, pair, options.repeats)
        ratio = seconds / baseline
        rows.append([task.rstrip("?&"), seconds, baseline, ratio, verdict(ratio, limit)])
    print_table(title, [*headings, "Ratio", f"Within {limit:g} times"], rows)


if __name__ == "__main__":
    arguments = parser(__doc__)
    arguments.add_argument("checkout", type=Path, metavar="PATH")
    arguments.add_argument("--repeats", type=int, default=5)
    arguments.add_argument("--growth", action="store_true", help="also at ten times the size")
    arguments.add_argument("--pages-only", action="store_true", help="leave out the report")
    arguments.add_argument(
        "--clock",
        choices=["wall", "cpu"],
        default="wall",
        help="cpu suits a busy machine, but misses the work of a PostgreSQL server",
    )
    arguments.set_defaults(database="sqlite")
    compare(arguments.parse_args())
