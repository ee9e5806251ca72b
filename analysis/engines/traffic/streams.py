"""A table of traffic as arrays, one set for each place and direction."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from analysis.engines.traffic.lateral import Floats
from analysis.engines.traffic.ships import KNOT_M_S, YEAR_S, Flow, ShipClass, Way


@dataclass(frozen=True)
class Stream:
    """The classes that sail one way at one place. `index` is each one's row among the classes."""

    index: NDArray[np.intp]
    ships_a_second: Floats
    speed_m_s: Floats
    speed_sd_m_s: Floats
    length_m: Floats
    breadth_m: Floats


def streams_of(
    classes: Sequence[ShipClass], traffic: Sequence[Flow]
) -> dict[tuple[str, Way], Stream]:
    """A place and direction without ships gives an empty stream."""
    index = {ship.name: row for row, ship in enumerate(classes)}
    rows: dict[tuple[str, Way], list[tuple[float, ...]]] = defaultdict(list)
    for flow in traffic:
        ship = classes[row := index[flow.ship_class]]
        speed_kn = flow.speed_kn or ship.speed_kn
        values = row, flow.ships_a_year, speed_kn, ship.speed_sd_kn, ship.length_m, ship.breadth_m
        for way in flow.ways:
            rows[flow.place, way].append(values)
    return defaultdict(lambda: _stream([]), {key: _stream(found) for key, found in rows.items()})


def _stream(rows: list[tuple[float, ...]]) -> Stream:
    index, ships, speed, spread, length, breadth = np.array(rows).reshape(-1, 6).T
    return Stream(
        index.astype(np.intp), ships / YEAR_S, speed * KNOT_M_S, spread * KNOT_M_S, length, breadth
    )


def pairs_a_year(first: Stream, second: Stream) -> Floats:
    """Q_i Q_j over a year, with a row for each class of the first stream."""
    return np.outer(first.ships_a_second * YEAR_S, second.ships_a_second)


def meetings_a_metre(first: Stream, second: Stream) -> Floats:
    """How many opposed ships pass each other in a year on one metre of channel."""
    return pairs_a_year(first, second) * (1 / first.speed_m_s[:, None] + 1 / second.speed_m_s)
