import os
import sys
import threading
import time
from argparse import ArgumentParser
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from django.core.management.base import CommandError

from accidents.management.selecting import add_selection_arguments, selection_from
from analysis.engines import faulttree
from analysis.engines.errors import ModelError
from analysis.engines.faulttree import METHODS, FaultTree, Limits, read_mef
from analysis.kinds.fault_tree.tracing import option_warnings, source_warnings
from analysis.trees import load_tree
from analysis.workbench.jsonable import strict_json, to_plain
from noupath.commands import NoupathCommand
from noupath.installation import set_up

MEASURES = ["probability", "birnbaum", "criticality", "diagnostic", "fussell_vesely", "raw", "rrw"]
GRACE_SECONDS = 5


class Command(NoupathCommand):
    help = "Solve a stored fault tree, or one in an Open-PSA file."
    needs_database = False  # a file needs none

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("tree", help="collision, grounding, another stored tree, or F.xml")
        parser.add_argument("--method", choices=METHODS, default="exact")
        parser.add_argument("--importance", action="store_true", help="rank the basic events")
        parser.add_argument(
            "--cut-sets", type=int, metavar="N", help="count the minimal cut sets, and list N"
        )
        parser.add_argument("--top", metavar="GATE", help="the top, if a file has several")
        add_selection_arguments(parser)
        parser.add_argument(
            "--no-published",
            action="store_true",
            help="count the collisions of 1981-2018 from their rows, not the published totals",
        )
        parser.add_argument("--max-nodes", type=int, default=Limits.nodes, metavar="N")
        parser.add_argument("--max-seconds", type=float, default=Limits.seconds, metavar="S")
        parser.add_argument("--json", action="store_true")

    def handle(self, *args: Any, **options: Any) -> None:
        if not (options["max_nodes"] > 0 and options["max_seconds"] > 0):
            raise CommandError("--max-nodes and --max-seconds must be above zero.")
        name = options["tree"]
        try:
            is_file = Path(name).suffix or Path(name).name != name
            tree, basis = _from_file(options) if is_file else _from_register(options)
            questions = 1 + options["importance"] + (options["cut_sets"] is not None)
            with _stopped_after(questions * options["max_seconds"]):
                result = _analyse(tree, options) | basis
        except ModelError as error:
            raise CommandError(str(error)) from error
        if options["json"]:
            self.print_json(strict_json(result))
        else:
            self._print(tree, result)

    def _print(self, tree: FaultTree, result: dict[str, Any]) -> None:
        write = self.stdout.write
        write(f"{tree.label or tree.code}: {result['probability']:.6g} ({result['method']})")
        if "accidents" in result:
            write(
                f"From {result['accidents']:g} accidents with coded causes, {result['from']} to "
                f"{result['to']}. The value ranks causes; it is not the chance of an accident in "
                "a year."
            )
        for warning in result.get("warnings", []):
            write(warning)
        if "cut_sets" in result:
            write(f"\n{result['cut_set_count']:,} minimal cut sets")
            for cut_set in result["cut_sets"]:
                write(f"{cut_set['probability']:12.4e}  {' '.join(cut_set['events'])}")
        if "events" in result:
            width = max(map(len, ["event", *result["events"]]))
            write("\n" + "event".ljust(width) + "".join(f"{name:>16}" for name in MEASURES))
            for code, event in result["events"].items():
                cells = ("-" if event[name] is None else f"{event[name]:.5g}" for name in MEASURES)
                write(code.ljust(width) + "".join(f"{cell:>16}" for cell in cells))


def _from_file(options: dict[str, Any]) -> tuple[FaultTree, dict[str, Any]]:
    if selection_from(options).to_query() or options["no_published"]:
        raise CommandError("A file holds its own probabilities, so accidents cannot be selected.")
    path = Path(options["tree"])
    try:
        return read_mef(path.read_bytes(), options["top"]), {}
    except OSError as error:
        raise CommandError(f"Cannot read {path}: {error.strerror or error}.") from error


def _from_register(options: dict[str, Any]) -> tuple[FaultTree, dict[str, Any]]:
    if options["top"]:
        raise CommandError("--top is for files; a stored tree names its own top.")
    set_up()
    selection = selection_from(options)
    is_narrowed = bool(selection.to_query())
    stored = load_tree(
        options["tree"],
        selection if is_narrowed else None,
        use_published=not options["no_published"],
    )
    warnings = [note.text for note in option_warnings(stored.options)]
    if not (evidence := stored.evidence):
        if is_narrowed:
            raise CommandError("The tree is not bound to the register, so it selects no accidents.")
        return stored.tree, {"warnings": warnings}
    return stored.tree, {
        "accidents": round(evidence.total_weight, 9),
        "from": evidence.selection.first_year,
        "to": evidence.selection.last_year,
        "warnings": [note.text for note in source_warnings(evidence)] + warnings,
    }


@contextmanager
def _stopped_after(seconds: float) -> Iterator[None]:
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


def _analyse(tree: FaultTree, options: dict[str, Any]) -> dict[str, Any]:
    solver_class = faulttree.Solver  # loads NumPy and oxidd, which is start-up and not analysis
    method = options["method"]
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
    seconds = time.perf_counter() - started
    return {**to_plain(result), "seconds": seconds}
