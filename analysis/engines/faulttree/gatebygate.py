"""The hand method: work up the tree as if no event fed more than one gate."""

import numpy as np

from analysis.engines.faulttree.model import FaultTree, Gate
from analysis.engines.faulttree.variables import Floats, Variables


def gate_by_gate(tree: FaultTree, variables: Variables, table: Floats) -> dict[str, Floats]:
    """The value of every event and gate in use, for each column of samples."""
    values = {code: _any_of(table[rows]) for code, rows in variables.rows_by_event().items()}
    for event in tree.events:
        if event.kind == "house":
            values[event.code] = np.full(table.shape[1], float(bool(event.state)))
    for gate in tree.gates_in_use():
        values[gate.code] = _combine(gate, np.array([values[code] for code in gate.inputs]))
    return values


def _combine(gate: Gate, inputs: Floats) -> Floats:
    result: Floats
    match gate.kind:
        case "and" | "transfer":
            result = inputs.prod(axis=0)
        case "or":
            result = _any_of(inputs)
        case "not":
            result = 1 - inputs[0]
        case "xor":
            result = inputs[0] * (1 - inputs[1]) + inputs[1] * (1 - inputs[0])
        case "atleast":
            reached = np.zeros((1 + (gate.minimum or 0), inputs.shape[1]))
            reached[0] = 1
            for row in inputs:
                reached[1:] = row * reached[:-1] + (1 - row) * reached[1:]
            result = reached[-1]
    return result


def _any_of(inputs: Floats) -> Floats:
    total: Floats = inputs[0]
    for row in inputs[1:]:
        total = total + row * (1 - total)  # unlike 1 - prod(1 - p), this keeps tiny values
    return total
