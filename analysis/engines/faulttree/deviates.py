"""Random draws of a tree's formulas. A parameter is drawn once for all that use it."""

from statistics import NormalDist

import numpy as np

from analysis.engines.errors import ModelError
from analysis.engines.faulttree import formulas
from analysis.engines.faulttree.formulas import MISSION_TIME, Formula
from analysis.engines.faulttree.laws import DEVIATES, LAWS
from analysis.engines.faulttree.limits import Budget
from analysis.engines.faulttree.model import FaultTree
from analysis.engines.faulttree.variables import Floats


class Draws:
    def __init__(
        self, tree: FaultTree, samples: int, rng: np.random.Generator, budget: Budget
    ) -> None:
        self.samples, self.rng, self.budget = samples, rng, budget
        self.values = {MISSION_TIME: np.array(tree.mission_time_hours)}
        parameters = tree.parameter_formulas()
        for name in formulas.needed_by(tree.formulas_in_use(), parameters):
            self.values[name] = self._draw(parameters[name], name)

    def probabilities(self, text: str, code: str) -> Floats:
        """A draw that falls outside 0 to 1 is taken as the nearer of them."""
        return np.broadcast_to(self._draw(formulas.parse(text), code).clip(0, 1), self.samples)

    def _draw(self, formula: Formula, code: str) -> Floats:
        if not isinstance(formula, formulas.Call):
            return self.values[formula] if isinstance(formula, str) else np.array(formula)
        self.budget.check_time()
        name, arguments = formula.function, [self._draw(each, code) for each in formula.arguments]
        if name in LAWS:  # a normal deviate now and then draws a negative rate
            arguments = [np.maximum(each, 0) for each in arguments]
        columns = np.broadcast_arrays(*arguments)
        rows = zip(*(each.ravel().tolist() for each in columns), strict=True) if columns else [()]
        try:
            values = np.array([formulas.apply(name, row) for row in rows])
        except ModelError as error:
            raise ModelError(f"A random draw for {code} cannot be used: {error}") from None
        return self._deviate(name, arguments) if name in DEVIATES else values

    def _deviate(self, name: str, arguments: list[Floats]) -> Floats:
        if name == "histogram":
            return self._histogram(np.array([np.broadcast_to(a, self.samples) for a in arguments]))
        if len(arguments) == 3:  # a lognormal's mean, error factor and level
            mean, error_factor, level = arguments
            sigma = np.log(error_factor) / np.vectorize(NormalDist().inv_cdf)(level)
            arguments = [np.log(mean) - sigma**2 / 2, sigma]
        drawn: Floats = getattr(self.rng, name.removesuffix("-deviate"))(*arguments, self.samples)
        return drawn

    def _histogram(self, table: Floats) -> Floats:
        limits, weights = np.vstack([table[0], table[1::2]]), table[2::2].cumsum(axis=0)
        bins = (weights < self.rng.random(self.samples) * weights[-1]).sum(axis=0)
        columns = np.arange(self.samples)
        return np.asarray(self.rng.uniform(limits[bins, columns], limits[bins + 1, columns]))
