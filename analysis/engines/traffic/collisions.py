"""Collision frequency as IWRAP has it: geometric candidates times a causation probability."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from analysis.engines.traffic.lateral import Floats, chance_within, normal_cdf, normal_density
from analysis.engines.traffic.ships import WAYS, Lane, lanes_by_way
from analysis.engines.traffic.streams import Stream, meetings_a_metre, pairs_a_year, streams_of
from analysis.engines.traffic.waterway import (
    ByEncounter,
    Collisions,
    PairResult,
    PlaceResult,
    Waterway,
)

HEAD_ON, OVERTAKING, CROSSING = range(3)


def predict_collisions(waterway: Waterway) -> Collisions:
    """The collisions a year on a waterway: in all, by leg and crossing, and by pair of classes."""
    names = [ship.name for ship in waterway.classes]
    chances = waterway.causation
    causation = np.array([chances.head_on, chances.overtaking, chances.crossing])
    everywhere = np.zeros((3, len(names), len(names)))
    places = {}
    for place, parts in _candidates(waterway):
        here = np.zeros_like(everywhere)
        for encounter, first, second, candidates in parts:
            cells = (first.index[:, None] * len(names) + second.index).ravel()
            np.add.at(here[encounter].ravel(), cells, candidates.ravel())
        everywhere += here
        by_pair = _unordered(np.einsum("e,eij->ij", causation, here))
        i, j = divmod(int(by_pair.argmax()), len(names))
        worst = (names[i], names[j]) if by_pair.any() else None
        places[place] = PlaceResult(*_totals(here, causation), worst)
    frequencies = np.stack([_unordered(part) for part in everywhere], axis=-1) * causation
    pairs = [
        PairResult(names[i], names[j], ByEncounter(*frequencies[i, j].tolist()))
        for i, j in np.argwhere(frequencies.any(axis=-1)).tolist()
    ]
    pairs.sort(key=lambda pair: -pair.frequency.total)
    return Collisions(*_totals(everywhere, causation), places, pairs)


def _totals(candidates: Floats, causation: Floats) -> tuple[ByEncounter, ByEncounter]:
    sums = candidates.sum(axis=(1, 2))
    return ByEncounter(*sums.tolist()), ByEncounter(*(sums * causation).tolist())


def _unordered(by_pair: Floats) -> Floats:
    return np.triu(by_pair) + np.tril(by_pair, -1).T


def _candidates(
    waterway: Waterway,
) -> Iterator[tuple[str, list[tuple[int, Stream, Stream, Floats]]]]:
    streams, lanes = streams_of(waterway.classes, waterway.traffic), lanes_by_way(waterway.lanes)
    for leg in waterway.legs:
        forward, back = (streams[leg.name, way] for way in WAYS)
        ahead, astern = (lanes[leg.name, way] for way in WAYS)
        touching = chance_within(ahead, astern, _mean_breadth(forward, back), opposed=True)
        parts = [
            (HEAD_ON, forward, back, leg.length_m * meetings_a_metre(forward, back) * touching),
            (OVERTAKING, forward, forward, leg.length_m * _overtaking_a_metre(forward, ahead)),
            (OVERTAKING, back, back, leg.length_m * _overtaking_a_metre(back, astern)),
        ]
        yield leg.name, parts
    for crossing in waterway.crossings:
        parts = []
        for one in WAYS:
            for other in WAYS:
                first, second = (
                    streams[crossing.first_leg, one],
                    streams[crossing.second_leg, other],
                )
                angle_deg = crossing.angle_deg if one == other else 180 - crossing.angle_deg
                parts.append((CROSSING, first, second, _crossing(first, second, angle_deg)))
        yield crossing.name, parts


def _mean_breadth(first: Stream, second: Stream) -> Floats:
    return (first.breadth_m[:, None] + second.breadth_m) / 2


def _overtaking_a_metre(ships: Stream, lanes: Sequence[Lane]) -> Floats:
    """|V_i - V_j| / (V_i V_j) is the difference of paces, whose mean a spread of speeds raises."""
    pace = 1 / ships.speed_m_s
    gain = abs(pace[:, None] - pace)
    if ships.speed_sd_m_s.any():
        spread = ships.speed_sd_m_s * pace**2
        sd = np.maximum(np.hypot(spread[:, None], spread), 1e-100)
        gain = 2 * sd * normal_density(gain / sd) + gain * (2 * normal_cdf(gain / sd) - 1)
        gain[gain < 1e-50] = 0
    touching = chance_within(lanes, lanes, _mean_breadth(ships, ships), opposed=False)
    # The square holds each pair of ships twice.
    return pairs_a_year(ships, ships) * gain * touching / 2


def _crossing(first: Stream, second: Stream, angle_deg: float) -> Floats:
    """Pedersen's diameter D_ij times the relative speed V_ij needs no square root, because
    V_ij² - (V_i sin θ)² = (V_j - V_i cos θ)².
    """
    sin, cos = math.sin(math.radians(angle_deg)), math.cos(math.radians(angle_deg))
    v_i, v_j = first.speed_m_s[:, None], second.speed_m_s
    swept = (
        (first.length_m[:, None] * v_j + second.length_m * v_i) * sin
        + second.breadth_m * abs(v_j - v_i * cos)
        + first.breadth_m[:, None] * abs(v_i - v_j * cos)
    )
    return np.asarray(pairs_a_year(first, second) * swept / (v_i * v_j * sin))
