"""From an AIS file to the traffic at each gate."""

import datetime
from collections import Counter
from typing import IO

import numpy as np
from numpy.typing import NDArray

from analysis.engines.errors import ModelError
from analysis.engines.traffic.ais import gates
from analysis.engines.traffic.ais.fitting import fit_lanes
from analysis.engines.traffic.ais.reports import Tally
from analysis.engines.traffic.ais.survey import (
    BANDS_M,
    REASONS,
    SHIP_TYPES,
    ClassSeen,
    Count,
    Findings,
    Gate,
    Passages,
    Survey,
)
from analysis.engines.traffic.ais.tracks import read_tracks
from analysis.engines.traffic.lateral import Floats
from analysis.engines.traffic.ships import WAYS, Way

_BANDS = len(BANDS_M) + 1  # the last is for an unknown length
_BUSIEST, _BUSIEST_APART = 8, 3


def count_traffic(file: IO[bytes], survey: Survey) -> Findings:
    """Read NMEA or CSV, plain or packed, in any order of rows, from a file open for bytes."""
    tally, ships, tracks, drawn = Tally(), 0, 0, []
    minutes = np.zeros(0, np.int64)
    cells: Counter[tuple[int, int]] = Counter()
    found = {gate.name: [np.zeros(0, gates.PASSAGE)] for gate in survey.gates}
    for batch in read_tracks(file, survey, tally):
        ships += 1 + int((~batch.is_one_ship).sum())
        tracks += int((np.diff(batch.is_joined.astype(np.int8), prepend=0) == 1).sum())
        minutes = np.union1d(minutes, (batch.reports["time_s"] / 60).astype(np.int64))
        drawn += gates.sample_tracks(batch, survey.gates)
        for gate in survey.gates:
            found[gate.name].append(gates.passages_at(gate, batch, survey, tally))
        if not survey.gates:
            cells += gates.ships_by_cell(batch, survey)
    rejected = {reason: tally.rejected[reason] for reason in REASONS if tally.rejected[reason]}
    if not ships:
        why = "".join(f" {REASONS[reason]}: {rows:,}." for reason, rows in rejected.items())
        raise ModelError(f"None of the file's {tally.rows:,} rows gives a usable position.{why}")

    passages = {name: np.concatenate(parts) for name, parts in found.items()}
    everywhere = np.concatenate([np.zeros(0, gates.PASSAGE), *passages.values()])
    class_of = _class_keys(everywhere)
    gate_of = np.arange(len(passages)).repeat([len(each) for each in passages.values()])
    stream_of = 2 * gate_of + everywhere["is_forward"]
    keys = np.unique(class_of).tolist()
    silences = np.diff(minutes) - 1
    silent_min = int(silences[silences > survey.longest_silence_h * 60].sum())
    return Findings(
        rows=tally.rows,
        rows_used=tally.rows - sum(rejected.values()),
        rejected=rejected,
        doubts=dict(tally.doubts),
        ships=ships,
        tracks=tracks,
        first=datetime.datetime.fromtimestamp(int(minutes[0]) * 60, datetime.UTC),
        last=datetime.datetime.fromtimestamp(int(minutes[-1] + 1) * 60, datetime.UTC),
        record_h=(int(minutes[-1] - minutes[0]) + 1 - silent_min) / 60,
        silent_h=silent_min / 60,
        classes=[
            _class_seen(key, everywhere[class_of == key], stream_of[class_of == key])
            for key in keys
        ],
        gates={
            gate.name: {way: _one_way(gate, way, passages[gate.name], keys) for way in WAYS}
            for gate in survey.gates
        },
        sample_tracks=drawn,
        busiest=_busiest(cells),
    )


def _class_keys(passages: NDArray[np.void]) -> NDArray[np.intp]:
    length_m = passages["length_m"]
    band = np.where(np.isnan(length_m), _BANDS, np.searchsorted(BANDS_M, length_m, "right")) - 1
    return np.asarray(passages["ship_type"].astype(np.intp) * _BANDS + band)


def _mean(values: Floats) -> float | None:
    known = values[~np.isnan(values)]
    return float(known.mean()) if len(known) else None


def _class_seen(key: int, passages: NDArray[np.void], streams: NDArray[np.intp]) -> ClassSeen:
    ship_type, band = divmod(key, _BANDS)
    pace = 1 / passages["speed_kn"]
    # A current parts the speeds of the two directions, but makes no ship overtake another.
    usual = np.bincount(streams, pace)[streams] / np.bincount(streams)[streams]
    return ClassSeen(
        ship_type=list(SHIP_TYPES)[ship_type],
        band=band if band < len(BANDS_M) else None,
        length_m=_mean(passages["length_m"]),
        breadth_m=_mean(passages["breadth_m"]),
        speed_kn=float(1 / pace.mean()),
        speed_sd_kn=float((pace - usual).std() / pace.mean() ** 2),
    )


def _one_way(gate: Gate, way: Way, passages: NDArray[np.void], keys: list[int]) -> Passages:
    passages = passages[passages["is_forward"] == (way == "forward")]
    offsets_m, class_of = passages["offset_m"], _class_keys(passages)
    counts = []
    for index, key in enumerate(keys):
        if len(speeds := passages["speed_kn"][class_of == key]):
            counts.append(Count(index, len(speeds), float(1 / (1 / speeds).mean())))
    strips = int(np.clip(2 * np.sqrt(len(passages)), 10, 40))
    histogram = np.histogram(offsets_m, strips, (-gate.width_m / 2, gate.width_m / 2))[0]
    extent = (float(offsets_m.min()), float(offsets_m.max())) if len(passages) else None
    return Passages(counts, histogram.tolist(), extent, fit_lanes(offsets_m, gate.name, way))


def _busiest(cells: Counter[tuple[int, int]]) -> list[tuple[float, float, int]]:
    chosen: list[tuple[int, int]] = []
    for x, y in sorted(cells, key=lambda cell: (-cells[cell], cell)):
        if all(max(abs(x - a), abs(y - b)) >= _BUSIEST_APART for a, b in chosen):
            chosen.append((x, y))
        if len(chosen) == _BUSIEST:
            break
    return [(x / gates.CELLS_A_DEGREE, y / gates.CELLS_A_DEGREE, cells[x, y]) for x, y in chosen]
