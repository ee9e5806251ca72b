"""Changing one node of a network, with all that names it kept in step. Inputs are plain data."""

from typing import Any

from django.utils.translation import gettext as _

from analysis.engines.bayes import Network, Node
from analysis.engines.bayes.model import Given
from analysis.engines.errors import ModelError
from analysis.workbench.jsonable import to_plain


def with_node(network: Network, node: Node, names: dict[str, str]) -> dict[str, Any]:
    """The inputs with this node added or replaced, and without its table.

    `names` says what each of its old states is now called, unless that state was removed.
    """
    data: dict[str, Any] = to_plain(network) | {"counts": {}}
    data["tables"].pop(node.code, None)
    if not (old := network.by_code.get(node.code)):
        data["nodes"].append(to_plain(node))
        return data
    factors = {names[state]: factor for state, factor in old.factors.items() if state in names}
    data["nodes"][network.nodes.index(old)] = to_plain(node) | {
        "factors": factors,
        "was_scaled": False,
    }
    for child in network.nodes:
        if node.code in child.parents and child.code in data["tables"]:
            data["tables"][child.code] = _renamed(
                data["tables"][child.code], child, old.code, names
            )
    for scenario, plain in zip(network.scenarios, data["scenarios"], strict=True):
        plain["states"] = [
            f"{code} = {names.get(state, state) if code == node.code else state}"
            for code, state in scenario.pairs()
        ]
    for each in (each for each in data["evidence"] if each["node"] == node.code):
        each["state"] = names.get(each["state"], each["state"])
        if each["likelihoods"]:
            moved = dict(zip(map(names.get, old.states), each["likelihoods"], strict=True))
            each["likelihoods"] = [moved[state] for state in node.states if state in moved]
    return data


def _renamed(rows: list[Any], child: Node, parent: str, names: dict[str, str]) -> list[Any]:
    """A child's rows, less those for a state that the parent no longer has."""
    is_weighted, kept = child.method == "weighted-sum", []
    column = 1 if is_weighted else child.parents.index(parent)
    for row in rows:
        given = row["given"]
        if is_weighted and given[0] != parent:
            kept.append(row)
        elif given[column] in names:
            kept.append(
                row | {"given": [*given[:column], names[given[column]], *given[column + 1 :]]}
            )
    return kept


def without_node(network: Network, node: Node) -> dict[str, Any]:
    users = [
        *(child.name for child in network.nodes if node.code in child.parents),
        *(s.label or s.code for s in network.scenarios if node.code in dict(s.pairs())),
    ]
    if users:
        message = _("“%(node)s” cannot be removed while these use it: %(names)s.")
        raise ModelError(message % {"node": node.name, "names": ", ".join(users)})
    data: dict[str, Any] = to_plain(network) | {"counts": {}}
    del data["nodes"][network.nodes.index(node)]
    data["tables"].pop(node.code, None)
    data["evidence"] = [each for each in data["evidence"] if each["node"] != node.code]
    return data | {"target": "" if network.target == node.code else network.target}


def conditions(node: Node, given: Given | list[str]) -> dict[str, str]:
    """By parent, the state that a typed row is for."""
    if node.method == "weighted-sum":
        return {given[0]: given[1]}
    return dict(zip(node.parents, given, strict=True))
