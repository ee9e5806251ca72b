"""Decision diagrams as arrays, evaluated a level at a time for any number of samples at once."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from analysis.engines.faulttree.limits import Budget
from analysis.engines.faulttree.variables import Floats

Indices = NDArray[np.intp]

_CELLS_AT_ONCE = 1 << 22


@dataclass(frozen=True)
class Layout:
    """What each position of the variable order stands for.

    A symbol below `variable_count` is a variable; `variable_count + m` is module m. Module 0 is
    the top. Each module's symbols take a run of positions, after the run of the module above.
    """

    variable_count: int
    symbols: list[int]
    runs: list[range]

    def module_at(self, position: int) -> int | None:
        module = self.symbols[position] - self.variable_count
        return module if module >= 0 else None


class Level(NamedTuple):
    position: int
    nodes: slice
    source: int  # the cell that holds the value of this level's variable or module


@dataclass(frozen=True)
class Diagram:
    """Nodes 0 and 1 are the terminals, and every other node comes after its children.

    In a BDD node n ^ 1 is the complement of node n, so P and 1 - P are both sums of positive
    terms and neither loses digits. A ZBDD (`of_sets`) holds a family of sets, and its value is
    the sum of their products. Values are kept in cells: one for each node, then two for each
    variable, 1 - p and p. `roots` holds each module's root, then any other outputs.
    """

    layout: Layout
    high: Indices
    low: Indices
    levels: list[Level]  # from the bottom up
    roots: list[int]
    of_sets: bool

    @property
    def variable_cells(self) -> slice:
        return slice(len(self.high) + 1, None, 2)

    def cells(self, probabilities: Floats) -> Floats:
        """Every cell's value, from one probability (or one row of samples) for each variable."""
        first = self.variable_cells.start
        cells = np.empty((first - 1 + 2 * len(probabilities), *probabilities.shape[1:]))
        cells[0], cells[1] = 0, 1
        cells[first::2], cells[first - 1 :: 2] = probabilities, 1 - probabilities
        for _, nodes, source in self.levels:
            high, low = cells.take(self.high[nodes], axis=0), cells.take(self.low[nodes], axis=0)
            high *= cells[source]
            if not self.of_sets:
                low *= cells[source ^ 1]
            np.add(high, low, out=cells[nodes])
        return cells

    def evaluate(self, table: Floats, budget: Budget) -> Floats:
        """The top's value for each column of a table of variables by samples."""
        tops = np.empty(table.shape[1])
        for columns in self.batches(table, budget):
            tops[columns] = self.cells(table[:, columns])[self.roots[0]]
        return tops

    def batches(self, table: Floats, budget: Budget) -> Iterator[slice | int]:
        """Runs of columns that are few enough to evaluate together."""
        width = _CELLS_AT_ONCE // (len(self.high) + 2 * len(table))
        if width < 4 or table.shape[1] == 1:
            width = 1  # NumPy gathers single numbers faster than very short rows
        for start in range(0, table.shape[1], width):
            budget.check_time()
            yield slice(start, start + width) if width > 1 else start

    def gradient(self, probabilities: Floats) -> Floats:
        """The top's derivative by each variable, in one pass from the top down."""
        cells = self.cells(probabilities)
        weights = np.zeros_like(cells)
        weights[self.roots[0]] = 1
        for _, nodes, source in reversed(self.levels):
            high, low, weight = self.high[nodes], self.low[nodes], weights[nodes].copy()
            if self.of_sets:
                gain, low_weight = cells[high], weight
            else:
                # Subtract whichever of P and 1 - P is the smaller, to keep the digits.
                gain = np.where(
                    cells[low] < 0.5, cells[high] - cells[low], cells[low ^ 1] - cells[high ^ 1]
                )
                low_weight = weight * cells[source ^ 1]
            weights[source] += (weight * gain).sum(axis=0)
            np.add.at(weights, high, weight * cells[source])
            np.add.at(weights, low, low_weight)
        return weights[self.variable_cells]

    def reachable(self) -> Iterator[tuple[int, list[tuple[int, int, int]]]]:
        """From the bottom up, each position with the (node, high, low) that the roots reach."""
        reached = np.zeros(len(self.high), bool)
        reached[self.roots] = True
        for _, nodes, _ in reversed(self.levels):
            here = reached[nodes]
            reached[self.high[nodes][here]] = reached[self.low[nodes][here]] = True
        for position, nodes, _ in self.levels:
            found = np.flatnonzero(reached[nodes]) + nodes.start
            columns = found.tolist(), self.high[found].tolist(), self.low[found].tolist()
            yield position, list(zip(*columns, strict=True))
