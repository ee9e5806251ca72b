"""Counting the register's accidents into a network's tables."""

import re
from collections import Counter
from typing import Any, Self

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop
from pydantic import Field, model_validator

from accidents.dimensions import DIMENSIONS
from analysis import statistics
from analysis.engines.bayes import Network, Node
from analysis.engines.errors import InputError
from analysis.workbench.context import Context
from analysis.workbench.problems import InvalidInputsError, problems_of
from analysis.workbench.register import Accidents

#: In a state's line of categories, every recorded category that no other state has.
THE_REST = "*"


class StoredNetwork(Network):
    accidents: Accidents = Field(
        default=Accidents(), title=gettext_noop("Accidents that tables are learnt from")
    )

    @model_validator(mode="after")
    def _check_dimensions(self) -> Self:
        for row, node in enumerate(self.nodes):
            if node.dimension and node.dimension not in DIMENSIONS:
                message = gettext_noop("The register records no such thing.")
                raise InputError(message, "nodes", row, "dimension")
        return self


def fill(network: StoredNetwork, context: Context) -> StoredNetwork:
    """An accident counts towards a table only if the node and all its parents are recorded."""
    learnt = [node for node in network.nodes if node.method == "register"]
    if learnt:
        context.read(network.accidents.selection(), "accidents")
    try:
        counts = {node.code: _counts(network, node) for node in learnt}
    except InputError as error:
        raise InvalidInputsError(problems_of(error)) from error
    return network.model_copy(update={"counts": counts})


def _counts(network: StoredNetwork, node: Node) -> list[list[int]]:
    family = [*(network.by_code[code] for code in node.parents), node]
    states = [states_by_value(each, "nodes", network.nodes.index(each)) for each in family]
    dimensions = [DIMENSIONS[each.dimension] for each in family]
    accidents = network.accidents.selection().accidents()
    if of_vessel := next((each for each in dimensions if each.of_vessel), None):
        accidents = of_vessel.joined(accidents)
    columns = {f"node_{n}": dimension.expression for n, dimension in enumerate(dimensions)}
    found: Counter[tuple[str | None, ...]] = Counter()
    for group in statistics.count_groups(accidents, **columns):
        cell = tuple(each.get(group[name]) for each, name in zip(states, columns, strict=True))
        found[cell] += statistics.Counts.of([group]).accidents
    return [[found[*given, state] for state in node.states] for given in network.combinations(node)]


def states_by_value(node: Node, *path: str | int) -> dict[Any, str]:
    """The node's state for each value in the register's column."""
    values = {each.key: each.values for each in DIMENSIONS[node.dimension].categories()}
    states: dict[str, str] = {}
    for state, line in zip(node.states, node.categories or node.states, strict=True):
        for key in re.findall(r"[^\s,;]+", line.lower()):
            if key in states:
                message = _("“%(key)s” belongs to two states.") % {"key": key}
                raise InputError(message, *path, "categories")
            if key not in values and key != THE_REST:
                message = _("The register has no category “%(key)s” here. Choose from %(known)s.")
                message %= {"key": key, "known": ", ".join(values)}
                raise InputError(message, *path, "categories")
            states[key] = state
    if THE_REST in states:
        states = dict.fromkeys(values, states[THE_REST]) | states
    return {value: state for key, state in states.items() for value in values.get(key, [])}
