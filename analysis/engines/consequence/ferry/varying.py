"""The same collisions under other inputs: sensitivity, influence and the band."""

from collections.abc import Callable, Iterable, Sequence
from functools import partial, reduce
from itertools import product
from typing import Any

import numpy as np
from numpy.typing import NDArray

from analysis.engines.consequence.ferry import chain
from analysis.engines.consequence.ferry.distributions import Floats, uniform
from analysis.engines.consequence.ferry.inputs import FerryCollision
from analysis.engines.consequence.ferry.results import Swing

Edit = Callable[[FerryCollision], FerryCollision]

#: Differences between runs on the same collisions settle long before the runs themselves do.
MOST_SAMPLES = 50_000
STEP = 0.1
_FREQUENCY_LEVELS = 21

_STABILITY = ["stability.safe_m", "stability.critical_m", "stability.lost_m"]
_EVACUATION = [
    f"evacuation.{case}.{corner}_minutes"
    for case in ("calm_day", "calm_night", "rough_day", "rough_night")
    for corner in ("least", "likeliest", "most")
]
_OF_THE_BLOW = {
    "ferry_speed": ["ferry.slowest_kn", "ferry.fastest_kn"],
    "striking_speed": ["striking.slowest_kn", "striking.fastest_kn"],
    "mass_ratio": ["striking.median_mass_ratio"],
    "hull": ["hull.speeds_kn"],
    "machinery": ["ferry.machinery_share"],
}
_OF_THE_AFTERMATH = {
    "stability": _STABILITY,
    "waves": ["waves.up_to_m"],
    "people": ["ferry.fewest_people", "ferry.most_people"],
    "capsize_time": ["flooding.mean_minutes", "flooding.longest_minutes"],
    "evacuation_time": _EVACUATION,
    "night": ["evacuation.night_share"],
    "survival": ["deaths.survival_share"],
    "dead_ship_capsize": ["dead_ship.capsize"],
    "tug_time": ["dead_ship.soonest_tug_minutes", "dead_ship.latest_tug_minutes"],
}


class Variations:
    """Each half of the chain is reduced to a few numbers, so combining the halves costs nothing.

    Every result is scaled by what the whole run found over what these fewer samples find.
    """

    def __init__(
        self, model: FerryCollision, draws: chain.Draws, tolls: NDArray[np.intp], whole: Floats
    ) -> None:
        """`whole` is a year's expected deaths, then its accidents with each toll or more."""
        self.model, self.draws, self.tolls = model, draws.first(MOST_SAMPLES), tolls
        self.whole = whole
        self._strikes: dict[str, chain.Strike] = {}
        self.blow, self.ends = self._blow(model), self._ends(model)
        own = self.blow @ self.ends
        unscaled = np.full_like(whole, model.collisions_a_year)
        self.scale = np.divide(whole, own, out=unscaled, where=own > 0)

    def sensitivity(self) -> list[Swing]:
        factors = (1 - STEP, 1 + STEP)
        swings = [Swing("frequency", *(float(self.whole[0]) * factor for factor in factors))]
        for key, paths in (_OF_THE_BLOW | _OF_THE_AFTERMATH).items():
            models = (_scaled(paths, factor, self.model) for factor in factors)
            swings.append(Swing(key, *(self._deaths(m, key in _OF_THE_BLOW) for m in models)))
        return _widest_first(swings)

    def influence(self) -> list[Swing]:
        expected, spread = float(self.whole[0]), self.model.collisions_uncertainty
        swings = [Swing("frequency", expected * (1 - spread), expected * (1 + spread))]
        of_the_blow, of_the_aftermath = _alternatives(self.model)
        for key, edits in (of_the_blow | of_the_aftermath).items():
            deaths = [self._deaths(edit(self.model), key in of_the_blow) for edit in edits]
            swings += [Swing(key, min(deaths), max(deaths))] * (len(edits) > 1)
        return _widest_first(swings[not spread :])

    def band(self) -> tuple[Floats, Floats, int]:
        """The middle 95% of `whole` over all combinations of assumptions, and their number."""
        of_the_blow, of_the_aftermath = _alternatives(self.model)
        blows = np.array([self._blow(m) for m in self._combined(of_the_blow.values())])
        ends = np.array([self._ends(m) for m in self._combined(of_the_aftermath.values())])
        curves = (blows @ ends).reshape(-1, len(self.whole)) * self.scale
        spread = self.model.collisions_uncertainty
        middles = (np.arange(_FREQUENCY_LEVELS) + 0.5) / _FREQUENCY_LEVELS
        spanned = np.multiply.outer(uniform(middles, 1 - spread, 1 + spread), curves)
        low, high = np.quantile(spanned, [0.025, 0.975], axis=(0, 1), method="inverted_cdf")
        return np.minimum(low, self.whole), np.maximum(high, self.whole), len(curves)

    def _combined(self, choices: Iterable[Sequence[Edit]]) -> list[FerryCollision]:
        return [reduce(lambda m, edit: edit(m), edits, self.model) for edits in product(*choices)]

    def _deaths(self, model: FerryCollision, is_of_the_blow: bool) -> float:
        found = self._blow(model) @ self.ends if is_of_the_blow else self.blow @ self._ends(model)
        return float(found[0] * self.scale[0])

    def _blow(self, model: FerryCollision) -> Floats:
        """The chances of flooding and of drifting."""
        key = repr((model.ferry, model.striking, model.hull))
        if key not in self._strikes:
            self._strikes[key] = chain.strike(model, self.draws)
        harm = chain.damage(model, self.draws, self._strikes[key])
        counts = [np.count_nonzero(harm.flooding), np.count_nonzero(harm.dead_ship)]
        return np.array(counts) / len(harm.flooding)

    def _ends(self, model: FerryCollision) -> Floats:
        return ends(chain.aftermath(model, self.draws), self.tolls)


def ends(aftermath: chain.Aftermath, tolls: NDArray[np.intp]) -> Floats:
    """For each branch: its expected deaths, then its chance of each toll or more."""
    return np.array([[b.expected_deaths.mean(), *b.exceedance(tolls)] for b in aftermath])


def _alternatives(model: FerryCollision) -> tuple[dict[str, list[Edit]], dict[str, list[Edit]]]:
    """Each assumption's choices, the model's own among them: of the blow, and of the aftermath."""
    given, rules = model.alternatives, model.damage

    def each(edit: Callable[..., FerryCollision], own: object, others: Sequence[Any]) -> list[Edit]:
        return [partial(edit, value) for value in dict.fromkeys([own, *others])]

    def setting(path: str, own: object, others: Sequence[Any]) -> list[Edit]:
        return each(lambda value, m: _edited(m, path, lambda _old: value), own, others)

    return {
        "angle": setting("striking.angles", model.striking.angles, given.angles),
        "significant_angle": each(_widened, 0, given.widenings_deg),
        "significant_speed": setting(
            "damage.speed_factor", rules.speed_factor, given.speed_factors
        ),
        "separation": setting("damage.separation", rules.separation, given.separations),
        "shock": setting("damage.shock_failure", rules.shock_failure, given.shock_failures),
    }, {
        "stability": each(partial(_scaled, _STABILITY), 1, given.stability_factors),
        "evacuation_time": each(partial(_scaled, _EVACUATION), 1, given.evacuation_factors),
    }


def _widened(degrees: float, model: FerryCollision) -> FerryCollision:
    least, greatest = model.damage.least_angle_deg, model.damage.greatest_angle_deg
    wider = {"least_angle_deg": least - degrees, "greatest_angle_deg": greatest + degrees}
    return model.model_copy(update={"damage": model.damage.model_copy(update=wider)})


def _scaled(paths: Sequence[str], factor: float, model: FerryCollision) -> FerryCollision:
    for path in paths:
        model = _edited(model, path, lambda number: number * factor)
    return model


def _edited(value: Any, path: str, change: Callable[[Any], Any]) -> Any:
    """A copy, changed at the path in every row on the way. It may pass an input's limits."""
    if isinstance(value, list):
        return [_edited(item, path, change) for item in value]
    if not path:
        return change(value)
    name, _, rest = path.partition(".")
    return value.model_copy(update={name: _edited(getattr(value, name), rest, change)})


def _widest_first(swings: list[Swing]) -> list[Swing]:
    return sorted(swings, key=lambda swing: -abs(swing.high - swing.low))
