"""The boundary with oxidd: making its managers, and turning its diagrams into arrays."""

import os
import tempfile
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, TypeVar

import numpy as np
from oxidd.bcdd import BCDDFunction, BCDDManager
from oxidd.util import DDMemoryError
from oxidd.zbdd import ZBDDFunction, ZBDDManager

from analysis.engines.faulttree.diagram import Diagram, Indices, Layout, Level
from analysis.engines.faulttree.limits import Budget

# Left alone, oxidd reserves 1 GB of address space for each manager's stack.
os.environ.setdefault("OXIDD_STACK_SIZE", str(16 << 20))

Manager = TypeVar("Manager", BCDDManager, ZBDDManager)
Result = TypeVar("Result")


def new_manager(kind: type[Manager], variable_count: int, nodes: int) -> Manager:
    # oxidd collects garbage on another thread when 95% full. The slack keeps that, and its
    # timing, away from the counts that rehearsals compare.
    capacity = nodes + nodes // 8 + 2 * variable_count + 2
    # With a cache much smaller than the diagram, one operation can take exponential time.
    manager = kind(capacity, max(nodes // 3, 4096), 1)
    manager.add_vars(variable_count)
    return manager


def with_enough_nodes(attempt: Callable[[int], Result], nodes: int, budget: Budget) -> Result:
    """Try with more nodes each time: a large manager is slow to make, and most trees are small."""
    while True:
        try:
            return attempt(min(nodes, budget.limits.nodes))
        except DDMemoryError:
            if nodes >= budget.limits.nodes:
                raise budget.out_of_nodes() from None
        nodes *= 8


def to_diagram(layout: Layout, roots: Sequence[BCDDFunction] | Sequence[ZBDDFunction]) -> Diagram:
    of_sets = isinstance(roots[0], ZBDDFunction)
    header, terminals, table = _export(roots)
    # Exported nodes are numbered from 1, terminals first; a minus sign is a complement edge.
    edges = np.array(header[".rootids"], np.intp), table[:, 2], table[:, 3]
    if of_sets:
        renumbered = np.arange(-len(terminals) + 1, len(table) + 2)
        renumbered[1 : len(terminals) + 1] = [name == "B" for name in terminals]
        root_nodes, high, low = (renumbered[each] for each in edges)
        padding = np.zeros(len(table) % 2, np.intp)  # variables' cells start at an even number
        high, low = (np.concatenate([[0, 0], each, padding]) for each in (high, low))
    else:
        root_nodes, high, low = (2 * np.abs(each) - 2 + (each > 0) for each in edges)
        high, low = _with_complements(high), _with_complements(low)
    bounds = [0, *(np.flatnonzero(np.diff(table[:, 1])) + 1).tolist(), len(table)]
    step = 1 if of_sets else 2
    levels = []
    for index, position in enumerate(map(int, reversed(header[".ids"]))):
        module = layout.module_at(position)
        cell = len(high) + 2 * layout.symbols[position] + 1
        nodes = slice(2 + step * bounds[index], 2 + step * bounds[index + 1])
        levels.append(Level(position, nodes, cell if module is None else int(root_nodes[module])))
    return Diagram(layout, high, low, levels, root_nodes.tolist(), of_sets)


def _with_complements(children: Indices) -> Indices:
    both = np.zeros(2 * len(children) + 2, np.intp)
    both[3::2], both[2::2] = children, children ^ 1
    return both


def _export(roots: Sequence[Any]) -> tuple[dict[str, list[str]], list[str], Indices]:
    """A DDDMP file is the only way to get all the nodes without a Python call for each."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "diagram")
        roots[0].manager.export_dddmp(path, roots, ascii=True)
        with path.open("rb") as file:
            header = {}
            while (words := file.readline().decode().split()) != [".nodes"]:
                header[words[0]] = words[1:]
            body = file.read().removesuffix(b".end\n")
    terminals = []
    while len(words := body[:16].decode().split()) > 1 and words[1].isalpha():
        terminals.append(words[1])
        body = body[body.index(b"\n") + 1 :]
    return header, terminals, np.fromstring(body, np.intp, sep=" ").reshape(-1, 4)
