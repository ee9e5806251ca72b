"""Each node's full table: typed, from a weighted sum, or from counts."""

import math
from collections.abc import Sequence

from analysis.engines.bayes.model import Given, Network, Node
from analysis.engines.errors import InputError

#: A row for each of `Network.combinations`, and in it a probability for each state.
Table = list[list[float]]


def full_tables(network: Network) -> dict[str, Table]:
    """By node, with its factors applied. A node whose table is not complete is left out."""
    return {
        node.code: scaled(table, list(node.factors.values()))
        for node in network.nodes
        if (table := _table(network, node))
    }


def _table(network: Network, node: Node) -> Table | None:
    combinations = network.combinations(node)
    if node.method == "register":
        return _learnt(network, node, combinations) if node.code in network.counts else None
    rows = {tuple(row.given): row.probabilities for row in network.tables.get(node.code, [])}
    if len(rows) < len(network.rows_wanted(node)):
        return None
    if node.method == "table":
        return [normalised(rows[given]) for given in combinations]
    # Das (2004): P(x | y1 ... yn) is the sum over the parents of w_j P(x | y_j).
    weights = node.weights or [1.0] * len(node.parents)
    return [
        normalised(
            [
                math.fsum(weight * p for weight, p in zip(weights, column, strict=True))
                for column in zip(*map(rows.__getitem__, pairs), strict=True)
            ]
        )
        for pairs in (zip(node.parents, given, strict=True) for given in combinations)
    ]


def _learnt(network: Network, node: Node, combinations: list[Given]) -> Table:
    counts = network.counts[node.code]
    if not any(map(any, counts)):
        message = f"The register has no records from which to learn “{node.name}”."
        raise InputError(message, "nodes", network.nodes.index(node), "dimension")
    for given, row in zip(combinations, counts, strict=True):
        if not (any(row) or network.prior_count):
            message = f"No record has ({', '.join(given)}), so “{node.name}” needs a prior count."
            raise InputError(message, "prior_count")
    return [normalised([count + network.prior_count for count in row]) for row in counts]


def normalised(row: Sequence[float]) -> list[float]:
    total = math.fsum(row)
    return [value / total for value in row]


def scaled(table: Table, factors: Sequence[float]) -> Table:
    """Multiply the states' probabilities by their factors, and keep each row's sum at 1."""
    if all(factor == 1 for factor in factors):
        return table
    return [
        with_states(row, {n: row[n] * factor for n, factor in enumerate(factors) if factor != 1})
        for row in table
    ]


def with_states(row: list[float], fixed: dict[int, float]) -> list[float]:
    """Set some states. The others share what is left in their old proportions, or else equally."""
    others = [n for n in range(len(row)) if n not in fixed]
    rest = 1 - math.fsum(fixed.values())
    if rest <= 0 or not others:
        values = [fixed.get(n, 0.0) for n in range(len(row))]
        if not any(values):
            raise InputError("Every state of a node is scaled to 0.", "nodes")
        return normalised(values)
    old = math.fsum(row[n] for n in others)
    return [fixed.get(n, rest * (p / old if old else 1 / len(others))) for n, p in enumerate(row)]
