"""A tree reduced to one kind of gate, "at least k of these", with negation on the edges.

A literal is twice a node's number, plus one if it is negated. Node 0 is the constant true, the
next nodes are the variables, and gates follow. OR is a negated AND of negated inputs, so each
rewriting rule is needed for AND alone.
"""

from collections.abc import Iterable

from analysis.engines.faulttree.graph import children_first
from analysis.engines.faulttree.model import FaultTree, Gate
from analysis.engines.faulttree.variables import Variables

TRUE, FALSE = 0, 1


class Circuit:
    def __init__(self, tree: FaultTree, variables: Variables) -> None:
        self.variable_count = len(variables.codes)
        self.inputs: dict[int, list[int]] = {}  # by gate node
        self.minimums: dict[int, int] = {}  # only of the gates that are not AND
        self._known: dict[tuple[int, frozenset[int]], int] = {}
        self.literals = {
            e.code: TRUE if e.state else FALSE for e in tree.events if e.kind == "house"
        }
        for code, rows in variables.rows_by_event().items():
            self.literals[code] = self.any_of(2 * (row + 1) for row in rows)
        for gate in tree.gates_in_use():
            self.literals[gate.code] = self._translate(gate)

    def _translate(self, gate: Gate) -> int:
        inputs = [self.literals[code] for code in gate.inputs]
        match gate.kind:
            case "and" | "transfer":
                return self.all_of(inputs)
            case "or":
                return self.any_of(inputs)
            case "not":
                return inputs[0] ^ 1
            case "xor":
                return self.all_of([self.any_of(inputs), self.all_of(inputs) ^ 1])
            case "atleast":
                return self.at_least(gate.minimum or 0, inputs)

    def all_of(self, literals: Iterable[int]) -> int:
        inputs = dict.fromkeys(literals)
        inputs.pop(TRUE, None)
        if FALSE in inputs or any(literal ^ 1 in inputs for literal in inputs):
            return FALSE
        if len(inputs) < 2:
            return next(iter(inputs), TRUE)
        key = (len(inputs), frozenset(inputs))
        if key not in self._known:
            self._known[key] = self.add_gate(list(inputs))
        return self._known[key]

    def any_of(self, literals: Iterable[int]) -> int:
        return self.all_of(literal ^ 1 for literal in literals) ^ 1

    def at_least(self, minimum: int, literals: list[int]) -> int:
        minimum -= literals.count(TRUE)
        inputs = [literal for literal in literals if literal > FALSE]
        if not 0 < minimum <= len(inputs):
            return TRUE if minimum <= 0 else FALSE
        if minimum == 1:
            return self.any_of(inputs)
        if minimum == len(inputs):
            return self.all_of(inputs)
        literal = self.add_gate(inputs)
        self.minimums[literal >> 1] = minimum
        return literal

    def add_gate(self, inputs: list[int]) -> int:
        node = 1 + self.variable_count + len(self.inputs)
        self.inputs[node] = inputs
        return 2 * node

    def gates_under(self, literal: int) -> list[int]:
        """The gate nodes that a literal reaches, each after its inputs."""
        children = {node: [each >> 1 for each in inputs] for node, inputs in self.inputs.items()}
        return children_first([literal >> 1], children)
