"""Time and memory of `noupath yearly_report`, start-up included.

python -m benchmarks.yearly_report [--database sqlite|postgresql] [--accidents N] [--million]
"""

import os
import tempfile
from argparse import Namespace

from benchmarks.measuring import Usage, print_table, run_command, verdict
from benchmarks.scratch import DATABASES, installation, parser, run_on_each_database

LIMIT_S, LIMIT_MB = 5, 400  # at 100,000 accidents
LIMIT_GROWTH = 12  # of the time, from 100,000 to 1,000,000
CASES = {
    "One year, English": ["2021"],
    "One year, Bangla": ["2021", "--language", "bn"],
    "All 45 years, English": ["1981", "--to", "2025"],
}


def median_run(arguments: list[str], folder: str) -> Usage:
    command = ["yearly_report", *arguments, "--source", "sample", "--out", f"{folder}/r.pdf"]
    return sorted((run_command(*command) for _ in range(3)), key=lambda run: run.seconds)[1]


def measure_cases(folder: str) -> dict[str, Usage]:
    return {name: median_run(arguments, folder) for name, arguments in CASES.items()}


def measure(options: Namespace) -> None:
    with tempfile.TemporaryDirectory() as folder:
        # An installed program has compiled its modules, whatever this shell says.
        os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
        os.environ["PYTHONPYCACHEPREFIX"] = folder
        run_command("yearly_report", 2021, "--source", "sample", "--out", f"{folder}/warm.pdf")
        runs = measure_cases(folder)
        print_table(
            options.title,
            ["Report", "Seconds", "CPU seconds", f"{LIMIT_S} s", "Peak MB", f"{LIMIT_MB} MB"],
            [
                [
                    *(name, run.seconds, run.cpu_seconds, verdict(run.seconds, LIMIT_S)),
                    *(run.peak_mb, verdict(run.peak_mb, LIMIT_MB)),
                ]
                for name, run in runs.items()
            ],
        )
        if options.million:
            with installation(options.database, 1_000_000):
                large = measure_cases(folder)
            growth = {name: run.seconds / runs[name].seconds for name, run in large.items()}
            print_table(
                f"{DATABASES[options.database]}, 1,000,000 synthetic accidents",
                ["Report", "Seconds", "Times the above", f"{LIMIT_GROWTH} times", "Peak MB"],
                [
                    [
                        name,
                        run.seconds,
                        growth[name],
                        verdict(growth[name], LIMIT_GROWTH),
                        run.peak_mb,
                    ]
                    for name, run in large.items()
                ],
            )


if __name__ == "__main__":
    arguments = parser(__doc__)
    arguments.add_argument("--million", action="store_true", help="then at 1,000,000 accidents")
    run_on_each_database(measure, arguments)
