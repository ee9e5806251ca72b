"""Split a circuit into modules: parts that share nothing with the rest, and are solved apart."""

from collections import Counter, defaultdict

from analysis.engines.faulttree.circuit import Circuit


def merge_nested_gates(circuit: Circuit, top: int) -> None:
    """Absorb each AND that feeds only one other AND."""
    gates = circuit.gates_under(top)
    uses = Counter(literal >> 1 for node in gates for literal in circuit.inputs[node])
    absorbable = {2 * node for node in gates if uses[node] == 1 and node not in circuit.minimums}
    absorbed = set()
    for node in reversed(gates):
        if node in circuit.minimums or node in absorbed:
            continue
        merged, waiting = [], circuit.inputs[node][::-1]
        while waiting:
            literal = waiting.pop()
            if literal in absorbable:
                absorbed.add(literal >> 1)
                waiting.extend(reversed(circuit.inputs[literal >> 1]))
            else:
                merged.append(literal)
        circuit.inputs[node] = list(dict.fromkeys(merged))


def group_companions(circuit: Circuit, top: int) -> None:
    """Put inputs that only ever appear together under a gate of their own."""
    parents: dict[int, list[int]] = defaultdict(list)
    for node in circuit.gates_under(top):
        for literal in circuit.inputs[node]:
            parents[literal].append(node)
    companions = defaultdict(list)
    for literal, nodes in parents.items():
        if (
            len(nodes) > 1
            and literal ^ 1 not in parents
            and circuit.minimums.keys().isdisjoint(nodes)
        ):
            companions[tuple(nodes)].append(literal)
    for gates, literals in companions.items():
        if len(literals) > 1:
            group = circuit.add_gate(literals)
            for node in gates:
                _replace(circuit, node, literals, group)


def find_modules(circuit: Circuit, top: int) -> set[int]:
    """The gates that are modules, by the visit dates of Dutuit and Rauzy (1996).

    Where only some inputs of an AND are independent of the rest, they get a gate of their own.
    """
    first, last, left = _visit_dates(circuit, top)
    spans = {node: (first[node], last[node]) for node in first}
    modules = set()
    for node, exit_date in left.items():
        clusters = _overlapping(circuit.inputs[node], spans)
        private = [each for start, end, each in clusters if first[node] < start and end < exit_date]
        spans[node] = (min(first[node], clusters[0][0]), max(last[node], clusters[-1][1]))
        if len(private) == len(clusters):
            modules.add(node)
        if node in circuit.minimums or len(clusters) == 1:
            continue
        parts = [
            each[0] if len(each) == 1 else _split(circuit, node, each, modules) for each in private
        ]
        if len(parts) > 1 and node not in modules:
            _split(circuit, node, parts, modules)
    return modules


def _visit_dates(
    circuit: Circuit, top: int
) -> tuple[dict[int, int], dict[int, int], dict[int, int]]:
    """When a depth-first walk first meets each node, last meets it, and leaves each gate."""
    first: dict[int, int] = {}
    last: dict[int, int] = {}
    left: dict[int, int] = {}
    stack, date = [top >> 1], 0
    while stack:
        node = stack.pop()
        date += 1
        if node < 0:
            last[~node] = left[~node] = date
            continue
        last[node] = date
        if first.setdefault(node, date) == date and node in circuit.inputs:
            stack.append(~node)
            stack.extend(literal >> 1 for literal in circuit.inputs[node])
    return first, last, left


def _overlapping(
    literals: list[int], spans: dict[int, tuple[int, int]]
) -> list[tuple[int, int, list[int]]]:
    """Clusters of inputs whose dates overlap, which they do if they share anything."""
    clusters: list[tuple[int, int, list[int]]] = []
    for (start, end), literal in sorted((spans[literal >> 1], literal) for literal in literals):
        if clusters and start <= clusters[-1][1]:
            earliest, latest, members = clusters.pop()
            members.append(literal)
            clusters.append((earliest, max(latest, end), members))
        else:
            clusters.append((start, end, [literal]))
    return clusters


def _split(circuit: Circuit, node: int, literals: list[int], modules: set[int]) -> int:
    chosen = set(literals)
    module = circuit.add_gate([literal for literal in circuit.inputs[node] if literal in chosen])
    _replace(circuit, node, literals, module)
    modules.add(module >> 1)
    return module


def _replace(circuit: Circuit, node: int, literals: list[int], by: int) -> None:
    old = set(literals)
    inputs = (by if literal in old else literal for literal in circuit.inputs[node])
    circuit.inputs[node] = list(dict.fromkeys(inputs))
