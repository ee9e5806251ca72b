"""Where a network names its nodes and their states, and which lists follow their order."""

from collections.abc import Iterator
from typing import Any

from analysis.workbench.names import Name, Order, named
from analysis.workbench.paths import Steps


def states_of(code: str) -> str:
    """The group of one node's states."""
    return f"states of {code}"


def names(data: Any) -> Iterator[Name]:
    used = ["target", "nodes.*.parents.*", "evidence.*.node"]
    yield from named(data, "node", defined=["nodes.*.code"], used=used, keyed=["tables"])
    yield from named(data, "scenario", defined=["scenarios.*.code"])
    for row, node in enumerate(data["nodes"]):
        yield from named(
            data,
            states_of(node["code"]),
            defined=[f"nodes.{row}.states.*"],
            used=[f"nodes.{row}.adverse"],
            keyed=[f"nodes.{row}.factors"],
        )
        yield from _in_table(data, node)
    for row, each in enumerate(data.get("evidence", [])):
        yield from named(data, states_of(each["node"]), used=[f"evidence.{row}.state"])
    for line in named(data, "", used=["scenarios.*.states.*"]):
        code, _sign, state = (part.strip() for part in line.text.partition("="))
        yield Name("node", code, line.steps, rewrite=_with_node)
        yield Name(states_of(code), state, line.steps, rewrite=_with_state)


def _in_table(data: Any, node: Any) -> Iterator[Name]:
    for number, row in enumerate(data.get("tables", {}).get(node["code"], [])):
        given = row.get("given", [])
        groups = list(map(states_of, node.get("parents", [])))
        if node.get("method") == "weighted-sum":
            groups = ["node", *map(states_of, given[:1])]
        for column, (group, text) in enumerate(zip(groups, given, strict=False)):
            yield Name(group, text, ("tables", node["code"], number, "given", column))


def _with_node(line: str, code: str) -> str:
    return f"{code} = {line.partition('=')[2].strip()}"


def _with_state(line: str, state: str) -> str:
    return f"{line.partition('=')[0].strip()} = {state}"


def orders(data: Any) -> Iterator[Order]:
    for number, node in enumerate(data["nodes"]):
        at, code = ("nodes", number), node["code"]
        rows = [("tables", code, row) for row in range(len(data["tables"].get(code, [])))]
        observed = [row for row, each in enumerate(data["evidence"]) if each["node"] == code]
        by_state: list[Steps] = [(*row, "probabilities") for row in rows]
        by_state += [("evidence", row, "likelihoods") for row in observed]
        yield Order((*at, "states"), [(*at, "categories"), *by_state])
        by_parent = [(*row, "given") for row in rows if node["method"] == "table"]
        yield Order((*at, "parents"), [(*at, "weights"), *by_parent])
