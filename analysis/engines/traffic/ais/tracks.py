"""Reports in any order, sorted into tracks without ever holding the whole file."""

import tempfile
from collections.abc import Iterable, Iterator
from contextlib import ExitStack
from dataclasses import dataclass
from itertools import chain
from typing import IO, Any

import numpy as np
from numpy.typing import NDArray

from analysis.engines.errors import LimitError
from analysis.engines.traffic.ais.files import SENTENCE, parts_of
from analysis.engines.traffic.ais.nmea import read_sentences
from analysis.engines.traffic.ais.reports import REPORT, Mask, Reports, Tally
from analysis.engines.traffic.ais.survey import DEGREE_M, Survey
from analysis.engines.traffic.ais.tables import read_table
from analysis.engines.traffic.lateral import Floats
from analysis.engines.traffic.ships import KNOT_M_S

#: A prime, since many an MMSI ends in zeros.
BATCHES = 61
MOST_IN_A_BATCH = 3_000_000
#: How far a position may be out, by its own error or by a time rounded to the second.
POSITION_ERROR_M = 100


@dataclass(frozen=True)
class Tracks:
    """Every position of some ships, by ship and then by time. A step leads to the next row."""

    reports: Reports
    step_m: Floats
    step_s: Floats
    #: For each step, whether it is of one ship, and whether it is also neither gap nor jump.
    is_one_ship: Mask
    is_joined: Mask

    @property
    def step_kn(self) -> Floats:
        return self.step_m / np.where(self.is_one_ship, self.step_s, np.inf) / KNOT_M_S


def read_tracks(file: IO[bytes], survey: Survey, tally: Tally) -> Iterator[Tracks]:
    """The file's tracks, a batch of ships at a time. `tally` is complete after the last."""
    for batch in _by_ship(_reports(file, survey, tally)):
        reports = _described(batch[np.lexsort((batch["time_s"], batch["mmsi"]))])
        if len(reports):
            yield _tracks(reports, survey, tally)


def _reports(file: IO[bytes], survey: Survey, tally: Tally) -> Iterator[Reports]:
    for blocks in parts_of(file):
        first = next(blocks, b"")
        if SENTENCE.search(first[:20_000]):
            yield from read_sentences(chain([first], blocks), survey.dates, tally)
        else:
            yield from read_table(first, blocks, survey.dates, tally)


def _by_ship(blocks: Iterable[Reports]) -> Iterator[Reports]:
    """Deal the reports into temporary files by MMSI, and read those back one by one."""
    with ExitStack() as stack:
        files = [stack.enter_context(tempfile.SpooledTemporaryFile(2**20)) for _ in range(BATCHES)]
        for reports in blocks:
            batch = (reports["mmsi"] % BATCHES).astype(np.uint8)
            dealt = reports.take(batch.argsort(kind="stable"))
            ends = np.bincount(batch, minlength=BATCHES).cumsum()
            for file, part in zip(files, np.split(dealt, ends[:-1]), strict=True):
                file.write(part.tobytes())
                if file.tell() > MOST_IN_A_BATCH * REPORT.itemsize:
                    raise LimitError(
                        f"The record has over {MOST_IN_A_BATCH:,} reports for one batch of "
                        "ships, which is the limit. Split it by period."
                    )
        for file in files:
            if file.tell():
                file.seek(0)
                yield np.frombuffer(file.read(), REPORT)


def _described(reports: Reports) -> Reports:
    """The positions, each with the last type and size that its ship gave."""
    mmsi = reports["mmsi"]
    starts = np.flatnonzero(np.r_[True, mmsi[1:] != mmsi[:-1]])
    rows = np.arange(len(reports))
    for name in ("ship_type", "length_m", "breadth_m"):
        last = np.maximum.reduceat(np.where(reports[name] > 0, rows, -1), starts)
        known = reports[name][np.maximum(last, starts)]
        reports[name] = known.repeat(np.diff(starts, append=len(reports)))
    return reports.compress(~np.isnan(reports["latitude"]))


def _tracks(reports: Reports, survey: Survey, tally: Tally) -> Tracks:
    is_repeat = np.r_[False, (np.diff(reports["mmsi"]) == 0) & (np.diff(reports["time_s"]) == 0)]
    reports = _without(reports, is_repeat, "repeat", tally)
    step_m, step_s, is_one_ship, is_jump = _steps(reports, survey)
    if (is_spike := np.r_[False, is_jump] & np.r_[is_jump, False]).any():
        reports = _without(reports, is_spike, "jump", tally)
        step_m, step_s, is_one_ship, is_jump = _steps(reports, survey)
    is_gap = is_one_ship & ~is_jump & (step_s > survey.longest_gap_min * 60)
    reports["speed_kn"][reports["speed_kn"] > survey.fastest_kn] = np.nan
    tally.doubts.update(
        gaps=int(is_gap.sum()),
        jumps=int(is_jump.sum()),
        no_speed=int(np.isnan(reports["speed_kn"]).sum()),
    )
    return Tracks(reports, step_m, step_s, is_one_ship, is_one_ship & ~is_gap & ~is_jump)


def _without(reports: Reports, is_dropped: Mask, reason: str, tally: Tally) -> Reports:
    tally.rejected[reason] += int(is_dropped.sum())
    return reports.compress(~is_dropped) if is_dropped.any() else reports


def _steps(reports: Reports, survey: Survey) -> tuple[Floats, Floats, Mask, Mask]:
    latitude = reports["latitude"]
    east = wrapped(np.diff(reports["longitude"])) * np.cos(np.radians(latitude[1:]))
    step_m, step_s = np.hypot(east, np.diff(latitude)) * DEGREE_M, np.diff(reports["time_s"])
    is_one_ship = np.diff(reports["mmsi"]) == 0
    reach_m = survey.fastest_kn * KNOT_M_S * step_s + POSITION_ERROR_M
    return step_m, step_s, is_one_ship, is_one_ship & (step_m > reach_m)


def wrapped(longitudes: NDArray[Any]) -> Floats:
    """Differences of longitude, the short way round."""
    return np.asarray(longitudes - 360 * np.rint(longitudes / 360))
