"""Importing a register, against django-import-export loading the same rows with history.

Needs `requirements-benchmark.txt`. Every run is a new process and a new database, and the
time that a process takes to start is measured and taken off. The rows are synthetic.
"""

import csv
import json
import random
import sys
import tempfile
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from benchmarks.measuring import Usage, print_table, run_command, run_measured, verdict
from benchmarks.scratch import DATABASES, ROOT, installation, parser

HEADINGS = [
    *("Event no", "Accident date", "Vessel name", "Registration number", "Type of vessel"),
    *("Length", "Gross tonnage", "Place of accident", "District", "Accident type"),
    *("Loss of lives", "Injured"),
]
LEAST_SPEED_UP, MOST_MEGABYTES, MOST_GROWTH = 5, 500, 12


def main() -> None:
    arguments = parser(__doc__)
    arguments.add_argument(
        "--peer-rows",
        type=int,
        metavar="N",
        help="default: a tenth of --accidents, since the peer needs minutes for them all",
    )
    options = arguments.parse_args()
    database, rows = options.database or "sqlite", options.accidents
    peer_rows = options.peer_rows or rows // 10
    with tempfile.TemporaryDirectory() as folder:

        def measure(load: Callable[[Path, int], Usage], count: int) -> Usage:
            usages = []
            for size in (1, count):
                write_register(path := Path(folder) / f"{size}.csv", size)
                with installation(database, 0):
                    usages.append(load(path, size))
            start, whole = usages
            seconds, cpu = whole.seconds - start.seconds, whole.cpu_seconds - start.cpu_seconds
            return replace(whole, seconds=seconds, cpu_seconds=cpu)

        small, large = measure(ours, rows // 10), measure(ours, rows)
        usual, tuned = (measure(peer(mode), peer_rows) for mode in ("usual", "bulk"))
    runs = [
        ("Noupath", rows // 10, small),
        ("Noupath", rows, large),
        ("django-import-export", peer_rows, usual),
        ("django-import-export, rewritten to insert in bulk", peer_rows, tuned),
    ]
    print_table(
        f"Importing synthetic rows into {DATABASES[database]}",
        ["Importer", "Rows", "Seconds", "CPU seconds", "Rows a second", "Peak MB"],
        [
            (n, count, u.seconds, u.cpu_seconds, count / u.seconds, u.peak_mb)
            for n, count, u in runs
        ],
    )
    ahead, of_tuned = ((rows / large.seconds) / (peer_rows / u.seconds) for u in (usual, tuned))
    growth = large.seconds / small.seconds
    print_table(
        "Against the aims",
        ["Measure", "Value", "Aim", ""],
        [
            ("Times the peer's rows a second", ahead, "at least 5", verdict(LEAST_SPEED_UP, ahead)),
            ("The same, with the peer in bulk", of_tuned, "", ""),
            ("Peak MB", large.peak_mb, "under 500", verdict(large.peak_mb, MOST_MEGABYTES)),
            ("Times the time of a tenth", growth, "at most 12", verdict(growth, MOST_GROWTH)),
        ],
    )


def ours(path: Path, rows: int) -> Usage:
    usage = run_command("import_register", path, "--source", "benchmark", "--json")
    result = json.loads(usage.output)
    assert (result["created"], result["warnings"]) == (rows, [])
    return usage


def peer(mode: str) -> Callable[[Path, int], Usage]:
    def load(path: Path, rows: int) -> Usage:
        usage = run_measured([sys.executable, "-m", "benchmarks.importing_peer", mode, str(path)])
        assert usage.output.split() == [str(rows)] * 2  # accidents and vessels in the history
        return usage

    return load


def write_register(path: Path, rows: int) -> None:
    draw = random.Random(1)
    with (ROOT / "fixtures" / "districts.csv").open(encoding="utf-8") as file:
        districts = [row["name"] for row in csv.DictReader(file)]
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(HEADINGS)
        for number in range(1, rows + 1):
            hull = draw.randrange(2 * rows)
            writer.writerow(
                [
                    number,
                    f"{draw.randint(1, 28)}/{draw.randint(1, 12)}/{draw.randint(1981, 2018)}",
                    f"MV Synthetic {hull}",
                    f"M-{hull}",
                    draw.choice(["Launch", "Ferry", "Trawler", "Cargo vessel", "Oil tanker"]),
                    round(draw.uniform(10, 90), 1),
                    draw.randint(10, 1500),
                    f"Synthetic ghat {draw.randrange(1000)}",
                    draw.choice(districts),
                    draw.choice(["collision", "capsize", "grounding", "fire", "sinking"]),
                    draw.choice(["", 0, draw.randrange(100)]),
                    draw.choice(["", 0, draw.randrange(30)]),
                ]
            )


if __name__ == "__main__":
    main()
