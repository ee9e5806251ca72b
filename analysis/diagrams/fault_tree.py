"""Draw a fault tree from the top down, with the standard symbols.

A gate's events hang in stacks when a single row would be too wide. Each node is a `Group` with
`data-code` and `data-role` ("gate", "event", or "transfer" for a folded or repeated gate).
"""

import math
import textwrap
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache

from django.utils.translation import get_language
from django.utils.translation import gettext as _

from analysis.blocks import Drawing, Group, Line, Polygon, Rect, Shape, Text, colours, format_number
from analysis.diagrams.symbols import EVENT_HEIGHT, GATE_HEIGHT, event_symbol, gate_symbol
from analysis.engines.faulttree.model import Event, FaultTree, Gate, Part

COLUMN = 138
BOX = 118
GAP = 10
PAGE_COLUMNS = 5  # What A4 holds with text of about 7 points.
PAGE_HEIGHT = 860
TALLEST_STACK = 8
DEEPEST = 60  # Gates below this depth are drawn as transfers.
WIDEST = 400  # In one drawing, a gate's further inputs are drawn as one transfer.
LETTERS_A_LINE = 20


def label_of(part: Part) -> str:
    """The name of a tree, gate or event in the active language."""
    in_bangla = (get_language() or "").startswith("bn")
    return (in_bangla and part.label_bn) or part.label or part.code


def draw_tree(
    tree: FaultTree,
    probabilities: Mapping[str, float],
    *,
    top: str | None = None,
    folded: Collection[str] = (),
    highlighted: Collection[str] = (),
    links: Mapping[str, str] | None = None,
) -> Drawing:
    """The tree from its top, or from the gate `top`, with the `folded` gates as transfers.

    `probabilities`, `highlighted` and `links` go by the codes of events and gates alike, and may
    leave any out.
    """
    artist = _Artist(tree, probabilities, highlighted, links or {})
    root = artist.unfold(top or tree.top, folded)
    for node in root.walk():
        if (further := len(node.inputs) - WIDEST) > 0:
            rest = {"code": "…", "label": format_number(further, "+,d"), "label_bn": ""}
            node.inputs[WIDEST:] = [_Node(node.part.model_copy(update=rest))]
    return artist.draw(root, label_of(tree))


def draw_tree_in_parts(
    tree: FaultTree,
    probabilities: Mapping[str, float],
    *,
    highlighted: Collection[str] = (),
    links: Mapping[str, str] | None = None,
    most: float = math.inf,
) -> list[Drawing]:
    """The tree as drawings that each fit an A4 page, joined by transfers.

    It stops once there are `most` drawings.
    """
    artist = _Artist(tree, probabilities, highlighted, links or {})
    drawings: list[Drawing] = []
    waiting, drawn = [tree.top], set[str]()
    for code in waiting:
        if code in drawn or len(drawings) >= most:
            continue
        title = label_of(tree)
        if code != tree.top:
            title = f"{title}: {label_of(artist.gates[code])} ({code})"
        for part in artist.parts(code):
            drawings.append(artist.draw(part, title))
            drawn.update(node.part.code for node in part.walk() if node.inputs)
            if len(drawings) >= most:
                break
            waiting += [node.part.code for node in part.walk() if node.role == "transfer"]
    return drawings


@lru_cache(maxsize=5_000)  # Fitting a tree to its pages measures each label many times.
def _lines_in(label: str) -> int:
    return len(textwrap.wrap(label, LETTERS_A_LINE)) or 1


@dataclass
class _Node:
    part: Gate | Event
    inputs: list["_Node"] = field(default_factory=list)

    @property
    def role(self) -> str:
        if isinstance(self.part, Event):
            return "event"
        return "gate" if self.inputs else "transfer"

    @property
    def box_height(self) -> float:
        """A guess, as fonts are out of reach here; the text shrinks a little if it is wrong."""
        return 8 + 13 * min(_lines_in(label_of(self.part)), 6)

    @property
    def height(self) -> float:
        return self.box_height + 2 + (GATE_HEIGHT if self.inputs else EVENT_HEIGHT)

    def walk(self) -> Iterator["_Node"]:
        yield self
        for node in self.inputs:
            yield from node.walk()

    def branches(self, stack: int) -> list[list["_Node"]]:
        """What stands side by side under it: each gate alone, and the leaves in stacks."""
        if stack == 1:
            return [[node] for node in self.inputs]
        leaves = [node for node in self.inputs if not node.inputs]
        size = math.ceil(len(leaves) / math.ceil(len(leaves) / stack)) if leaves else 1
        stacks = [leaves[start : start + size] for start in range(0, len(leaves), size)]
        return stacks + [[node] for node in self.inputs if node.inputs]

    def extent(self, stack: int) -> tuple[int, float]:
        """The columns and the height that it takes with all below it."""
        if not self.inputs:
            return 1, self.height
        below = [
            nodes[0].extent(stack) if len(nodes) == 1 else (1, sum(n.height + GAP for n in nodes))
            for nodes in self.branches(stack)
        ]
        return sum(c for c, _h in below), self.height + 2 * GAP + max(h for _c, h in below)

    def best_stack(self) -> int:
        fitting = (n for n in range(1, TALLEST_STACK) if self.extent(n)[0] <= PAGE_COLUMNS)
        return next(fitting, TALLEST_STACK)

    def fits_a_page(self) -> bool:
        columns, height = self.extent(self.best_stack())
        return columns <= PAGE_COLUMNS and height <= PAGE_HEIGHT


class _Artist:
    def __init__(
        self,
        tree: FaultTree,
        probabilities: Mapping[str, float],
        highlighted: Collection[str],
        links: Mapping[str, str],
    ) -> None:
        self.gates = {gate.code: gate for gate in tree.gates}
        self.by_code: dict[str, Gate | Event] = {**self.gates, **{e.code: e for e in tree.events}}
        self.probabilities, self.highlighted, self.links = probabilities, highlighted, links

    def unfold(self, code: str, folded: Collection[str] = ()) -> _Node:
        """A gate with all below it. One that feeds several gates is opened once, highest up."""
        root = _Node(self.gates[code])
        opened = {code}
        queue = [(root, 0)]
        for node, depth in queue:
            node.inputs = [_Node(self.by_code[c]) for c in self.gates[node.part.code].inputs]
            for child in node.inputs:
                below = child.part.code
                closed = below in opened or below in folded or depth >= DEEPEST
                if below in self.gates and not closed:
                    opened.add(below)
                    queue.append((child, depth + 1))
        return root

    def parts(self, code: str) -> Iterator[_Node]:
        """A gate with as many whole branches as fit a page, smallest first, and the rest folded."""
        whole = self.unfold(code)
        widest = PAGE_COLUMNS * (TALLEST_STACK - 1)
        for start in range(0, len(whole.inputs), widest):
            branches = whole.inputs[start : start + widest]
            part = _Node(whole.part, [_Node(branch.part) for branch in branches])
            for index in sorted(range(len(branches)), key=lambda n: len(list(branches[n].walk()))):
                part.inputs[index] = branches[index]
                if not part.fits_a_page():
                    part.inputs[index] = _Node(branches[index].part)
            yield part

    def draw(self, root: _Node, title: str) -> Drawing:
        stack = root.best_stack()
        columns, height = root.extent(stack)
        shapes: list[Shape] = []
        self._place([root], 0, 2, stack, shapes)
        return Drawing(title, columns * COLUMN, height + 4, shapes)

    def _place(
        self, nodes: Sequence[_Node], left: float, top: float, stack: int, shapes: list[Shape]
    ) -> float:
        """Draw one branch, and give the x at which the line from above must meet it."""
        if len(nodes) > 1:
            spine, y, joint = left + 7, top, top
            for node in nodes:
                joint = y + node.box_height / 2
                shapes.append(Line([(spine, joint), (left + (COLUMN - BOX) / 2 + 5, joint)]))
                shapes.append(self._node(node, left + COLUMN / 2 + 5, y))
                y += node.height + GAP
            shapes.append(Line([(spine, top), (spine, joint)]))
            return spine
        (node,) = nodes
        middle = left + node.extent(stack)[0] * COLUMN / 2
        bus = top + node.height + GAP
        joints = []
        for branch in node.branches(stack):
            joints.append(self._place(branch, left, bus + GAP, stack, shapes))
            left += branch[0].extent(stack)[0] * COLUMN
        if joints:
            shapes.append(Line([(middle, bus - GAP), (middle, bus)]))
            shapes.append(Line([(min(middle, *joints), bus), (max(middle, *joints), bus)]))
            shapes += [Line([(x, bus), (x, bus + GAP)]) for x in joints]
        shapes.append(self._node(node, middle, top))
        return middle

    def _node(self, node: _Node, x: float, y: float) -> Group:
        part, box = node.part, node.box_height
        code, label, value = part.code, label_of(part), self._value(part)
        fill = colours.WHITE if node.role == "event" else colours.BLUES[0]
        if node.role == "gate":
            symbol = gate_symbol(part.kind)
        else:
            symbol = [event_symbol(part.kind if node.role == "event" else "transfer")]
        if isinstance(part, Gate) and node.inputs and part.minimum:
            count = f"≥{format_number(part.minimum)}"
            symbol.append(Text(0, 11.5, count, 8.5, "middle", bold=True))
        reach = 15 if node.inputs else 11
        aside = Text(reach, box + 10, value, 9.5, width=COLUMN / 2 - reach, height=13)
        shapes: list[Shape] = [
            Rect(-BOX / 2, 0, BOX, box, colours.HEAT[1] if code in self.highlighted else fill),
            Text(0, box / 2, label, 10, "middle", width=BOX - 6, height=box - 4),
            Line([(0, box), (0, box + 2)]),
            Group(symbol, y=box + 2),
            replace(aside, x=-reach, text=code if label != code else "", anchor="end", bold=True),
            aside,
        ]
        if code in self.highlighted:  # A heavy frame shows in grey print too.
            corners = [(-BOX / 2, 0.0), (BOX / 2, 0.0), (BOX / 2, box), (-BOX / 2, box)]
            shapes.append(Polygon(corners, stroke=colours.ACCENT, width=2.2))
        title = f"{label} ({code})" if label != code else code
        data = {"code": code, "role": node.role}
        return Group(shapes, self.links.get(code, ""), f"{title} {value}".strip(), data, x, y)

    def _value(self, part: Gate | Event) -> str:
        if isinstance(part, Event) and part.kind == "house":
            return _("true") if part.state else _("false")
        if (probability := self.probabilities.get(part.code)) is None:
            return ""
        return format_number(probability, ".3g" if probability >= 0.1 else ".2e")
