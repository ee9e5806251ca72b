"""From what a file declares to a network, with the file's line in every complaint."""

import math
import re
from dataclasses import dataclass, field
from itertools import product

from analysis.engines.bayes.model import (
    MOST_CELLS,
    MOST_NODES,
    MOST_STATES,
    TOLERANCE,
    Given,
    Network,
    Node,
    Row,
)
from analysis.engines.errors import ModelError
from analysis.engines.keys import LONGEST_LABEL, keys_for, reading

_ROUNDING = 0.011  # three thirds written as 0.33
_NUMBER = re.compile(r"[-+]?(\d+(\.\d*)?|\.\d+)([eE][-+]?\d+)?", re.ASCII)


@dataclass
class Declared:
    name: str
    line: int
    states: list[str]
    label: str = ""
    parents: list[str] = field(default_factory=list)
    #: None until the file gives the node's table.
    rows: dict[Given, list[float]] | None = None

    def error(self, sentence: str) -> ModelError:
        return ModelError(f"Line {self.line}: Node “{self.name}” {sentence}")


def number(text: str, line: int) -> float:
    if not _NUMBER.fullmatch(text):
        raise ModelError(f"Line {line}: “{text[:40]}” is not a number such as 0.25.")
    return float(text)


class Assembly:
    def __init__(self, *, takes_counts: bool = False) -> None:
        """Hugin scales any row to 1. In other formats only rounding can explain a wrong sum."""
        self._slack = math.inf if takes_counts else _ROUNDING
        self.nodes: dict[str, Declared] = {}
        self._cells = 0

    def declare(self, name: str, line: int, states: list[str], label: str = "") -> None:
        node = Declared(name, line, states, " ".join(label.split())[:LONGEST_LABEL])
        if name in self.nodes:
            raise node.error("is declared twice.")
        if not 2 <= len(states) <= MOST_STATES:
            raise node.error(f"needs from 2 to {MOST_STATES} states.")
        if len(self.nodes) == MOST_NODES:
            raise node.error(f"is past the limit of {MOST_NODES} nodes.")
        self.nodes[name] = node

    def begin_table(self, name: str, parents: list[str], line: int) -> tuple[Declared, list[Given]]:
        """The node, and its parents' states with the last parent's varying fastest."""
        if absent := [each for each in (name, *parents) if each not in self.nodes]:
            raise ModelError(f"Line {line}: No node “{absent[0]}” is declared.")
        node = self.nodes[name]
        node.line, node.parents = line, parents
        if node.rows is not None:
            raise node.error("has a second table.")
        if len(set(parents)) < len(parents):
            raise node.error("names a parent twice.")
        self._cells += math.prod(len(self.nodes[each].states) for each in (name, *parents))
        if self._cells > MOST_CELLS:
            raise node.error(f"takes the tables past the limit of {MOST_CELLS:,} cells in all.")
        return node, list(product(*(self.nodes[parent].states for parent in parents)))

    def network(self) -> Network:
        if not self.nodes:
            raise ModelError("The file declares no nodes.")
        keys, nodes, tables = keys_for(self.nodes), [], {}
        for name, each in self.nodes.items():
            if each.rows is None:
                raise each.error("has no table.")
            where = f"Line {each.line}: Node “{name}”"
            rows = {given: self._scaled(row) for given, row in each.rows.items()}
            with reading(where):
                label = each.label or name[:LONGEST_LABEL] * (name != keys[name])
                parents = [keys[parent] for parent in each.parents]
                nodes.append(
                    Node(
                        code=keys[name],
                        label=label,
                        states=each.states,
                        parents=parents,
                        was_scaled=rows != each.rows,
                    )
                )
            tables[keys[name]] = [_row(where, given, row) for given, row in rows.items()]
        with reading("The network"):
            return Network(nodes=nodes, tables=tables)

    def _scaled(self, row: list[float]) -> list[float]:
        total = sum(row)
        is_scalable = total > 0 and min(row) >= 0 and TOLERANCE < abs(total - 1) < self._slack
        return [value / total for value in row] if is_scalable else row


def _row(where: str, given: Given, probabilities: list[float]) -> Row:
    with reading(f"{where}, given ({', '.join(given)})" if given else where):
        return Row(given=list(given), probabilities=probabilities)


def in_rows(
    node: Declared, combinations: list[Given], values: list[float], by_state: bool = False
) -> dict[Given, list[float]]:
    """The node's own state varies fastest in `values` or, `by_state`, slowest."""
    width, height = len(node.states), len(combinations)
    if len(values) != width * height:
        raise node.error(f"needs {width * height} probabilities, and has {len(values)}.")
    return {
        given: values[row::height] if by_state else values[row * width : (row + 1) * width]
        for row, given in enumerate(combinations)
    }
