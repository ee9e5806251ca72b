"""Build the binary decision diagram of a circuit, in the best of several variable orders."""

from collections.abc import Iterator
from contextlib import suppress
from functools import reduce
from operator import and_
from random import Random

from oxidd.bcdd import BCDDFunction, BCDDManager
from oxidd.util import DDMemoryError

from analysis.engines.faulttree.circuit import TRUE, Circuit
from analysis.engines.faulttree.diagram import Diagram, Layout
from analysis.engines.faulttree.limits import Budget
from analysis.engines.faulttree.managers import new_manager, to_diagram
from analysis.engines.faulttree.modules import find_modules, group_companions, merge_nested_gates
from analysis.engines.faulttree.ordering import HEURISTICS, Heuristic, Module

_FIRST_TRY_NODES = 1 << 14  # most trees need no more, in any order
_MINIATURE_SHARES = (0.55, 0.7, 0.8)  # of the leaves; a larger one follows each failed try
_FULL_TO_MINIATURE = 48  # a guess at the ratio of their nodes, to size the next try
_GROWTH = 12


def top_diagram(circuit: Circuit, top: int, budget: Budget) -> Diagram:
    merge_nested_gates(circuit, top)
    group_companions(circuit, top)
    return _Builder(circuit, top, [], budget).run()


def gate_diagram(circuit: Circuit, top: int, budget: Budget) -> tuple[Diagram, dict[int, int]]:
    """A diagram of every gate under the top, and the diagram's node for each gate's literal."""
    gates = circuit.gates_under(top)
    diagram = _Builder(circuit, top, gates, budget).run()
    roots = diagram.roots[len(diagram.layout.runs) :]
    return diagram, {2 * gate: root for gate, root in zip(gates, roots, strict=True)}


class _Builder:
    """Finds a variable order by rehearsal, then builds the diagram with it.

    Nearly all the nodes are made in the last few gates, so how well an order starts says little.
    Each order is instead tried on a miniature: the whole tree, with only a share of its leaves.
    """

    def __init__(self, circuit: Circuit, top: int, outputs: list[int], budget: Budget) -> None:
        self.circuit, self.top, self.outputs, self.budget = circuit, top, outputs, budget
        heads = find_modules(circuit, top)
        self.gates = circuit.gates_under(top)
        self.modules = _modules(circuit, self.gates, heads, budget)
        self.at_rest = _values_at_rest(circuit, self.gates)

    def run(self) -> Diagram:
        for heuristic, nodes in self._tries():
            with suppress(DDMemoryError):
                return self._build(heuristic, nodes)
        raise self.budget.out_of_nodes()

    def _tries(self) -> Iterator[tuple[Heuristic, int]]:
        """Each order to try, with the nodes it may have. oxidd cannot enlarge a full manager."""
        limit, ranked = self.budget.limits.nodes, HEURISTICS
        nodes = _FIRST_TRY_NODES + 4 * (len(self.gates) + self.circuit.variable_count)
        yield ranked[0], min(nodes, limit)
        for share in _MINIATURE_SHARES:
            failed = ranked[0]
            ranked, needed = self._rehearse(ranked, share, min(3 * nodes, limit // 8))
            more = max(_GROWTH * nodes, _FULL_TO_MINIATURE * needed)
            if 4 * more > limit:
                # A miniature can mislead, and a second opinion costs little beside the last try.
                yield next(each for each in ranked if each is not failed), min(nodes, limit)
                break
            nodes = more
            yield ranked[0], nodes
        yield ranked[0], limit

    def _rehearse(
        self, heuristics: list[Heuristic], share: float, nodes: int
    ) -> tuple[list[Heuristic], int]:
        """The heuristics from best to worst on a miniature, and the nodes that the best took."""
        lots = Random(0)
        leaves = (leaf for module in self.modules.values() for leaf in module.leaves)
        kept = {leaf for leaf in leaves if lots.random() < share}
        scores = {}
        for heuristic in heuristics:
            sample = [leaf for order in self._orders(heuristic) for leaf in order if leaf in kept]
            manager = new_manager(BCDDManager, len(sample), nodes)
            built: dict[int, BCDDFunction] = {}
            with suppress(DDMemoryError):
                self._build_gates(self._variables(manager, sample), built)
            scores[heuristic] = (-len(built), manager.num_inner_nodes())
            nodes = min(nodes, manager.num_inner_nodes())  # a loser need not finish
        return sorted(heuristics, key=scores.__getitem__), nodes

    def _orders(self, heuristic: Heuristic) -> list[list[int]]:
        orders = [module.order_by(heuristic) for module in self.modules.values()]
        return orders or [[self.top >> 1] if self.top >> 1 else []]

    def _build(self, heuristic: Heuristic, nodes: int) -> Diagram:
        orders = self._orders(heuristic)
        leaves = [leaf for order in orders for leaf in order]
        manager = new_manager(BCDDManager, len(leaves), nodes)
        seen_as = {TRUE: manager.true(), **self._variables(manager, leaves)}
        built: dict[int, BCDDFunction] = {}
        self._build_gates(seen_as, built)
        top = self.top >> 1
        roots = [_signed(built[top] if top in built else seen_as[top], self.top & 1)]
        roots += [_signed(built[head], self.at_rest[head]) for head in list(self.modules)[1:]]
        roots += [built[gate] for gate in self.outputs]
        return to_diagram(self._layout(orders), roots)

    def _variables(self, manager: BCDDManager, leaves: list[int]) -> dict[int, BCDDFunction]:
        # A module stands in as whichever polarity is false when nothing has failed, which is what
        # lets its cut sets be substituted into those of the module above.
        return {
            leaf: _signed(manager.var(position), self.at_rest.get(leaf, False))
            for position, leaf in enumerate(leaves)
        }

    def _build_gates(
        self, seen_as: dict[int, BCDDFunction], built: dict[int, BCDDFunction]
    ) -> None:
        """Add each gate to `built`. In a miniature a gate makes do with the inputs it has left."""
        for gate in self.gates:
            self.budget.check_time()
            literals = [each for each in self.circuit.inputs[gate] if each >> 1 in seen_as]
            if inputs := [_signed(seen_as[each >> 1], each & 1) for each in literals]:
                built[gate] = _at_least(self.circuit.minimums.get(gate, len(inputs)), inputs)
                if gate not in self.modules:
                    seen_as[gate] = built[gate]

    def _layout(self, orders: list[list[int]]) -> Layout:
        count = self.circuit.variable_count
        numbers = {head: count + number for number, head in enumerate(self.modules)}
        symbols: list[int] = []
        runs = []
        for order in orders:
            runs.append(range(len(symbols), len(symbols) + len(order)))
            symbols += [numbers.get(leaf, leaf - 1) for leaf in order]
        return Layout(count, symbols, runs)


def _modules(
    circuit: Circuit, gates: list[int], heads: set[int], budget: Budget
) -> dict[int, Module]:
    """Each module by its head, the top first and each before those under it."""
    owners: dict[int, int] = {}
    for gate in reversed(gates):
        if gate in heads:
            owners[gate] = gate
        for literal in circuit.inputs[gate]:
            owners[literal >> 1] = owners[gate]
    members: dict[int, dict[int, list[int]]] = {
        gate: {} for gate in reversed(gates) if gate in heads
    }
    for gate in gates:
        members[owners[gate]][gate] = [literal >> 1 for literal in circuit.inputs[gate]]
    return {head: Module(children, budget) for head, children in members.items()}


def _values_at_rest(circuit: Circuit, gates: list[int]) -> dict[int, bool]:
    """Each gate's value when no variable is true."""
    values: dict[int, bool] = {}
    for gate in gates:
        inputs = circuit.inputs[gate]
        true = sum(values.get(each >> 1, False) ^ (each & 1) for each in inputs)
        values[gate] = true >= circuit.minimums.get(gate, len(inputs))
    return values


def _signed(function: BCDDFunction, negated: int) -> BCDDFunction:
    return ~function if negated else function


def _at_least(minimum: int, inputs: list[BCDDFunction]) -> BCDDFunction:
    # Taken from the bottom of the order up, each input only adds nodes on top of the rest.
    inputs.sort(key=lambda function: function.node_level() or 0, reverse=True)
    if minimum >= len(inputs):
        return reduce(and_, inputs)
    manager = inputs[0].manager
    reached = [manager.true()] + [manager.false()] * minimum
    for function in inputs:
        for count in range(minimum, 0, -1):
            reached[count] = function.ite(reached[count - 1], reached[count])
    return reached[minimum]
