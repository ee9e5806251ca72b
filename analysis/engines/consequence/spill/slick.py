"""The oil as particles, moved one step at a time."""

import math

import numpy as np

from analysis.engines.consequence.spill import oils
from analysis.engines.consequence.spill.inputs import Current, OilSpill
from analysis.engines.consequence.spill.results import Budget
from analysis.engines.consequence.spill.water import Floats, Indices, Water

IN_TANK, FLOATING, STRANDED, LEFT = range(4)
#: The shore is counted as oiled in stretches of this length.
STRETCH_M = 100


class Slick:
    def __init__(self, spill: OilSpill, water: Water, seed: int) -> None:
        self.spill, self.water, self.oil = spill, water, oils.properties(spill.oil)
        self.random = np.random.default_rng(seed)
        count, wind = spill.particles, spill.wind
        self.hours = 0.0
        self.released_at = spill.release_hours * (np.arange(count) + 0.5) / count
        self.state = np.where(self.released_at > 0, IN_TANK, FLOATING)
        #: Where each is or last was afloat, which is where it refloats.
        self.afloat_at = np.zeros((count, 2))
        self.landed_at = np.zeros((count, 2))
        #: The share of each particle that has not evaporated.
        self.remaining = np.ones(count)
        self._evaporated = 0.0
        windage = self.random.uniform(wind.least_windage, wind.greatest_windage, (count, 1))
        self._leeway_m_s = windage * wind.speed_m_s * water.towards(wind.from_deg + 180)
        self._is_oiled = np.zeros(int(water.shore_m.sum() // STRETCH_M) + 1, dtype=bool)

    def advance(self, to_hours: float) -> None:
        self.state[(self.state == IN_TANK) & (self.released_at < to_hours)] = FLOATING
        self._refloat(to_hours - self.hours)
        self._evaporate(to_hours)
        self._drift(to_hours)
        self.hours = to_hours

    def budget(self) -> Budget:
        particle_m3 = self.spill.volume_m3 / self.spill.particles
        by_state = (np.bincount(self.state, self.remaining, minlength=4) * particle_m3).tolist()
        return Budget(
            hours=self.hours,
            released_m3=int(np.count_nonzero(self.state != IN_TANK)) * particle_m3,
            floating_m3=by_state[FLOATING],
            stranded_m3=by_state[STRANDED],
            evaporated_m3=self._evaporated * particle_m3,
            left_m3=by_state[LEFT],
        )

    @property
    def shore_oiled_km(self) -> float:
        return float(min(self._is_oiled.sum() * STRETCH_M, self.water.shore_m.sum())) / 1000

    def _which(self, *states: int) -> Indices:
        return np.flatnonzero(np.isin(self.state, states))

    def _refloat(self, hours: float) -> None:
        if half_life := self.spill.refloat_half_life_hours:
            stranded = self._which(STRANDED)
            stays = self.random.random(len(stranded)) < 2 ** (-hours / half_life)
            self.state[stranded[~stays]] = FLOATING

    def _evaporate(self, to_hours: float) -> None:
        exposed = self._which(FLOATING, STRANDED)
        remaining = oils.share_remaining(self.oil, to_hours - self.released_at[exposed])
        self._evaporated += float((self.remaining[exposed] - remaining).sum())
        self.remaining[exposed] = remaining

    def _drift(self, to_hours: float) -> None:
        moving = self._which(FLOATING)
        starts = self.afloat_at[moving]
        from_hours = np.maximum(self.released_at[moving], self.hours)[:, None]
        seconds = (to_hours - from_hours) * 3600
        carried_m = _carried_m(self.spill.current, from_hours, to_hours)
        eddies = self.random.standard_normal(starts.shape)
        ends = (
            starts
            + self.water.downstream(starts) * carried_m
            + self._leeway_m_s[moving] * seconds
            + eddies * np.sqrt(2 * self.spill.diffusion_m2_s * seconds)
        )
        met = self.water.landfalls(starts, ends)
        ends[met.paths] = starts[met.paths]
        self.afloat_at[moving] = ends
        is_open = self.water.is_open[met.edges]
        self.state[moving[met.paths]] = np.where(is_open, LEFT, STRANDED)
        self.landed_at[moving[met.paths]] = self.water.place_of(met)
        stretches = (self.water.distance_along_shore_m(met)[~is_open] // STRETCH_M).astype(np.intp)
        self._is_oiled[stretches.clip(max=len(self._is_oiled) - 1)] = True


def _carried_m(current: Current, from_hours: Floats, to_hours: float) -> Floats:
    """The integral of a steady current and a sinusoidal tide, so it is exact for any step."""
    pace = 2 * math.pi / current.tide_period_hours
    before = np.cos(pace * (from_hours + current.ebb_began_hours))
    after = math.cos(pace * (to_hours + current.ebb_began_hours))
    tide = current.tide_m_s * (before - after) / pace
    return 3600 * (current.steady_m_s * (to_hours - from_hours) + tide)
