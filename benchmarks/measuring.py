"""Timing, peak memory and the table that a benchmark prints."""

import os
import statistics
import subprocess
import sys
import time
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class Usage:
    seconds: float
    cpu_seconds: float
    peak_mb: float
    output: str


def median_seconds(work: Callable[[], object], repeats: int = 5) -> float:
    """The median time on the clock, after one run that warms imports and the database's pages."""
    return medians_in_turn([work], repeats)[0]


def medians_in_turn(works: Sequence[Callable[[], object]], repeats: int = 5) -> list[float]:
    """The same for rivals. They take turns, so that a busy moment slows them alike."""
    rounds = [[_seconds(work) for work in works] for _ in range(repeats + 1)]
    return [statistics.median(times) for times in zip(*rounds[1:], strict=True)]


def run_measured(command: Sequence[str]) -> Usage:
    """Run a program to its end, on Linux or macOS. A failure raises `CalledProcessError`."""
    start = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        assert process.stdout
        output = process.stdout.read()
        _pid, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        raise subprocess.CalledProcessError(process.returncode, command, output)
    peak_mb = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    return Usage(time.perf_counter() - start, usage.ru_utime + usage.ru_stime, peak_mb, output)


def run_command(*arguments: object) -> Usage:
    """Measure `noupath ARGUMENTS`, start-up included."""
    entry = "from noupath.cli import main; main()"
    return run_measured([sys.executable, "-c", entry, *map(str, arguments)])


def verdict(value: float, limit: float) -> str:
    return "met" if value <= limit else "MISSED"


def print_table(title: str, headings: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Print Markdown, ready for the docs. A float shows three significant figures."""
    lines = [list(headings), *([_text(cell) for cell in row] for row in rows)]
    widths = [max(3, *map(len, column)) for column in zip(*lines, strict=True)]
    lines.insert(1, ["-" * width for width in widths])
    print(f"\n{title}\n")
    for line in lines:
        print("|", " | ".join(map(str.ljust, line, widths)), "|", flush=True)


def _text(cell: object) -> str:
    if isinstance(cell, float):
        return f"{cell:,.0f}" if abs(cell) >= 100 else f"{cell:.3g}"
    return f"{cell:,}" if type(cell) is int else str(cell)


def _seconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start
