"""Which part of a tree is in view. All of it is in the address, so it needs no script."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Self

from django.http import QueryDict

from analysis.blocks import Drawing, Group
from analysis.diagrams.fault_tree import DEEPEST, draw_tree
from analysis.engines.faulttree import FaultTree

ZOOMS = (40, 55, 70, 85, 100, 125, 150)
FIT = 0
#: A tree opens with as many levels as keep it under the first; unfolding stops at the second.
USUAL_NODES, MOST_NODES = 120, 800


@dataclass(frozen=True)
class Viewport:
    tree: FaultTree
    #: The chosen gate or event, and the gate at the head of the drawing.
    node: str
    top: str
    zoom: int = 100
    #: How many levels of gates are open. 0 leaves it to the tree's size.
    levels: int = 0
    #: Gates that are folded or open against what `levels` says.
    toggled: frozenset[str] = frozenset()

    @classmethod
    def from_query(cls, tree: FaultTree, query: QueryDict) -> Self:
        """What the tree no longer has is dropped: an address outlives an edit."""
        gates = {gate.code for gate in tree.gates}
        top = query["top"] if query.get("top") in gates else tree.top
        is_known = query.get("node") in gates.union(event.code for event in tree.events)
        zooms = {str(zoom): zoom for zoom in (FIT, *ZOOMS)}
        levels = {str(level): level for level in range(DEEPEST + 1)}
        return cls(
            tree,
            str(query["node"] if is_known else top),
            str(top),
            zooms.get(query.get("zoom", ""), cls.zoom),
            levels.get(query.get("levels", ""), 0),
            frozenset(gates.intersection(query.getlist("toggle"))),
        )

    def link(self, **changes: Any) -> str:
        view, query = replace(self, **changes), QueryDict(mutable=True)
        usual = Viewport(self.tree, "", self.tree.top)
        for name in ("node", "top", "zoom", "levels"):
            if (value := getattr(view, name)) != getattr(usual, name):
                query[name] = str(value)
        query.setlist("toggle", sorted(view.toggled))
        return f"?{query.urlencode()}"

    def toggling(self, code: str) -> str:
        return self.link(toggled=self.toggled ^ {code})

    def zooming(self, steps: int) -> str:
        place = ZOOMS.index(self.zoom or ZOOMS[1]) + steps
        return self.link(zoom=ZOOMS[min(max(place, 0), len(ZOOMS) - 1)])

    @cached_property
    def folded(self) -> set[str]:
        inputs = {gate.code: gate.inputs for gate in self.tree.gates}
        opened: set[str] = set()
        level, nodes = {self.top}, 0
        for _depth in range(self.levels or DEEPEST):
            nodes += sum(len(inputs[code]) for code in level)
            if opened and nodes > (MOST_NODES if self.levels else USUAL_NODES):
                break
            opened |= level
            level = {below for code in level for below in inputs[code] if below in inputs} - opened
        return (inputs.keys() - opened) ^ (self.toggled - {self.top})

    def draw(self, probabilities: Mapping[str, float]) -> Drawing:
        return draw_tree(self.tree, probabilities, top=self.top, folded=self.folded)

    def draw_for_editing(self, probabilities: Mapping[str, float]) -> Drawing:
        """At its zoom, with the chosen node marked and every node a link that chooses it."""
        parts = (*self.tree.gates, *self.tree.events)
        drawing = draw_tree(
            self.tree,
            probabilities,
            top=self.top,
            folded=self.folded,
            highlighted=[self.node],
            links={part.code: self.link(node=part.code) for part in parts},
        )
        scale = (self.zoom or 100) / 100
        shapes = [Group(drawing.shapes, scale=scale)]
        return Drawing(drawing.title, drawing.width * scale, drawing.height * scale, shapes)
