"""Correcting and undoing an import, against adding the same rows.

The rows are made up, but go into an ordinary source, so that their vessels are linked and their
places read as a real register's are. They have no event numbers. The corrected file has a new
row at its top, so every serial number moves, and changes every toll and every tenth vessel's
name. Every step is a new process, which starts its clock once it has loaded the command.
"""

import csv
import json
import sys
import tempfile
from dataclasses import replace
from pathlib import Path

from benchmarks.importing import write_register
from benchmarks.measuring import Usage, print_table, run_measured, verdict
from benchmarks.scratch import DATABASES, installation, parser

STEPS = ("Adding", "Correcting", "Undoing the correction", "Undoing the addition")
MOST_TIMES_ADDING, MOST_MEGABYTES, MOST_GROWTH = 4, 300, 12
TIMED = """
import sys, time, django
from django.core.management import call_command, load_command_class
from noupath.processes import collect_garbage_less_often
collect_garbage_less_often()  # as every command and job does
django.setup()
command = load_command_class("accidents.importing", sys.argv[1])
command.needs_database = False  # it is set up already
start, cpu = time.perf_counter(), time.process_time()
call_command(command, *sys.argv[2:])
print(time.perf_counter() - start, time.process_time() - cpu)
"""


def main() -> None:
    options = parser(__doc__, accidents=20_000).parse_args()
    database, rows = options.database or "sqlite", options.accidents
    small, large = (measure(database, size) for size in (rows // 10, rows))
    table = []
    for step, tenth, whole in zip(STEPS, small, large, strict=True):
        times, growth = whole.seconds / large[0].seconds, whole.seconds / tenth.seconds
        shares = (times / MOST_TIMES_ADDING, whole.peak_mb / MOST_MEGABYTES, growth / MOST_GROWTH)
        figures = (whole.seconds, whole.cpu_seconds, times, whole.peak_mb, growth)
        table.append((step, *figures, verdict(max(shares), 1)))
    print_table(
        f"{rows:,} made-up rows of an ordinary source, {DATABASES[database]}",
        [
            *("Step", "Seconds", "CPU seconds", f"Times adding (at most {MOST_TIMES_ADDING})"),
            f"Peak MB (under {MOST_MEGABYTES})",
            f"Times the time of a tenth (at most {MOST_GROWTH})",
            "",
        ],
        table,
    )


def run_command(*arguments: object) -> Usage:
    usage = run_measured([sys.executable, "-c", TIMED, *map(str, arguments)])
    output, _, times = usage.output.rstrip().rpartition("\n")
    seconds, cpu_seconds = map(float, times.split())
    return replace(usage, seconds=seconds, cpu_seconds=cpu_seconds, output=output)


def measure(database: str, rows: int) -> list[Usage]:
    with tempfile.TemporaryDirectory() as folder, installation(database, 0):
        usages, results = [], []
        for path in write_editions(Path(folder), rows):
            usages.append(run_command("import_register", path, "--source", "benchmark", "--json"))
            results.append(json.loads(usages[-1].output))
        counts = [(result["created"], result["updated"]) for result in results]
        assert counts == [(rows, 0), (1, rows)], counts
        return usages + [run_command("undo_import", each["import"]) for each in reversed(results)]


def write_editions(folder: Path, rows: int) -> list[Path]:
    write_register(first := folder / "first.csv", rows + 1)
    with first.open(encoding="utf-8", newline="") as file:
        headings, *lines = csv.reader(file)
    headings[0] = "Sl no"
    name, toll = headings.index("Vessel name"), headings.index("Loss of lives")
    _write(first, headings, lines[1:])
    for number, line in enumerate(lines):
        line[toll] = str(int(line[toll] or 0) + 1)
        if number % 10 == 0:
            line[name] = line[name].replace("Synthetic", "Synthetik")
            line[toll] = ""  # or the row would be a question, with two facts changed
    _write(second := folder / "second.csv", headings, lines)
    return [first, second]


def _write(path: Path, headings: list[str], lines: list[list[str]]) -> None:
    with path.open("w", encoding="utf-8", newline="") as file:
        numbered = ([number, *line[1:]] for number, line in enumerate(lines, start=1))
        csv.writer(file).writerows([headings, *numbered])


if __name__ == "__main__":
    main()
