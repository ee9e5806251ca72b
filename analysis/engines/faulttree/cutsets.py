"""Questions put to the family of minimal cut sets, none of which needs it listed in full."""

import heapq
import itertools
import math
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from analysis.engines.faulttree.diagram import Diagram
from analysis.engines.faulttree.limits import Budget
from analysis.engines.faulttree.variables import Floats

# The series for log(1 - p) is slow near 1, so cut sets likelier than this are taken one by one.
_SERIES_BELOW = 0.5
_CERTAIN_AFTER = 60  # this many such cut sets leave 1 - P below the precision of a float

Pending = tuple[int, "Pending"] | None


def count_by_order(sets: Diagram) -> dict[int, int]:
    """How many cut sets there are of each size."""
    ones = np.ones(sets.layout.variable_count)
    largest = int(_best(sets, ones, np.add, nothing=-math.inf, unit=0)[: len(sets.high)].max())
    fits = sets.cells(ones).max() < 2.0**62
    counts: NDArray[Any] = np.zeros((len(sets.high), largest + 1), np.int64 if fits else object)
    counts[1, 0] = 1
    for _, nodes, source in sets.levels:
        high, total = counts[sets.high[nodes]], counts[sets.low[nodes]]
        if source >= len(counts):
            total[:, 1:] += high[:, :-1]
        else:
            for order in np.flatnonzero(counts[source]):
                total[:, order:] += counts[source, order] * high[:, :-order]
        counts[nodes] = total
    return {order: int(count) for order, count in enumerate(counts[sets.roots[0]]) if count}


def likeliest_first(
    sets: Diagram, probabilities: Floats, budget: Budget
) -> Iterator[tuple[float, tuple[int, ...]]]:
    """Each cut set's probability and variables, in falling order of probability.

    A queued entry is the start of a set and the nodes still to be descended. Its best completion
    is known, so each entry taken yields a set, and queues the turnings that it passed.
    """
    if sets.roots[0] == 0:
        return
    best = _best(sets, probabilities, np.multiply, nothing=0, unit=1)
    size = len(sets.high)
    sources = np.zeros(size, np.intp)
    for level in sets.levels:
        sources[level.nodes] = level.source
    arrival = itertools.count(1)
    queue: list[tuple[float, int, tuple[int, ...], Pending]] = [(0, 0, (), (sets.roots[0], None))]
    while queue:
        budget.check_time()
        _, _, chosen, pending = heapq.heappop(queue)
        while pending:
            node, pending = pending
            if node >= size:
                chosen += (node,)
            elif node > 1:
                source, high, low = sources.item(node), sets.high.item(node), sets.low.item(node)
                taken: Pending = (source, (high, pending))
                if low:
                    other: Pending = (low, pending)
                    if best[low] > best[source] * best[high]:
                        taken, other = other, taken
                    bound = math.prod(map(best.item, (*chosen, *_unlink(other))))
                    heapq.heappush(queue, (-bound, next(arrival), chosen, other))
                pending = taken
        yield math.prod(map(best.item, chosen)), tuple((cell - size) // 2 for cell in chosen)


def upper_bound(sets: Diagram, table: Floats, budget: Budget) -> Floats:
    """The min-cut upper bound, 1 - prod(1 - P(cut set)), for each column of samples.

    The sum of log(1 - p) over the cut sets is -(S1 + S2/2 + S3/3 + ...), where Sk is the sum of
    their k-th powers: the diagram's value when each variable's probability is raised to k.
    """
    peaks = np.empty(table.shape[1])
    for columns in sets.batches(table, budget):
        peaks[columns] = _best(sets, table[:, columns], np.multiply, 0, 1)[sets.roots[0]]
    powers = _powers(peaks.max(initial=0))
    logs = np.zeros(table.shape[1])
    for power in powers:
        logs -= sets.evaluate(table**power, budget) / power
    for column in np.flatnonzero(peaks > _SERIES_BELOW):
        likely = itertools.islice(_too_likely(sets, table[:, column], budget), _CERTAIN_AFTER)
        logs[column] += sum(_series_remainder(probability, powers) for probability, _ in likely)
    return 0 - np.expm1(logs)


def upper_bound_by_variable(sets: Diagram, probabilities: Floats, budget: Budget) -> Floats:
    """The same bound over only the cut sets that hold each variable (Quraishi eq. 5.15)."""
    powers = _powers(_best(sets, probabilities, np.multiply, 0, 1)[sets.roots[0]])
    logs = np.zeros(len(probabilities))
    for power in powers:
        budget.check_time()
        logs -= probabilities**power * sets.gradient(probabilities**power) / power
    for probability, variables in _too_likely(sets, probabilities, budget):
        logs[list(variables)] += _series_remainder(probability, powers)
    return 0 - np.expm1(logs)


def _too_likely(
    sets: Diagram, probabilities: Floats, budget: Budget
) -> Iterator[tuple[float, tuple[int, ...]]]:
    found = likeliest_first(sets, probabilities, budget)
    return itertools.takewhile(lambda cut_set: cut_set[0] > _SERIES_BELOW, found)


def _powers(peak: float) -> range:
    """The terms of the series that a float can tell from nothing."""
    ratio = min(max(peak, 1e-17), _SERIES_BELOW)
    return range(1, 1 + math.ceil(math.log(1e-17) / math.log(ratio)))


def _series_remainder(probability: float, powers: range) -> float:
    if probability == 1:
        return -math.inf
    return math.log1p(-probability) + sum(probability**power / power for power in powers)


def _best(sets: Diagram, values: Floats, join: np.ufunc, nothing: float, unit: float) -> Floats:
    """For each cell, the most that joining the values of one of its sets can give."""
    best = np.zeros((len(sets.high) + 2 * len(values), *values.shape[1:]))
    best[0], best[1], best[sets.variable_cells] = nothing, unit, values
    for _, nodes, source in sets.levels:
        best[nodes] = np.maximum(join(best[source], best[sets.high[nodes]]), best[sets.low[nodes]])
    return best


def _unlink(pending: Pending) -> Iterator[int]:
    while pending:
        node, pending = pending
        yield node
