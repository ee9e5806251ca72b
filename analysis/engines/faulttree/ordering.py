"""Variable orders. A diagram's size can vary a thousandfold with them, and no rule always wins."""

from collections import Counter
from collections.abc import Callable
from functools import cached_property, reduce
from operator import or_

import numpy as np

from analysis.engines.faulttree.limits import Budget

_WEIGHING_ROUNDS = 64
_SETTLING_ROUNDS = 30


class Module:
    """The gates of one module, each after its inputs. Its leaves are variables and modules."""

    def __init__(self, children: dict[int, list[int]], budget: Budget) -> None:
        self.children, self.budget = children, budget
        self.head = next(reversed(children))
        self.uses = Counter(child for each in children.values() for child in each)
        self.leaves = [node for node in self.uses if node not in children]
        self._orders: dict[Heuristic, list[int]] = {}

    def order_by(self, heuristic: "Heuristic") -> list[int]:
        if heuristic not in self._orders:
            self._orders[heuristic] = heuristic(self) if len(self.children) > 1 else self.leaves
        return self._orders[heuristic]

    @cached_property
    def supports(self) -> dict[int, int]:
        """For each node, a bit for every leaf under it."""
        supports = {leaf: 1 << bit for bit, leaf in enumerate(self.leaves)}
        for gate, children in self.children.items():
            supports[gate] = reduce(or_, map(supports.__getitem__, children))
        return supports

    @cached_property
    def small_first(self) -> list[int]:
        return self._finishing_what_is_begun(size_sign=1)

    @cached_property
    def large_first(self) -> list[int]:
        return self._finishing_what_is_begun(size_sign=-1)

    def _finishing_what_is_begun(self, size_sign: int) -> list[int]:
        """Depth first, always into the input that has the least share of its leaves unplaced."""
        supports, order = self.supports, []
        unplaced = supports[self.head]

        def preference(node: int) -> tuple[float, int, int]:
            size = supports[node].bit_count()
            return (
                (supports[node] & unplaced).bit_count() / size,
                size_sign * size,
                -self.uses[node],
            )

        stack = [[self.head]]
        while stack:
            stack[-1] = [node for node in stack[-1] if supports[node] & unplaced]
            if not stack[-1]:
                stack.pop()
            elif (node := min(stack[-1], key=preference)) in self.children:
                self.budget.check_time()
                stack.append(self.children[node])
            else:
                order.append(node)
                unplaced ^= supports[node]
        return order

    @cached_property
    def heaviest_first(self) -> list[int]:
        """Share a weight down from the head, take the heaviest leaves out, and repeat (Minato)."""
        supports, order = self.supports, []
        unplaced, leaves = supports[self.head], self.leaves
        at_once = len(leaves) // _WEIGHING_ROUNDS + 1
        gates = dict(reversed(self.children.items()))
        while leaves:
            self.budget.check_time()
            weights = dict.fromkeys(supports, 0.0) | {self.head: 1.0}
            for gate, children in gates.items():
                if supports[gate] & unplaced:
                    gates[gate] = live = [node for node in children if supports[node] & unplaced]
                    share = weights[gate] / len(live)
                    for node in live:
                        weights[node] += share
            leaves = sorted(leaves, key=weights.__getitem__, reverse=True)
            for leaf in leaves[:at_once]:
                order.append(leaf)
                unplaced ^= supports[leaf]
            leaves = leaves[at_once:]
        return order

    def settled(self, order: list[int], rounds: int = _SETTLING_ROUNDS) -> list[int]:
        """Pull each gate and its inputs together, starting from an order (FORCE, by Aloul)."""
        start = {leaf: float(place) for place, leaf in enumerate(order)}
        for gate, children in self.children.items():
            start[gate] = sum(map(start.__getitem__, children)) / len(children)
        index = {node: number for number, node in enumerate(start)}
        groups = [[gate, *children] for gate, children in self.children.items()]
        member = np.array([index[node] for group in groups for node in group])
        sizes, memberships = np.array([len(group) for group in groups]), np.bincount(member)
        group = np.repeat(np.arange(len(groups)), sizes)
        places = np.array(list(start.values()))
        for _ in range(rounds):
            centres = np.bincount(group, places[member]) / sizes
            pulled = np.bincount(member, centres[group]) / memberships
            places[pulled.argsort(kind="stable")] = np.arange(len(places))
        return [order[number] for number in places[: len(order)].argsort()]


Heuristic = Callable[[Module], list[int]]

HEURISTICS: list[Heuristic] = [
    lambda module: module.small_first,
    lambda module: module.settled(module.heaviest_first),
    lambda module: module.settled(module.small_first, rounds=3),
    lambda module: module.large_first,
    lambda module: module.heaviest_first,
]
