"""The four ways to the top's probability, over diagrams that are built once and when needed."""

from functools import cached_property

import numpy as np

from analysis.engines.errors import ModelError
from analysis.engines.faulttree import bdd, cutsets, zbdd
from analysis.engines.faulttree.circuit import Circuit
from analysis.engines.faulttree.diagram import Diagram
from analysis.engines.faulttree.gatebygate import gate_by_gate
from analysis.engines.faulttree.limits import Budget
from analysis.engines.faulttree.model import FaultTree
from analysis.engines.faulttree.results import METHODS, Method
from analysis.engines.faulttree.variables import Floats, Variables


class Evaluator:
    def __init__(self, tree: FaultTree, variables: Variables, budget: Budget) -> None:
        self.tree, self.variables, self.budget = tree, variables, budget

    @cached_property
    def bdd(self) -> Diagram:
        circuit = Circuit(self.tree, self.variables)
        return bdd.top_diagram(circuit, circuit.literals[self.tree.top], self.budget)

    @cached_property
    def hull(self) -> Diagram:
        """The BDD of "some minimal cut set occurs", which in a coherent tree is the top itself."""
        return self.bdd if self.tree.is_coherent() else zbdd.monotone_hull(self.bdd, self.budget)

    @cached_property
    def cut_sets(self) -> Diagram:
        return zbdd.minimal_sets(self.hull, self.budget)

    def tops(self, table: Floats, method: Method) -> Floats:
        """The top for each column of a table of variables by samples."""
        return np.minimum(self._uncapped(table, method), 1)

    def _uncapped(self, table: Floats, method: Method) -> Floats:
        if method == "exact":
            return self.bdd.evaluate(table, self.budget)
        if method == "rare-event":
            return self.cut_sets.evaluate(table, self.budget)
        if method == "mcub":
            return cutsets.upper_bound(self.cut_sets, table, self.budget)
        if method == "gate-by-gate":
            return gate_by_gate(self.tree, self.variables, table)[self.tree.top]
        raise ModelError(f"There is no method {method}; choose from {', '.join(METHODS)}.")

    def top(self, method: Method) -> float:
        return min(self.uncapped_top(method), 1.0)

    def uncapped_top(self, method: Method) -> float:
        """Importance is defined on the rare-event sum itself, which may pass 1."""
        return float(self._uncapped(self.variables.nominal[:, None], method)[0])

    def tops_with_each_at(self, values: Floats, method: Method) -> Floats:
        """The uncapped top as each variable in turn takes its entry of `values`."""
        nominal = self.variables.nominal
        tops, redo = np.empty(len(nominal)), np.arange(len(nominal))
        if method == "exact":
            # The top is linear in each variable. Only where the step cancels nearly all of it
            # are digits lost, and a true zero must be told from rounding for RRW to be infinite.
            top = self.top(method)
            tops = top + (values - nominal) * self.birnbaum
            redo = np.flatnonzero(tops < 1e-4 * top)
        for rows in np.array_split(redo, len(redo) // 256 + 1):
            table = np.repeat(nominal[:, None], len(rows), axis=1)
            table[rows, np.arange(len(rows))] = values[rows]
            tops[rows] = self._uncapped(table, method)
        return tops

    @cached_property
    def birnbaum(self) -> Floats:
        return self.bdd.gradient(self.variables.nominal)

    def gates(self, method: Method) -> dict[str, float]:
        codes = [gate.code for gate in self.tree.gates_in_use()]
        if method == "exact":
            return self._exact_gates(codes)
        if method == "gate-by-gate":
            values = gate_by_gate(self.tree, self.variables, self.variables.nominal[:, None])
            return {code: float(values[code][0]) for code in codes}
        subtrees = (self.tree.model_copy(update={"top": code}) for code in codes)
        return {
            each.top: Evaluator(each, self.variables, self.budget).top(method) for each in subtrees
        }

    def _exact_gates(self, codes: list[str]) -> dict[str, float]:
        circuit = Circuit(self.tree, self.variables)
        values: dict[int, float] = {}
        # The top's diagram covers every gate but those that a house event has switched off.
        for literal in (circuit.literals[code] for code in reversed(codes)):
            if literal not in values:
                diagram, nodes = bdd.gate_diagram(circuit, literal, self.budget)
                cells = diagram.cells(self.variables.nominal)
                for each, node in {literal: diagram.roots[0], **nodes}.items():
                    values[each], values[each ^ 1] = cells.item(node), cells.item(node ^ 1)
        return {code: values[circuit.literals[code]] for code in codes}
