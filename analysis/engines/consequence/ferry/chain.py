"""From the blow to the deaths, for many collisions at once. Equations are Montewka's.

The blow (`strike`, `damage`) and what follows it (`aftermath`) share no random variable. So every
sample is taken through both, as if it had flooded and as if it were adrift, and the chances are
multiplied afterwards. A branch of one in 100,000 is then known as well as a common one.
"""

from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from analysis.engines.consequence.ferry import distributions as dist
from analysis.engines.consequence.ferry.distributions import Floats
from analysis.engines.consequence.ferry.inputs import CapsizeBand, FerryCollision, HullCurve

Flags = NDArray[np.bool_]


class Draws(NamedTuple):
    """One random number a collision for each variable: uniform, but normal for the last two."""

    ferry_speed: Floats
    ferry_slowing: Floats
    striking_speed: Floats
    striking_slowing: Floats
    angle: Floats
    place: Floats
    shock: Floats
    wave: Floats
    loading: Floats
    hour: Floats
    people: Floats
    flooding_time: Floats
    evacuation_time: Floats
    tug_time: Floats
    mass: Floats
    drifting_time: Floats

    @classmethod
    def make(cls, samples: int, seed: int) -> Self:
        random = np.random.default_rng(seed)
        uniform = random.random((len(cls._fields) - 2, samples))
        return cls(*uniform, *random.standard_normal((2, samples)))

    def first(self, samples: int) -> "Draws":
        return Draws(*(numbers[:samples] for numbers in self))


@dataclass(frozen=True)
class Strike:
    angle_deg: Floats
    speed_kn: Floats
    mass_ratio: Floats
    limit_kn: Floats


@dataclass(frozen=True)
class Harm:
    rupture: Flags
    significant: Flags
    separated: Flags
    machinery: Flags
    flooding: Flags
    #: Without power, and not flooding.
    dead_ship: Flags


@dataclass(frozen=True)
class Branch:
    """How each collision would end if it flooded the ferry, or if it left the ferry adrift."""

    capsize: Floats
    capsize_minutes: Floats
    response_minutes: Floats
    #: Should it capsize.
    deaths: NDArray[np.intp]

    @property
    def expected_deaths(self) -> Floats:
        return self.capsize * self.deaths

    def exceedance(self, tolls: NDArray[np.intp]) -> Floats:
        """The chance that it capsizes and kills at least each of these numbers."""
        exactly = np.bincount(self.deaths, self.capsize, minlength=tolls[-1] + 1)
        at_least: Floats = np.cumsum(exactly[::-1], dtype=float)[::-1]
        return at_least[tolls] / len(self.deaths)


class Aftermath(NamedTuple):
    flooded: Branch
    adrift: Branch


def strike(model: FerryCollision, draws: Draws) -> Strike:
    ferry, other = model.ferry, model.striking
    struck = dist.uniform(draws.ferry_speed, ferry.slowest_kn, ferry.fastest_kn)
    struck *= dist.struck_speed_share(draws.ferry_slowing)
    striking = dist.uniform(draws.striking_speed, other.slowest_kn, other.fastest_kn)
    striking *= dist.striking_speed_share(draws.striking_slowing)
    least, greatest = other.least_angle_deg, other.greatest_angle_deg
    if other.angles == "uniform":
        angle = dist.uniform(draws.angle, least, greatest)
    else:
        angle = dist.triangular(draws.angle, least, (least + greatest) / 2, greatest)
    # The law of cosines, in a form that rounding cannot make negative.
    across = 4 * striking * struck * np.sin(np.radians(angle) / 2) ** 2
    speed = np.sqrt((striking - struck) ** 2 + across)
    ratio = dist.lognormal(draws.mass, other.median_mass_ratio, other.mass_ratio_sigma)
    return Strike(angle, speed, ratio, limiting_speed(model.hull, angle, draws.place, ratio))


def limiting_speed(hull: list[HullCurve], angle: Floats, place: Floats, ratio: Floats) -> Floats:
    """The speed that ruptures the hull. `place` runs from 0 at the stern to 1 at the bow."""
    table = np.array([curve.speeds_kn for curve in hull])
    rows, columns = table.shape
    table = np.pad(table, (0, 1), mode="edge")
    row = np.interp(angle, [curve.angle_deg for curve in hull], np.arange(rows))
    column = place * (columns - 1)
    i, j = row.astype(np.intp), column.astype(np.intp)
    row -= i
    column -= j
    before = table[i, j] * (1 - column) + table[i, j + 1] * column
    after = table[i + 1, j] * (1 - column) + table[i + 1, j + 1] * column
    # The energy of the blow goes with the reduced mass, which is ratio / (1 + ratio) ferries.
    limit: Floats = (before + (after - before) * row) * np.sqrt((1 + ratio) / (2 * ratio))
    return limit


def damage(model: FerryCollision, draws: Draws, blow: Strike) -> Harm:
    """Equations 1 and 3 to 6."""
    rules = model.damage
    rupture = blow.speed_kn >= blow.limit_kn
    abeam = (rules.least_angle_deg <= blow.angle_deg) & (blow.angle_deg <= rules.greatest_angle_deg)
    significant = rupture & abeam & (blow.speed_kn > rules.speed_factor * blow.limit_kn)
    lighter_cuts_deep = significant & (blow.mass_ratio < 1)
    separated = {
        "unless-lighter": ~lighter_cuts_deep,
        "if-lighter": lighter_cuts_deep,
        "always": np.ones_like(rupture),
    }[rules.separation]
    aft = draws.place < model.ferry.machinery_share
    machinery = aft & (rupture | (draws.shock < rules.shock_failure))
    flooding = significant & separated
    return Harm(rupture, significant, separated, machinery, flooding, machinery & ~flooding)


def capsize_chance(band: CapsizeBand, wave_m: Floats) -> Floats:
    """Equation 2, with a cubic for the sigmoid so that it meets 0 and 1 at the band's edges."""
    along = np.interp(wave_m, [band.safe_m, band.critical_m, band.lost_m], [0, 0.5, 1])
    return np.where(wave_m >= band.lost_m, 1.0, along**2 * (3 - 2 * along))


def aftermath(model: FerryCollision, draws: Draws) -> Aftermath:
    edges, shares = [w.up_to_m for w in model.waves], [w.share for w in model.waves]
    wave_m = dist.histogram(draws.wave, edges, shares)
    is_rough = wave_m > model.evacuation.rough_above_m
    people = dist.whole_number(draws.people, model.ferry.fewest_people, model.ferry.most_people)

    def branch(capsize: Floats, minutes: Floats, response: Floats) -> Branch:
        return Branch(capsize, minutes, response, _deaths(model, people, minutes / response))

    flooding, adrift = model.flooding, model.dead_ship
    tug = dist.uniform(draws.tug_time, adrift.soonest_tug_minutes, adrift.latest_tug_minutes)
    return Aftermath(
        branch(
            _flooded_capsize(model, draws, wave_m),
            dist.truncated_exponential(
                draws.flooding_time, flooding.mean_minutes, flooding.longest_minutes
            ),
            _evacuation_minutes(model, draws, is_rough),
        ),
        branch(
            np.full_like(wave_m, min(adrift.capsize, 1)),
            dist.lognormal_by_moments(
                draws.drifting_time, adrift.mean_minutes, adrift.deviation_minutes
            ),
            np.where(is_rough, tug * adrift.rough_factor, tug),
        ),
    )


def _flooded_capsize(model: FerryCollision, draws: Draws, wave_m: Floats) -> Floats:
    loading = dist.category(draws.loading, [band.share for band in model.stability])
    chance = np.empty_like(wave_m)
    for index, band in enumerate(model.stability):
        chosen = np.flatnonzero(loading == index)
        chance[chosen] = capsize_chance(band, wave_m[chosen])
    return chance


def _evacuation_minutes(model: FerryCollision, draws: Draws, is_rough: Flags) -> Floats:
    """Equation 8."""
    plan = model.evacuation
    case = 2 * is_rough + (draws.hour < plan.night_share)
    minutes = np.empty_like(draws.hour)
    for index, time in enumerate(
        [plan.calm_day, plan.calm_night, plan.rough_day, plan.rough_night]
    ):
        chosen = np.flatnonzero(case == index)
        corners = time.least_minutes, time.likeliest_minutes, time.most_minutes
        minutes[chosen] = dist.triangular(draws.evacuation_time[chosen], *corners)
    return minutes


def _deaths(model: FerryCollision, people: Floats, progress: Floats) -> NDArray[np.intp]:
    """Equations 7 and 9. `progress` is the time to capsize over the time that rescue needs."""
    share = progress if model.deaths.formula == "printed" else 1 - progress
    dying = np.where(progress < 1, share, 0) * max(1 - model.deaths.survival_share, 0)
    return np.ceil(people * dying).astype(np.intp)
