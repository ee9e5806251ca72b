"""Build the binary decision diagram of a circuit."""

from oxidd.bcdd import BCDDFunction, BCDDManager

from analysis.engines.faulttree.circuit import Circuit
from analysis.engines.faulttree.diagram import Diagram, Layout
from analysis.engines.faulttree.limits import Budget
from analysis.engines.faulttree.managers import new_manager, to_diagram, with_enough_nodes
from analysis.engines.faulttree.modules import find_modules, group_companions, merge_nested_gates


def top_diagram(circuit: Circuit, top: int, budget: Budget) -> Diagram:
    merge_nested_gates(circuit, top)
    group_companions(circuit, top)
    return _build(circuit, top, [], budget)


def gate_diagram(circuit: Circuit, top: int, budget: Budget) -> tuple[Diagram, dict[int, int]]:
    """A diagram of every gate under the top, and the diagram's node for each gate's literal."""
    gates = circuit.gates_under(top)
    diagram = _build(circuit, top, gates, budget)
    roots = diagram.roots[len(diagram.layout.runs) :]
    return diagram, {2 * gate: root for gate, root in zip(gates, roots, strict=True)}


def _build(circuit: Circuit, top: int, outputs: list[int], budget: Budget) -> Diagram:
    modules = find_modules(circuit, top) - {top >> 1}
    gates = circuit.gates_under(top)
    # A module stands in as whichever polarity is false when nothing has failed, which is what
    # lets its cut sets be substituted into those of the module above.
    at_rest = {0: True}
    sizes: dict[int, int] = {}
    for node in gates:
        inputs = circuit.inputs[node]
        true = sum(at_rest.get(each >> 1, False) ^ (each & 1) for each in inputs)
        at_rest[node] = true >= circuit.minimums.get(node, len(inputs))
        sizes[node] = 1 if node in modules else sum(sizes.get(each >> 1, 1) for each in inputs)
    heads, runs = [top >> 1], []
    order: list[int] = []
    for head in heads:
        start, stack, seen = len(order), [head], {0}
        while stack:
            node = stack.pop()
            if node in seen:
                continue
            seen.add(node)
            if node not in circuit.inputs or (node in modules and node != head):
                order.append(node)
            else:
                children = [each >> 1 for each in circuit.inputs[node]]
                stack.extend(sorted(children, key=lambda child: sizes.get(child, 1))[::-1])
        runs.append(range(start, len(order)))
        heads.extend(node for node in order[start:] if node in modules)
    numbers = {node: circuit.variable_count + number for number, node in enumerate(heads)}
    symbols = [numbers[node] if node in modules else node - 1 for node in order]
    layout = Layout(circuit.variable_count, symbols, runs)

    def attempt(nodes: int) -> Diagram:
        manager = new_manager(BCDDManager, len(order), nodes)
        seen_as = {0: manager.true()}
        for position, node in enumerate(order):
            seen_as[node] = (
                manager.not_var(position) if at_rest.get(node) else manager.var(position)
            )
        built = {}
        for node in gates:
            budget.check_time()
            inputs = [~seen_as[e >> 1] if e & 1 else seen_as[e >> 1] for e in circuit.inputs[node]]
            built[node] = _at_least(circuit.minimums.get(node, len(inputs)), inputs)
            seen_as.setdefault(node, built[node])
        roots = [~seen_as[top >> 1] if top & 1 else seen_as[top >> 1]]
        roots += [~built[node] if at_rest[node] else built[node] for node in heads[1:]]
        return to_diagram(layout, roots + [built[node] for node in outputs])

    return with_enough_nodes(attempt, 1 << 14, budget)


def _at_least(minimum: int, inputs: list[BCDDFunction]) -> BCDDFunction:
    inputs.sort(key=lambda function: function.node_level() or 0, reverse=True)
    manager = inputs[0].manager
    if minimum == len(inputs):
        result = manager.true()
        for function in inputs:
            result &= function
        return result
    reached = [manager.true()] + [manager.false()] * minimum
    for function in inputs:
        for count in range(minimum, 0, -1):
            reached[count] = function.ite(reached[count - 1], reached[count])
    return reached[minimum]
