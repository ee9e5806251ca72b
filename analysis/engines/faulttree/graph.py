"""Depth-first traversal without recursion, since a tree may be thousands of gates deep."""

from collections.abc import Hashable, Iterable, Mapping
from typing import Any, TypeVar

Node = TypeVar("Node", bound=Hashable)


class CycleError(Exception):
    def __init__(self, path: list[Any]) -> None:
        self.path = path


def children_first(roots: Iterable[Node], children: Mapping[Node, Iterable[Node]]) -> list[Node]:
    """The keys of `children` that the roots reach, each after all that it reaches itself."""
    done: dict[Node, None] = {}
    path: dict[Node, None] = {}
    stack = [iter(roots)]
    while stack:
        for node in stack[-1]:
            if node in done or node not in children:
                continue
            if node in path:
                trail = list(path)
                raise CycleError([*trail[trail.index(node) :], node])
            path[node] = None
            stack.append(iter(children[node]))
            break
        else:
            stack.pop()
            if path:
                done[path.popitem()[0]] = None
    return list(done)
