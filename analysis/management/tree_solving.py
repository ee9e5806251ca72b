"""The part of the `fault_tree` command that needs no Django, which is most of its start-up."""

import json
import os
import sys
import threading
import time
from argparse import ArgumentError, ArgumentParser
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from analysis.engines import faulttree
from analysis.engines.errors import ModelError
from analysis.engines.faulttree import METHODS, FaultTree, Limits, read_mef_files
from analysis.workbench.jsonable import strict_json, to_plain

MEASURES = ["probability", "birnbaum", "criticality", "diagnostic", "fussell_vesely", "raw", "rrw"]
GRACE_SECONDS = 5

Options = dict[str, Any]


def run_without_django(arguments: list[str]) -> bool:
    """Solve files. False if the arguments need the whole command, or its help."""
    parser = ArgumentParser(add_help=False, allow_abbrev=False, exit_on_error=False)
    parser.add_argument("files", nargs="*")
    add_solving_arguments(parser)
    try:
        parsed, unknown = parser.parse_known_args(arguments)
    except ArgumentError:
        return False
    if unknown or not (parsed.files and is_file(parsed.files[0])):
        return False
    try:
        text = answer(read_files(parsed.files, parsed.top), vars(parsed), {})
    except ModelError as error:
        sys.exit(f"CommandError: {error}")
    sys.stdout.write(f"{text}\n")
    return True


def add_solving_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("--method", choices=METHODS, default="exact")
    parser.add_argument("--importance", action="store_true", help="rank the basic events")
    parser.add_argument(
        "--cut-sets", type=int, metavar="N", help="count the minimal cut sets, and list N"
    )
    parser.add_argument("--top", metavar="GATE", help="the top, if a file has several")
    parser.add_argument("--max-nodes", type=int, default=Limits.nodes, metavar="N")
    parser.add_argument("--max-seconds", type=float, default=Limits.seconds, metavar="S")
    parser.add_argument("--json", action="store_true")


def is_file(name: str) -> bool:
    return bool(Path(name).suffix) or Path(name).name != name


def read_files(names: list[str], top: str | None) -> FaultTree:
    try:
        return read_mef_files({name: Path(name).read_bytes() for name in names}, top)
    except OSError as error:
        raise ModelError(f"Cannot read {error.filename}: {error.strerror or error}.") from error


def answer(tree: FaultTree, options: Options, basis: dict[str, Any]) -> str:
    """What the command prints. `basis` says what a stored tree rests on."""
    if not (options["max_nodes"] > 0 and options["max_seconds"] > 0):
        raise ModelError("--max-nodes and --max-seconds must be above zero.")
    questions = 1 + options["importance"] + (options["cut_sets"] is not None) + tree.has_deviates()
    with stopped_after(questions * options["max_seconds"]):
        result = _analyse(tree, options, basis)
    if options["json"]:
        return json.dumps(strict_json(result), ensure_ascii=False, indent=2, allow_nan=False)
    return "\n".join(_lines(tree, result))


def _analyse(tree: FaultTree, options: Options, basis: dict[str, Any]) -> dict[str, Any]:
    solver_class = faulttree.Solver  # loads NumPy and oxidd, which is start-up and not analysis
    method, warnings = options["method"], list(basis.get("warnings", []))
    started = time.perf_counter()
    solver = solver_class(tree, limits=Limits(options["max_nodes"], options["max_seconds"]))
    result = {"method": method, "probability": solver.probability(method)}
    if options["cut_sets"] is not None:
        found = solver.cut_sets(options["cut_sets"])
        result |= {
            "cut_set_count": found.count,
            "cut_sets_by_order": found.by_order,
            "cut_sets": found.likeliest,
        }
    if options["importance"]:
        result["events"] = solver.importance(method)
    # The accidents of a tree that follows the register vary too, and only a run redraws them.
    if "accidents" not in basis and tree.has_deviates():
        try:
            top = solver.uncertainty().top
            result |= {"probability_low": top.low, "probability_high": top.high}
        except ModelError as error:
            warnings.append(f"There is no interval. {error}")
    seconds = time.perf_counter() - started
    if method != "exact":
        warnings.append(f"These results are by an approximate method: {method}.")
    if ("cut_sets" in result or method in ("rare-event", "mcub")) and not tree.is_coherent():
        warnings.append("This tree has NOT or XOR gates, so its cut sets overstate the top.")
    return {**to_plain(result), "seconds": seconds, **basis, "warnings": warnings}


def _lines(tree: FaultTree, result: dict[str, Any]) -> Iterator[str]:
    yield f"{tree.label or tree.code}: {result['probability']:.6g} ({result['method']})"
    if "accidents" in result:
        yield (
            f"From {result['accidents']:g} accidents with coded causes, {result['from']} to "
            f"{result['to']}. The value ranks causes; it is not the chance of an accident in "
            "a year."
        )
    if "probability_low" in result:
        yield (
            "That uses the mean of each deviate. With their spread, the 95% interval is "
            f"{result['probability_low']:.3g} to {result['probability_high']:.3g}."
        )
    yield from result["warnings"]
    if "cut_sets" in result:
        yield f"\n{result['cut_set_count']:,} minimal cut sets"
        for cut_set in result["cut_sets"]:
            yield f"{cut_set['probability']:12.4e}  {' '.join(cut_set['events'])}"
    if "events" in result:
        width = max(map(len, ["event", *result["events"]]))
        yield "\n" + "event".ljust(width) + "".join(f"{name:>16}" for name in MEASURES)
        for code, event in result["events"].items():
            cells = ("-" if event[name] is None else f"{event[name]:.5g}" for name in MEASURES)
            yield code.ljust(width) + "".join(f"{cell:>16}" for cell in cells)


@contextmanager
def stopped_after(seconds: float) -> Iterator[None]:
    """The engine looks at the clock between operations, and oxidd cannot be stopped inside one."""

    def stop() -> None:
        sys.stderr.write(f"The tree could not be solved within the limit of {seconds:g} seconds.\n")
        sys.stderr.flush()
        os._exit(1)

    timer = threading.Timer(min(seconds + GRACE_SECONDS, threading.TIMEOUT_MAX), stop)
    timer.start()
    try:
        yield
    finally:
        timer.cancel()
