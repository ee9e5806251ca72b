"""Where tracks cross a gate, and which tracks to draw."""

import math
from collections import Counter
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from analysis.engines.traffic.ais.reports import Tally
from analysis.engines.traffic.ais.survey import DEGREE_M, Gate, Survey
from analysis.engines.traffic.ais.tracks import Tracks, wrapped
from analysis.engines.traffic.lateral import Floats

PASSAGE = np.dtype(
    [
        ("is_forward", "?"), ("offset_m", "f8"), ("speed_kn", "f8"),
        ("ship_type", "u1"), ("length_m", "f8"), ("breadth_m", "f8"),
    ]
)  # fmt: skip
TRACKS_A_BATCH, POINTS_A_TRACK = 3, 50
CELLS_A_DEGREE = 100


def _from_gate(tracks: Tracks, gate: Gate) -> tuple[Floats, Floats]:
    """Metres ahead of the gate and to starboard of its middle, for a ship going forward."""
    longitude, latitude = gate.middle
    east = wrapped(tracks.reports["longitude"] - longitude) * math.cos(math.radians(latitude))
    north = tracks.reports["latitude"] - latitude
    x, y = (DEGREE_M * part / gate.width_m for part in gate.span_m)
    return north * x - east * y, east * x + north * y


def passages_at(gate: Gate, tracks: Tracks, survey: Survey, tally: Tally) -> NDArray[np.void]:
    ahead_m, aside_m = _from_gate(tracks, gate)
    is_past = ahead_m >= 0
    at = np.flatnonzero((is_past[:-1] != is_past[1:]) & tracks.is_one_ship)
    part = ahead_m[at] / (ahead_m[at] - ahead_m[at + 1])
    offset_m = aside_m[at] + part * (aside_m[at + 1] - aside_m[at])
    # On the far side of the globe, "ahead" changes its sign too.
    is_near = abs(ahead_m[at] - ahead_m[at + 1]) <= 2 * tracks.step_m[at] + 1
    is_through = is_near & (abs(offset_m) <= gate.width_m / 2)

    before, after = tracks.reports[at], tracks.reports[at + 1]
    speed_kn = before["speed_kn"] + part * (after["speed_kn"] - before["speed_kn"])
    speed_kn = np.where(np.isnan(speed_kn), tracks.step_kn[at], speed_kn)
    is_joined, is_moving = tracks.is_joined[at], speed_kn >= survey.slowest_kn
    tally.doubts.update(
        unjoined=int((is_through & ~is_joined).sum()),
        too_slow=int((is_through & is_joined & ~is_moving).sum()),
    )
    passages = np.zeros(len(at), PASSAGE)
    passages["is_forward"] = is_past[at + 1]
    passages["offset_m"] = np.where(is_past[at + 1], offset_m, -offset_m)
    passages["speed_kn"] = np.minimum(speed_kn, survey.fastest_kn)
    for name in ("ship_type", "length_m", "breadth_m"):
        passages[name] = before[name]
    return passages[is_through & is_joined & is_moving]


def sample_tracks(tracks: Tracks, gates: Sequence[Gate]) -> list[list[tuple[float, float]]]:
    """The longest few, thinned. Where there are gates, only their parts near one."""
    is_near = np.full(len(tracks.reports), not gates)
    for gate in gates:
        ahead_m, aside_m = _from_gate(tracks, gate)
        is_near |= np.maximum(abs(ahead_m), abs(aside_m)) < max(1.5 * gate.width_m, 2000)
    is_drawn = tracks.is_joined & is_near[:-1] & is_near[1:]
    starts, ends = np.flatnonzero(np.diff(np.r_[False, is_drawn, False])).reshape(-1, 2).T
    sailed_m = np.r_[0, (tracks.step_m * is_drawn).cumsum()]
    lengths_m = sailed_m[ends] - sailed_m[starts]
    drawn = []
    for track in np.argsort(-lengths_m, kind="stable")[:TRACKS_A_BATCH]:
        if lengths_m[track] > 300:
            # A long track is cut rather than thinned out of shape.
            end = min(ends[track], starts[track] + 4 * POINTS_A_TRACK) if gates else ends[track]
            rows = np.unique(np.linspace(starts[track], end, POINTS_A_TRACK).astype(int))
            points = tracks.reports[["longitude", "latitude"]][rows].tolist()
            drawn.append([(round(x, 5), round(y, 5)) for x, y in points])
    return drawn


def ships_by_cell(tracks: Tracks, survey: Survey) -> Counter[tuple[int, int]]:
    """How many ships were under way in each hundredth of a degree of longitude and latitude."""
    moving = tracks.reports[:-1][tracks.is_joined & (tracks.step_kn >= survey.slowest_kn)]
    x, y = (np.rint(moving[name] * CELLS_A_DEGREE) for name in ("longitude", "latitude"))
    visits = set(zip(moving["mmsi"].tolist(), x.tolist(), y.tolist(), strict=True))
    return Counter((int(east), int(north)) for _mmsi, east, north in visits)
