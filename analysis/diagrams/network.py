"""A Bayesian network, with a bar for the probability of each state."""

from collections.abc import Mapping, Sequence

from django.utils.translation import gettext as _

from analysis.blocks import (
    Column,
    Drawing,
    Group,
    Line,
    Rect,
    Shape,
    Table,
    Text,
    colours,
    format_number,
)
from analysis.diagrams.layers import Box, can_lay_out, lay_out
from analysis.engines.bayes import Network, Node

WIDTH, HEAD, ROW, MOST_STATES = 146, 28, 18, 8
_ADVERSE_BAR = colours.HEAT[2]


def draw_network(
    network: Network,
    posteriors: Mapping[str, Sequence[float]],
    links: Mapping[str, str] | None = None,
) -> Drawing | Table:
    """A network too large to draw comes as its table alone."""
    title = _("The network, given the evidence") if network.evidence else _("The network")
    table = Table(
        title,
        [
            Column(_("Node")),
            Column(_("Parents")),
            Column(_("State")),
            Column(_("Probability"), ".4g"),
        ],
        [
            [node.name, ", ".join(network.by_code[code].name for code in node.parents), state, p]
            for node in network.nodes
            for state, p in _states(node, posteriors)
        ],
    )
    edges = [(parent, node.code) for node in network.nodes for parent in node.parents]
    if not can_lay_out(len(network.nodes), len(edges)):
        return table
    boxes = {
        node.code: Box(WIDTH / 2, WIDTH / 2, _height(node), WIDTH * 0.7) for node in network.nodes
    }
    layout = lay_out(boxes, edges, 14, 32)
    observed = {each.node for each in network.evidence}
    shapes: list[Shape] = [Line(route, colours.MUTED, 1.4, arrow=True) for route in layout.routes]
    for node in network.nodes:
        x, y = layout.centres[node.code]
        inside = _node(node, _states(node, posteriors), node.code in observed)
        link = (links or {}).get(node.code, "")
        shapes.append(Group(inside, link, node.name, x=x - WIDTH / 2, y=y - _height(node) / 2))
    notes = [
        _("An orange bar is an adverse state.") * any(node.adverse for node in network.nodes),
        _("A node with a red heading has evidence.") * bool(observed),
        _("A dash is a probability that is not known yet.") * (len(posteriors) < len(boxes)),
    ]
    return Drawing(title, layout.width, layout.height, shapes, " ".join(filter(None, notes)), table)


def _states(
    node: Node, posteriors: Mapping[str, Sequence[float]]
) -> list[tuple[str, float | None]]:
    unknown = [None] * len(node.states)
    return list(zip(node.states, posteriors.get(node.code, unknown), strict=True))


def _figure(p: float | None) -> str:
    """What is nearly certain, or nearly impossible, must not look as if it were."""
    if p is not None and 0.999 < p < 1:
        return format_number(min(p, 0.99999), ".5f")
    return format_number(p, ".3g" if p is None or p >= 0.001 else ".1e")


def _height(node: Node) -> float:
    return HEAD + ROW * min(len(node.states), MOST_STATES) + 6


def _node(node: Node, states: list[tuple[str, float | None]], is_observed: bool) -> list[Shape]:
    colour = colours.ACCENT if is_observed else colours.PRIMARY
    middle, white = (WIDTH / 2, HEAD / 2), colours.WHITE
    shapes: list[Shape] = [
        Rect(0, 0, WIDTH, _height(node), white, colour, radius=3),
        Rect(0, 0, WIDTH, HEAD, colour, None, radius=3),
        Text(*middle, node.name, 11, "middle", "middle", WIDTH - 8, HEAD, white, bold=True),
    ]
    if len(states) > MOST_STATES:
        rest = [p for _state, p in states[MOST_STATES - 1 :] if p is not None]
        states = [*states[: MOST_STATES - 1], (_("The others"), sum(rest) if rest else None)]
    for row, (state, p) in enumerate(states):
        top = HEAD + 4 + ROW * row
        fill = _ADVERSE_BAR if state == node.adverse else colours.BLUES[1]
        shapes += [
            Rect(4, top, WIDTH - 8, ROW - 2, colours.TINT, None),
            Rect(4, top, (WIDTH - 8) * (p or 0), ROW - 2, fill, None),
            Text(8, top + ROW / 2 - 1, state, 11, width=WIDTH - 62, height=ROW - 2),
            Text(WIDTH - 8, top + ROW / 2 - 1, _figure(p), 11, "end"),
        ]
    return shapes
