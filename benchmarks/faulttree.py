"""The fault-tree engine beside SCRAM, on the Aralia models and one core. Needs Linux and `scram`.

    python -m benchmarks.faulttree [--models FOLDER] [--busy] [--before CHECKOUT] [NAME ...]

Each side runs as its own command, and its analysis time is the one that it reports. Every value
is checked against SCRAM's and against the expected ones; a wrong value fails the benchmark.
"""

import argparse
import csv
import json
import math
import os
import shutil
import signal
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple
from xml.etree import ElementTree

from analysis.engines.faulttree import Solver, read_mef
from benchmarks.measuring import Usage, print_table, run_command, run_measured, verdict

ROOT = Path(__file__).parents[1]
EXPECTED = ROOT / "tests/analysis/engines/faulttree/expected/aralia.csv"
PEER_SECONDS = 20  # of processor time
SMALL_TREE = """<opsa-mef><define-fault-tree name="small">
<define-gate name="T"><or><basic-event name="A"/><basic-event name="B"/></or></define-gate>
<define-basic-event name="A"><float value="0.1"/></define-basic-event>
<define-basic-event name="B"><float value="0.2"/></define-basic-event>
</define-fault-tree></opsa-mef>"""


@dataclass(frozen=True)
class Answer:
    probability: float
    analysis_seconds: float
    process_seconds: float
    peak_mb: float


class Count(NamedTuple):
    cut_sets: int
    seconds: float


@dataclass(frozen=True)
class Result:
    """An answer is None where its side gave up, or was not asked."""

    name: str
    peer: Answer | None
    ours: Answer | None
    counted: Count | None


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help="only these models")
    parser.add_argument("--models", type=Path, default=ROOT.parent / "shared/samples/aralia")
    parser.add_argument(
        "--busy", action="store_true", help="scale times by the share of a core that each run got"
    )
    parser.add_argument(
        "--before", type=Path, metavar="CHECKOUT", help="also time the start-up of another release"
    )
    options = parser.parse_args()
    files = sorted(options.models.glob("*.xml"))
    files = [file for file in files if file.stem in options.names or not options.names]
    if not (files and shutil.which("scram")):
        sys.exit(f"This needs the program scram, and Open-PSA files in {options.models}.")
    os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})
    results = [measure(file, options.busy) for file in files]
    print_models(results)
    print_targets(results)
    print_start_up(options.before)
    if wrong := wrong_values(results):
        sys.exit(f"Wrong or missing values: {', '.join(wrong)}.")
    print("\nEvery probability and count agrees with SCRAM's and with the expected values.")


def measure(file: Path, busy: bool) -> Result:
    print(file.stem, file=sys.stderr)
    peer, ours = run_scram(file, busy), run_noupath(file, busy)
    return Result(file.stem, peer, ours, count_cut_sets(file) if ours else None)


def count_cut_sets(file: Path) -> Count | None:
    """From the tree to the count, in processor time. Only a coherent tree's is compared."""
    if not (tree := read_mef(file.read_bytes())).is_coherent():
        return None
    started = time.process_time()
    return Count(Solver(tree).cut_sets(0).count, time.process_time() - started)


def run_scram(file: Path, busy: bool) -> Answer | None:
    """Its fastest exact run: `-l 1` spares it all cut sets but the single ones."""
    with tempfile.NamedTemporaryFile(suffix=".xml") as report:
        command = ["scram", "--bdd", "--probability", "true", "-l", "1", str(file)]
        try:
            usage = run_measured(["prlimit", f"--cpu={PEER_SECONDS}", *command, "-o", report.name])
        except subprocess.CalledProcessError as error:
            is_stopped = error.returncode == -signal.SIGKILL
            fate = f"was stopped after {PEER_SECONDS} s" if is_stopped else "refused the file"
            print(f"{file.stem}: SCRAM {fate}.")
            return None
        root = ElementTree.parse(report.name)
    seconds = sum(float(part.text or "") for part in root.iterfind(".//calculation-time/*"))
    probability = float(root.findall(".//sum-of-products")[0].attrib["probability"])
    return _answer(probability, seconds, usage, busy)


def run_noupath(file: Path, busy: bool) -> Answer | None:
    flags = ["--max-seconds", 3600] if busy else []
    started = time.perf_counter()
    try:
        usage = run_command("fault_tree", file, "--json", *flags)
    except subprocess.CalledProcessError as error:
        if error.returncode != 1:
            raise
        print(f"{file.stem}: Noupath refused it after {time.perf_counter() - started:.0f} s.")
        return None
    found = json.loads(usage.output)
    return _answer(found["probability"], found["seconds"], usage, busy)


def _answer(probability: float, seconds: float, usage: Usage, busy: bool) -> Answer:
    share = usage.cpu_seconds / usage.seconds if busy else 1
    return Answer(probability, seconds * share, usage.seconds * share, usage.peak_mb)


def print_models(results: list[Result]) -> None:
    def row(result: Result) -> list[object]:
        peer, ours, counted = result.peer, result.ours, result.counted
        return [
            result.name,
            f"{ours.probability:.6g}" if ours else "refused",
            peer.analysis_seconds if peer else "none",
            ours.analysis_seconds if ours else "",
            peer.process_seconds if peer else "",
            ours.process_seconds if ours else "",
            *(counted or ["", ""]),
        ]

    headings = ["Model", "Probability", "SCRAM", "Noupath", "SCRAM process", "Noupath process"]
    headings += ["Cut sets", "Counted in"]
    print_table("Seconds of analysis, and of the whole process", headings, map(row, results))


def print_targets(results: list[Result]) -> None:
    pairs = [(r.peer, r.ours) for r in results if r.peer and r.ours]
    targets = []
    if pairs:
        theirs, ours = (sum(a.analysis_seconds for a in side) for side in zip(*pairs, strict=True))
        gains = [their.analysis_seconds - our.analysis_seconds for their, our in pairs]
        whole = [sum(a.process_seconds for a in side) for side in zip(*pairs, strict=True)]
        print(
            f"\nBoth finish {len(pairs)} models. Analysis: SCRAM {theirs:.2f} s, Noupath "
            f"{ours:.2f} s, or {ours / theirs:.2f} of it. We win on {sum(g > 0 for g in gains)}. "
            f"Whole processes: SCRAM {whole[0]:.1f} s, Noupath {whole[1]:.1f} s."
        )
        their_best, our_best = pairs[gains.index(max(gains))]
        if len(pairs) > 1:  # our best model is the one that saves the most seconds
            name = next(result.name for result in results if result.ours is our_best)
            ratio = (ours - our_best.analysis_seconds) / (theirs - their_best.analysis_seconds)
            targets.append((f"Our analysis time over SCRAM's, without {name}", ratio, 0.5))
    for result in results:
        if result.ours and not result.peer:
            targets.append((f"{result.name}, seconds", result.ours.analysis_seconds, 20))
            targets.append((f"{result.name}, peak MB", result.ours.peak_mb, 2048))
    if counts := [result.counted.seconds for result in results if result.counted]:
        targets.append(("Slowest count of cut sets, seconds", max(counts), 3))
    rows = [(name, value, limit, verdict(value, limit)) for name, value, limit in targets]
    print_table("Targets", ["Measure", "Value", "At most", ""], rows)


def print_start_up(before: Path | None) -> None:
    """Whole processes on a tree of two events: the least processor time of several turns."""
    with tempfile.TemporaryDirectory() as folder:
        (file := Path(folder, "small.xml")).write_text(SMALL_TREE)
        commands = {"SCRAM": ["scram", "--bdd", "--probability", "true", str(file)]}
        for name, checkout in {"Noupath": ROOT, "Before": before}.items():
            if checkout:
                manage = [sys.executable, str(checkout / "manage.py"), "fault_tree", str(file)]
                commands[name] = ["env", f"NOUPATH_HOME={folder}", *manage]
        turns = [[run_measured(each).cpu_seconds for each in commands.values()] for _ in range(7)]
    least = dict(zip(commands, map(min, zip(*turns, strict=True)), strict=True))
    rows = [(name, seconds, least["Noupath"] / seconds) for name, seconds in least.items()]
    print_table("Start-up", ["Program", "Processor seconds", "Noupath's over it"], rows)


def wrong_values(results: list[Result]) -> list[str]:
    with EXPECTED.open(encoding="utf-8") as file:
        expected = {row["model"]: row for row in csv.DictReader(file)}
    wrong = []
    for result in results:
        known = expected.get(result.name, {})
        values = [result.peer and result.peer.probability, known.get("probability")]
        ours = result.ours.probability if result.ours else math.nan
        if not all(math.isclose(ours, float(value), rel_tol=1e-5) for value in values if value):
            wrong.append(f"the probability of {result.name}")
        count = known.get("minimal_cut_sets")
        if count and not (result.counted and result.counted.cut_sets == int(count)):
            wrong.append(f"the cut sets of {result.name}")
    return wrong


if __name__ == "__main__":
    main()
