"""Gross and net costs of averting, for many draws of the uncertain inputs at once."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from analysis.engines.assessment.study import (
    EQUIVALENT_DEATHS,
    EVERY_RISK,
    FIGURES,
    Appraisal,
    Cost,
    Figure,
    Study,
)
from analysis.engines.errors import InputError

Floats = NDArray[np.float64]
#: A figure of a risk, or its deaths and injuries together as equivalent deaths.
Harm = Figure | Literal["equivalent"]
#: A smaller relative change is rounding, and would give an absurd cost of averting.
NO_CHANGE = 1e-12


def annuity(rate: float, years: int) -> float:
    """The present value of 1 paid at the end of each year."""
    return float(sum((1 + rate) ** -year for year in range(1, years + 1)))


def present_value(cost: Cost, rate: float) -> float:
    """NaN if it is unknown."""
    if not cost.is_known:
        return np.nan
    return (cost.initial or 0) + (cost.yearly or 0) * annuity(rate, cost.life_years)


@dataclass(frozen=True)
class Factors:
    """What the uncertain inputs are multiplied by: a row a draw, a column a risk or an option."""

    frequency: Floats
    consequence: Floats
    cost: Floats
    effect: Floats

    @classmethod
    def ones(cls, study: Study, draws: int = 1) -> "Factors":
        risks, options = len(study.risks), len(study.options)
        return cls(*(np.ones((draws, count)) for count in (risks, risks, options, options)))


@dataclass(frozen=True)
class Costs:
    """Over each option's life: a row a draw, a column an option. NaN is unknown."""

    cost: Floats
    benefit: Floats
    averted: Floats

    @property
    def gross(self) -> Floats:
        return self._per_unit(self.cost)

    @property
    def net(self) -> Floats:
        return self._per_unit(self.cost - self.benefit)

    @property
    def judged(self) -> Floats:
        """The net cost or, where the benefit is unknown, the gross."""
        return np.where(np.isnan(self.benefit), self.gross, self.net)

    def _per_unit(self, money: Floats) -> Floats:
        return money / np.where(self.averted > 0, self.averted, np.nan)

    def order(self) -> NDArray[np.intp]:
        """The options, best first. Those that avert nothing or have no cost come last.

        A negative net cost looks better the less the option averts, so the options that pay for
        themselves lead in the order of their gross cost.
        """
        judged = self.judged
        pays = judged <= 0
        return np.lexsort((np.where(pays, self.gross, judged), ~pays), axis=-1)


class Effects:
    """Each risk's figures as they stand, and with each option."""

    def __init__(self, study: Study) -> None:
        self.study = study
        given = [[getattr(risk, figure) for figure in FIGURES] for risk in study.risks]
        values = np.array(given, dtype=float).reshape(-1, len(FIGURES))
        self.is_known = ~np.isnan(values)
        # An unknown figure is carried as 1, which shows whether an option touches it.
        self.before: Floats = np.where(self.is_known, values, 1.0)
        self.after: Floats = np.tile(self.before, (len(study.options), 1, 1))
        for rerun in study.reruns:
            at = (rerun.option, rerun.risk, FIGURES.index(rerun.figure))
            # As a ratio, since a "what if" may have changed the study's own figure since.
            ratio = self.after[at] / rerun.before if rerun.before else 1
            self.after[at] = rerun.after * ratio
        self._act_directly()

    def _act_directly(self) -> None:
        rerun = {each.option for each in self.study.reruns}
        for effect, path in self.study.effects():
            if not effect.direct:
                if path[1] not in rerun:
                    message = "This acts on a stored model, so run the study with `run_model`."
                    raise InputError(message, *path, "acts_on")
                continue
            name, figure = effect.direct
            for row, risk in enumerate(self.study.risks):
                if name in (EVERY_RISK, risk.name):
                    at = (path[1], row, FIGURES.index(figure))
                    factor = effect.factor
                    self.after[at] = effect.new_value if factor is None else self.after[at] * factor

    def an_accident(self, harm: Harm, values: Floats) -> Floats:
        if harm != "equivalent":
            return values[..., FIGURES.index(harm)]
        weights = np.array([EQUIVALENT_DEATHS.get(figure, 0) for figure in FIGURES])
        equivalent: Floats = (values * weights * self.is_known).sum(axis=-1)
        return equivalent

    def knows(self, harm: Harm) -> NDArray[np.bool_]:
        """By risk. Injuries add to the deaths only as far as they are given."""
        known: NDArray[np.bool_] = np.take(
            self.is_known, FIGURES.index("deaths" if harm == "equivalent" else harm), axis=1
        )
        return known

    def a_year(self, harm: Harm, values: Floats) -> Floats:
        frequency = values[..., 0]
        return frequency if harm == "frequency" else frequency * self.an_accident(harm, values)

    def _falls(self, figure: Harm) -> Floats:
        """By option and risk."""
        before = self.a_year(figure, self.before)
        fall = before - self.a_year(figure, self.after)
        fall = np.where(self.knows(figure), fall, np.nan)
        is_same = np.isclose(before, self.a_year(figure, self.after), rtol=NO_CHANGE, atol=0)
        return np.where(is_same, 0.0, fall)

    def averted_a_year(self, figure: Harm, factors: Factors) -> Floats:
        """By draw and option. However strong its effect, none averts more than there is."""
        before = self.a_year(figure, self.before)
        scale = factors.frequency * (1 if figure == "frequency" else factors.consequence)
        averted = np.zeros_like(factors.effect)
        for option, fall in enumerate(self._falls(figure)):
            drawn = np.minimum(factors.effect[:, [option]] * fall, before)
            averted[:, option] = (scale * drawn).sum(axis=1)
        return averted

    def costs(self, appraisal: Appraisal, factors: Factors) -> Costs:
        prices = [option.cost for option in self.study.options]
        rate = appraisal.discount_percent / 100
        years = np.array([price.life_years for price in prices], dtype=float)
        worth = np.array([annuity(rate, price.life_years) for price in prices])
        cost = np.array([present_value(price, rate) for price in prices])
        if appraisal.averting == "share":
            whole = (factors.frequency * self.before[:, 0]).sum(axis=1, keepdims=True)
            averted = self.averted_a_year("frequency", factors) / np.where(whole > 0, whole, 1)
        else:
            harm: Harm = "equivalent" if appraisal.averting == "deaths" else appraisal.averting
            averted = self.averted_a_year(harm, factors)
            averted *= worth if appraisal.discounts_harm else years
        if appraisal.benefit == "expected":
            benefit = self.averted_a_year("loss", factors) * worth
        else:
            benefit = self._whole_loss(factors)
        return Costs(cost * factors.cost, benefit, averted)

    def _whole_loss(self, factors: Factors) -> Floats:
        """The largest loss among the risks that each option reduces, as if it were certain."""
        losses = factors.consequence * self.before[:, FIGURES.index("loss")]
        benefit = np.zeros_like(factors.effect)
        for option, fall in enumerate(self._falls("loss")):
            benefit[:, option] = (losses * np.sign(fall)).max(axis=1, initial=0)
        return benefit
