"""A Petri net: places as circles with their tokens, and transitions as boxes."""

import math
from collections.abc import Mapping

from django.utils.translation import gettext as _

from analysis.blocks import (
    Circle,
    Column,
    Drawing,
    Group,
    Line,
    Point,
    Rect,
    Shape,
    Table,
    Text,
    colours,
    format_number,
)
from analysis.diagrams.layers import Box, can_lay_out, lay_out
from analysis.engines.petri import Arc, Net, Place, Transition
from analysis.engines.petri.firing import Marking

RADIUS, LABEL, WIDTH, HEIGHT = 13, 84, 72, 50
_DOTS = {1: [(0, 0)], 2: [(-5, 0), (5, 0)], 3: [(-5, 3), (5, 3), (0, -5)]}


def draw_net(
    net: Net, marking: Marking | None = None, enabled: Mapping[str, str] | None = None
) -> Drawing | Table:
    """`enabled` has a link for each transition that can fire. A large net comes as a table."""
    table = _table(net)
    if not can_lay_out(len(net.by_code), len(net.arcs)):
        return table
    # Those that hold tokens come first, so that a loop is drawn from where it starts.
    places = sorted(net.places, key=lambda place: not place.tokens)
    boxes = {place.code: Box(RADIUS, RADIUS + LABEL, 2 * RADIUS, RADIUS * 1.2) for place in places}
    boxes |= {each.code: Box(WIDTH / 2, WIDTH / 2, HEIGHT, WIDTH * 0.8) for each in net.transitions}
    gap = 40 if any(arc.weight > 1 or arc.inhibits for arc in net.arcs) else 24
    layout = lay_out(boxes, [(arc.source, arc.target) for arc in net.arcs], 6, gap)
    shapes: list[Shape] = []
    for arc, route in zip(net.arcs, layout.routes, strict=True):
        shapes += _arc(arc, route)
    for place, tokens in zip(net.places, marking or [p.tokens for p in net.places], strict=True):
        x, y = layout.centres[place.code]
        inside = _place(place, tokens, place.code == net.goal)
        shapes.append(Group(inside, title=f"{place.code}: {place.name}", x=x, y=y))
    for each in net.transitions:
        (x, y), link = layout.centres[each.code], (enabled or {}).get(each.code, "")
        shapes.append(Group(_transition(net, each, bool(link)), link, each.name, x=x, y=y))
    note = _("Circles are places, dots are tokens, and boxes are transitions with a probability.")
    if any(arc.inhibits for arc in net.arcs):
        note += " " + _("An arc that ends in a ring is an inhibitor.")
    return Drawing(table.title, layout.width, layout.height, shapes, note, table)


def probability_text(net: Net, transition: Transition) -> str:
    if transition.same_as:
        return _("as “%(place)s”") % {"place": net.by_code[transition.same_as].name}
    if all(each.probability is None for each in net.transitions):
        return ""
    p = transition.probability
    return _("the rest") if p is None else format_number(p, ".4g")


def _table(net: Net) -> Table:
    def ends(code: str, own: str, other: str, inhibits: bool = False) -> str:
        return ", ".join(
            net.by_code[getattr(arc, other)].name + f" × {arc.weight}" * (arc.weight > 1)
            for arc in net.arcs
            if getattr(arc, own) == code and arc.inhibits == inhibits
        )

    labels = [_("Transition"), _("Takes from"), _("Gives to"), _("Inhibited by"), _("Probability")]
    rows = [
        [
            each.name,
            ends(each.code, "target", "source"),
            ends(each.code, "source", "target"),
            ends(each.code, "target", "source", inhibits=True),
            probability_text(net, each),
        ]
        for each in net.transitions
    ]
    kept = [n for n in range(len(labels)) if any(row[n] for row in rows)]
    columns = [Column(labels[n]) for n in kept]
    return Table(_("The net"), columns, [[row[n] for n in kept] for row in rows])


def _arc(arc: Arc, route: list[Point]) -> list[Shape]:
    colour = colours.ACCENT if arc.inhibits else colours.MUTED
    shapes: list[Shape] = [Line(route, colour, 1.1, arrow=not arc.inhibits)]
    (x0, y0), (x1, y1) = route[-2:]
    if arc.inhibits:
        shapes.append(Circle(x1, y1 - math.copysign(4, y1 - y0), 4, colours.WHITE, colour, 1.3))
    if arc.weight > 1:
        x, y = (x0 + x1) / 2, (y0 + y1) / 2 - 3
        shapes += [
            Circle(x, y, 7, colours.WHITE, None),
            Text(x, y, format_number(arc.weight), 11, "middle", colour=colour, bold=True),
        ]
    return shapes


def _place(place: Place, tokens: int, is_goal: bool) -> list[Shape]:
    colour = colours.ACCENT if is_goal else colours.PRIMARY
    shapes: list[Shape] = [
        Circle(0, 0, RADIUS, colours.HEAT[1] if tokens else colours.WHITE, colour, 2),
        Text(RADIUS + 5, 0, place.name, 10, width=LABEL - 5, height=40, colour=colour, bold=True),
        *(Circle(x, y, 3.5, colours.INK, None) for x, y in _DOTS.get(tokens, [])),
    ]
    if tokens > len(_DOTS):
        shapes.append(Text(0, 0, format_number(tokens), 11, "middle", bold=True))
    return shapes


def _transition(net: Net, transition: Transition, can_fire: bool) -> list[Shape]:
    fill = colours.PRIMARY if can_fire else colours.TINT
    ink, inner = colours.text_on(fill), WIDTH - 4
    figure = probability_text(net, transition)
    if transition.same_as:
        figure = f"= {transition.same_as}"
    elif figure and transition.label and len(keyed := f"{transition.code}: {figure}") <= 14:
        figure = keyed
    return [
        Rect(-WIDTH / 2, -HEIGHT / 2, WIDTH, HEIGHT, fill, colours.PRIMARY, radius=2),
        Text(0, -6, transition.name, 10, "middle", "middle", inner, HEIGHT - 15, ink),
        Text(0, HEIGHT / 2 - 8, figure, 10, "middle", "middle", inner, 14, ink, bold=True),
    ]
