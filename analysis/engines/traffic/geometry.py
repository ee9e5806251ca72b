"""Where legs lie on the plane, in metres east and north."""

import math
from collections import Counter
from typing import NamedTuple

from analysis.engines.traffic.waterway import Leg, Waterway

Point = tuple[float, float]


class Placement(NamedTuple):
    """A leg by its middle."""

    east_m: float
    north_m: float
    bearing_deg: float
    length_m: float

    @property
    def heading(self) -> Point:
        return math.sin(math.radians(self.bearing_deg)), math.cos(math.radians(self.bearing_deg))

    def at(self, part: float) -> Point:
        """The point at this part of the way forward, from 0 to 1."""
        (east, north), ahead_m = self.heading, (part - 0.5) * self.length_m
        return self.east_m + east * ahead_m, self.north_m + north * ahead_m


def meeting_point(one: Placement, other: Placement) -> Point | None:
    (a, b), (c, d) = one.heading, other.heading
    if abs(sine := a * d - b * c) < 1e-9:
        return None
    east_m, north_m = other.east_m - one.east_m, other.north_m - one.north_m
    on_one = (east_m * d - north_m * c) / sine / one.length_m
    on_other = (east_m * b - north_m * a) / sine / other.length_m
    return one.at(0.5 + on_one) if max(abs(on_one), abs(on_other)) <= 0.5 else None


def lay_out(waterway: Waterway) -> dict[str, Placement]:
    """Each leg where its row puts it, or else across a leg that it crosses, or else below."""
    placed = {
        leg.name: Placement(leg.east_m, leg.north_m, _bearing(leg, 90), leg.length_m)
        for leg in waterway.legs
        if leg.east_m is not None and leg.north_m is not None
    }
    crossed: dict[str, list[tuple[str, float]]] = {leg.name: [] for leg in waterway.legs}
    for crossing in waterway.crossings:
        crossed[crossing.second_leg].append((crossing.first_leg, crossing.angle_deg))
        crossed[crossing.first_leg].append((crossing.second_leg, -crossing.angle_deg))
    hung: Counter[str] = Counter()
    gap_m = max(leg.length_m for leg in waterway.legs) / 5
    waiting = [leg for leg in waterway.legs if leg.name not in placed]
    while waiting:
        hosts = ((leg, *to) for leg in waiting for to in crossed[leg.name] if to[0] in placed)
        leg, host, turn_deg = next(hosts, (waiting[0], "", 0.0))
        if host:
            hung[host] += 1
            middle = placed[host].at(hung[host] / (len(crossed[host]) + 1))
            bearing_deg = _bearing(leg, placed[host].bearing_deg + turn_deg)
        else:
            bottom_m = min(
                (each.at(end)[1] for each in placed.values() for end in (0, 1)), default=0
            )
            bearing_deg = _bearing(leg, 90)
            height_m = abs(math.cos(math.radians(bearing_deg))) * leg.length_m
            middle = 0, bottom_m - gap_m - height_m / 2
        placed[leg.name] = Placement(*middle, bearing_deg, leg.length_m)
        waiting.remove(leg)
    return placed


def _bearing(leg: Leg, otherwise: float) -> float:
    return otherwise if leg.bearing_deg is None else leg.bearing_deg
