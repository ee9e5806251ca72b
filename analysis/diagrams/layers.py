"""Laying a directed graph out in rows, from the top down, with few crossings (after Sugiyama)."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from graphlib import TopologicalSorter
from itertools import accumulate, pairwise
from statistics import fmean

from analysis.blocks import Point
from analysis.engines.graphs import closure

MOST_BOXES, MOST_ARROWS = 120, 300
MARGIN, SWEEPS = 6, 8
Edge = tuple[str, str]
#: A box's key, or the place at which an arrow passes through a row.
Slot = str | tuple[int, int]


@dataclass(frozen=True)
class Box:
    """How far it reaches to the left and the right of its arrows, and how tall it is."""

    left: float
    right: float
    height: float
    #: The width over which the arrows at its top, and at its bottom, are spread.
    port: float = 0


@dataclass(frozen=True)
class Layout:
    width: float
    height: float
    centres: dict[str, Point]
    #: The points of each edge, in the order given.
    routes: list[list[Point]]


def can_lay_out(boxes: int, arrows: int) -> bool:
    return boxes <= MOST_BOXES and arrows <= MOST_ARROWS


def lay_out(boxes: Mapping[str, Box], edges: Sequence[Edge], gap_x: float, gap_y: float) -> Layout:
    downward = _without_cycles(list(boxes), edges)
    level: dict[Slot, int] = {}
    level.update(_levels(list(boxes), downward).items())
    chains: list[list[Slot]] = []
    for number, (top, bottom) in enumerate(downward):
        passes = {(number, row): row for row in range(level[top] + 1, level[bottom])}
        level.update(passes.items())
        chains.append([top, *passes, bottom])
    sizes = {slot: boxes[slot] if isinstance(slot, str) else Box(2, 2, 0) for slot in level}
    rows: list[list[Slot]] = [[] for _ in range(max(level.values()) + 1)]
    for slot, row in level.items():
        rows[row].append(slot)
    x = _across(rows, [pair for chain in chains for pair in pairwise(chain)], sizes, gap_x)
    heights = [max((sizes[slot].height for slot in row), default=0) for row in rows]
    tops = list(accumulate((height + gap_y for height in heights), initial=MARGIN))
    y = {slot: tops[row] + heights[row] / 2 for slot, row in level.items()}

    for chain in chains:
        _straighten(chain[1:-1], [rows[level[slot]] for slot in chain[1:-1]], x, sizes, gap_x)
    starts, ends = _ports(chains, 0, 1, x, sizes), _ports(chains, -1, -2, x, sizes)
    routes = []
    for number, (first, *between, last) in enumerate(chains):
        points = [(starts[number], y[first] + sizes[first].height / 2)]
        if sizes[first].height < heights[level[first]]:
            points.append((starts[number], tops[level[first]] + heights[level[first]]))
        for slot in between:
            points += [(x[slot], tops[level[slot]] + heights[level[slot]] * end) for end in (0, 1)]
        points.append((ends[number], y[last] - sizes[last].height / 2))
        routes.append(points if downward[number] == edges[number] else points[::-1])
    width = max(x[slot] + sizes[slot].right for slot in x) + MARGIN
    return Layout(
        width, tops[-1] - gap_y + MARGIN, {key: (x[key], y[key]) for key in boxes}, routes
    )


def _ports(
    chains: list[list[Slot]], own: int, beside: int, x: dict[Slot, float], sizes: dict[Slot, Box]
) -> dict[int, float]:
    """Where each chain meets the box at one of its ends, so that no two meet it at one point."""
    sharing = defaultdict(list)
    for number in sorted(range(len(chains)), key=lambda n: x[chains[n][beside]]):
        sharing[chains[number][own]].append(number)
    return {
        number: x[box] + ((place + 0.5) / len(numbers) - 0.5) * sizes[box].port
        for box, numbers in sharing.items()
        for place, number in enumerate(numbers)
    }


def _straighten(
    passes: list[Slot],
    rows: list[list[Slot]],
    x: dict[Slot, float],
    sizes: dict[Slot, Box],
    gap: float,
) -> None:
    """Run a long arrow straight down, if its neighbours in every row leave room."""
    low, high = float(MARGIN), math.inf
    for slot, row in zip(passes, rows, strict=True):
        at = row.index(slot)
        low = max([low, *(x[other] + sizes[other].right + gap for other in row[:at])])
        high = min([high, *(x[other] - sizes[other].left - gap for other in row[at + 1 :])])
    if passes and low <= high:
        x |= dict.fromkeys(passes, min(max(x[passes[0]], low), high))


def _without_cycles(keys: list[str], edges: Sequence[Edge]) -> list[Edge]:
    """The edges, with each one turned round that would close a cycle. Earlier boxes go higher."""
    below: dict[str, list[str]] = {key: [] for key in keys}
    turned = {}
    for start in keys:
        waiting = [start]
        for source in waiting:
            for edge in (e for e in edges if e[0] == source and e not in turned):
                closes = source in closure([edge[1]], below.__getitem__)
                top, bottom = turned[edge] = (edge[1], source) if closes else edge
                below[top].append(bottom)
                waiting.append(edge[1])
    return [turned[edge] for edge in edges]


def _levels(keys: list[str], edges: list[Edge]) -> dict[str, int]:
    above = {key: [top for top, bottom in edges if bottom == key] for key in keys}
    order = list(TopologicalSorter(above).static_order())
    level = dict.fromkeys(keys, 0)
    for key in order:
        level[key] = max((level[top] + 1 for top in above[key]), default=0)
    # A box sinks towards what it feeds, where that makes the arrows no longer in all.
    for key in reversed(order):
        below = [level[bottom] for top, bottom in edges if top == key]
        if below and len(below) >= len(above[key]):
            level[key] = min(below) - 1
    return level


def _across(
    rows: list[list[Slot]], links: list[tuple[Slot, Slot]], sizes: dict[Slot, Box], gap: float
) -> dict[Slot, float]:
    """Sweep down and up, moving each slot towards its neighbours in the row just placed."""
    above, below = defaultdict(list), defaultdict(list)
    for top, bottom in links:
        above[bottom].append(top)
        below[top].append(bottom)
    x: dict[Slot, float] = {}
    for row in rows:
        x |= _packed(row, dict.fromkeys(row, 0.0), sizes, gap)
    for sweep in range(2 * SWEEPS + 1):
        for row in rows[:: -1 if sweep % 2 else 1]:
            sides = [above, below] if sweep > SWEEPS else [below if sweep % 2 else above]
            near = {slot: [n for side in sides for n in side[slot]] or [slot] for slot in row}
            wanted = {slot: fmean(x[other] for other in near[slot]) for slot in row}
            if sweep <= SWEEPS:
                row.sort(key=wanted.__getitem__)
            x |= _packed(row, wanted, sizes, gap)
    left = min(x[slot] - sizes[slot].left for slot in x)
    return {slot: place - left + MARGIN for slot, place in x.items()}


def _packed(
    row: list[Slot], wanted: dict[Slot, float], sizes: dict[Slot, Box], gap: float
) -> dict[Slot, float]:
    """As near to the wanted places as the slots can be, in order and without touching."""
    steps = (sizes[one].right + gap + sizes[other].left for one, other in pairwise(row))
    offsets = dict(zip(row, accumulate(steps, initial=0.0), strict=False))
    runs: list[list[float]] = []
    for slot in row:
        runs.append([wanted[slot] - offsets[slot]])
        while len(runs) > 1 and fmean(runs[-2]) > fmean(runs[-1]):
            runs[-2:] = [runs[-2] + runs[-1]]
    starts = [fmean(run) for run in runs for _ in run]
    return {slot: start + offsets[slot] for slot, start in zip(row, starts, strict=True)}
