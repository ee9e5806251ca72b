"""The slick at several times, side by side and all to one scale."""

import math
from collections.abc import Iterator

from django.utils.translation import gettext as _

from analysis.blocks import (
    Circle,
    Drawing,
    Group,
    Line,
    Point,
    Polygon,
    Rect,
    Shape,
    Text,
    colours,
    format_number,
)
from analysis.engines.consequence.spill.results import Fate, Place, Snapshot, View

WIDTH, GAP, CAPTION = 640, 12, 20
CHANNEL_HEIGHT, BANK, TALLEST = 64, 7, 300
LAND, SHORE = "#eee6d3", "#7d8b98"
FLOATING, STRANDED = colours.INK, "#d9530f"


class Panel:
    """A channel is stretched across, or a river would be a hairline. An outline is kept true."""

    def __init__(self, view: View, *, is_channel: bool) -> None:
        self.left, bottom, right, self.top = view.bounds
        wide_m, tall_m = right - self.left, self.top - bottom
        shape = wide_m / tall_m
        self.columns = 1 if is_channel or shape > 4 else 2 if shape > 1.1 else 3
        room = (WIDTH + GAP) / self.columns - GAP
        self.along = room / wide_m if is_channel else min(room / wide_m, TALLEST / tall_m)
        self.across = (CHANNEL_HEIGHT - 2 * BANK) / tall_m if is_channel else self.along
        self.bank = BANK if is_channel else 0
        self.width, self.height = wide_m * self.along, tall_m * self.across + 2 * self.bank

    def at(self, place: Place) -> Point:
        return (place[0] - self.left) * self.along, (self.top - place[1]) * self.across + self.bank


def draw_slick(fate: Fate, *, is_channel: bool) -> Drawing:
    panel = Panel(fate.view, is_channel=is_channel)
    across, down = max(panel.width, 110) + GAP, CAPTION + panel.height + GAP
    shapes: list[Shape] = [
        Group(
            list(_panel(snapshot, fate.view, panel)),
            x=index % panel.columns * across,
            y=index // panel.columns * down + CAPTION,
        )
        for index, snapshot in enumerate(fate.snapshots)
    ]
    foot = math.ceil(len(fate.snapshots) / panel.columns) * down + 6
    shapes.append(Group(list(_legend(panel)), y=foot))
    if is_channel:
        note = _(
            "Downstream is to the right and the left bank is at the top. The scale bar holds "
            "along the channel only: from bank to bank is %(width)s m."
        ) % {"width": format_number(fate.view.bounds[3] - fate.view.bounds[1])}
    else:
        note = _("North is at the top. Only the water that the oil reaches is shown.")
    return Drawing(_("The slick over time"), WIDTH, foot + 14, shapes, note)


def _panel(snapshot: Snapshot, view: View, panel: Panel) -> Iterator[Shape]:
    caption = _("After %(hours)s h") % {"hours": format_number(snapshot.hours, ".3g")}
    yield Text(0, -4, caption, 12, valign="bottom", bold=True)
    yield Rect(0, 0, panel.width, panel.height, LAND, None)
    if rings := [[panel.at(place) for place in ring] for ring in view.rings]:
        yield Polygon(rings[0], colours.WATER, SHORE, 0.6, rings=rings[1:])
    yield from (Circle(*panel.at(place), 1.2, FLOATING, None) for place in snapshot.floating)
    yield from (Circle(*panel.at(place), 1.8, STRANDED, None) for place in snapshot.stranded)
    yield _spill_mark(*panel.at((0, 0)))


def _spill_mark(x: float, y: float) -> Shape:
    corners = [(x, y - 5), (x + 5, y), (x, y + 5), (x - 5, y)]
    return Polygon(corners, colours.WHITE, colours.PRIMARY, 1.5)


def _legend(panel: Panel) -> Iterator[Shape]:
    keys = [
        (_("Spill"), _spill_mark(6, 0)),
        (_("Floating"), Circle(6, 0, 3, FLOATING, None)),
        (_("Stranded"), Circle(6, 0, 3, STRANDED, None)),
    ]
    for index, (name, key) in enumerate(keys):
        yield Group([key, Text(16, 0, name, 11)], x=index * 120)
    longest_m = 160 / panel.along
    power = 10.0 ** math.floor(math.log10(longest_m))
    metres = max(power * n for n in (1, 2, 5) if power * n <= longest_m * (1 + 1e-9))
    start, end = WIDTH - 1 - metres * panel.along, WIDTH - 1
    label = _("%(distance)s km") % {"distance": format_number(metres / 1000, "g")}
    yield Line([(start, -3), (start, 2), (end, 2), (end, -3)], colours.MUTED)
    yield Text(start - 5, 0, label, 11, "end", colour=colours.MUTED)
