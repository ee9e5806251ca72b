"""MOCUS (Fussell and Vesely), with its working shown, for trees small enough to follow by eye."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import combinations, islice

from analysis.engines.errors import LimitError, ModelError
from analysis.engines.faulttree.graph import children_first
from analysis.engines.faulttree.model import FaultTree, Gate

Row = tuple[str, ...]


@dataclass(frozen=True)
class MocusStep:
    """The rows after replacing `code`: a gate, a house event or a common-cause group's member.

    `kind` is the gate's kind, "house" or "common-cause".
    """

    code: str
    kind: str
    rows: list[Row]


@dataclass(frozen=True)
class Mocus:
    """`dropped` holds the last step's rows that repeat or contain one of `cut_sets`."""

    steps: list[MocusStep]
    cut_sets: list[Row]
    dropped: list[Row]


def mocus(tree: FaultTree, max_rows: int = 200, max_steps: int = 100) -> Mocus:
    """Replace one gate at a time from the top down: OR adds rows and AND adds columns."""
    if not tree.is_coherent():
        raise ModelError("MOCUS can be shown only for a tree without NOT and XOR gates.")
    rows: list[Row] = [(tree.top,)]
    steps: list[MocusStep] = []
    for code, kind, choices in _replacements(tree):
        rows = list(islice(_replace(rows, code, list(islice(choices, max_rows + 1))), max_rows + 1))
        if len(rows) > max_rows or len(steps) == max_steps:
            raise LimitError(
                f"The tree is too large to show MOCUS, which is limited to {max_steps} steps "
                f"of {max_rows} rows."
            )
        steps.append(MocusStep(code, kind, rows))
    cut_sets: list[Row] = []
    dropped: list[Row] = []
    for row in sorted(rows, key=len):
        covered = any(set(kept) <= set(row) for kept in cut_sets)
        (dropped if covered else cut_sets).append(row)
    return Mocus(steps, cut_sets, dropped)


def _replacements(tree: FaultTree) -> Iterator[tuple[str, str, Iterable[Row]]]:
    gates = {gate.code: gate for gate in tree.gates}
    # Read backwards, this has each gate after all that it feeds, and inputs from left to right.
    for code in children_first([tree.top], {c: gate.inputs[::-1] for c, gate in gates.items()})[
        ::-1
    ]:
        yield code, gates[code].kind, combinations(gates[code].inputs, _needed(gates[code]))
    common: dict[str, list[Row]] = {}
    for group in tree.common_causes:
        for together, members in group.common_events().items():
            for code in members:
                common.setdefault(code, []).append((together,))
    for event in tree.events_in_use():
        if event.kind == "house":
            yield event.code, "house", [()] if event.state else []
        elif event.code in common:
            yield event.code, "common-cause", [(event.code,), *common[event.code]]


def _needed(gate: Gate) -> int:
    return 1 if gate.kind == "or" else gate.minimum or len(gate.inputs)


def _replace(rows: list[Row], code: str, choices: list[Row]) -> Iterator[Row]:
    for row in rows:
        if code not in row:
            yield row
            continue
        at = row.index(code)
        for choice in choices:
            yield tuple(dict.fromkeys((*row[:at], *choice, *row[at + 1 :])))
