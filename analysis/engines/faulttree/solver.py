"""The engine's front door."""

import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import islice

from numpy.typing import ArrayLike

from analysis.engines.errors import ModelError
from analysis.engines.faulttree import cutsets, importance
from analysis.engines.faulttree.limits import Budget, Limits
from analysis.engines.faulttree.methods import Evaluator
from analysis.engines.faulttree.model import FaultTree
from analysis.engines.faulttree.results import (
    RISK_LEVELS,
    CutSet,
    CutSets,
    Effect,
    Importance,
    Method,
    RiskLevel,
    Sensitivity,
    Uncertainty,
    WhatIf,
    ratio,
    risk_level,
)
from analysis.engines.faulttree.variables import Floats, Variables


class Solver:
    """Answers questions about one tree, reusing its diagrams from one question to the next.

    `probabilities`, by event code, replace or supply those stored in the tree. In cut sets,
    importance and sensitivity a beta-factor group appears under its own code, a set of another
    group's members as `GROUP[A+B]`, and each member stands for failing alone.
    """

    def __init__(
        self,
        tree: FaultTree,
        probabilities: Mapping[str, float] | None = None,
        limits: Limits | None = None,
    ) -> None:
        self.tree = tree
        tree = tree.with_probabilities(probabilities or {})
        self._variables = Variables(tree)
        self._evaluator = Evaluator(tree, self._variables, Budget(limits or Limits()))

    @property
    def event_probabilities(self) -> dict[str, float]:
        """The probability in force for each event that the top reaches, bar house events."""
        return dict(self._variables.events)

    def probability(self, method: Method = "exact") -> float:
        return self._start().top(method)

    def probabilities(self, samples: Mapping[str, ArrayLike], method: Method = "exact") -> Floats:
        """The top for each of many samples. Events that are left out keep their probability."""
        self.tree.check_event_codes(samples)
        return self._start().tops(self._variables.columns(samples), method)

    def gate_probabilities(self, method: Method = "exact") -> dict[str, float]:
        """The probability of every gate that the top reaches, the top included."""
        return self._start().gates(method)

    def cut_sets(self, listed: int = 100) -> CutSets:
        """Count all the minimal cut sets, and list the likeliest."""
        if listed < 0:
            raise ModelError(f"The number of cut sets to list cannot be {listed}.")
        by_order = cutsets.count_by_order(self._start().cut_sets)
        count = sum(by_order.values())
        likeliest = sorted(
            islice(self._likeliest_first(), min(listed, count)),
            key=lambda each: (-float(f"{each.probability:.12g}"), len(each.events), each.events),
        )
        return CutSets(count, by_order, likeliest, self.tree.is_coherent())

    def risk_levels(self) -> dict[RiskLevel, int]:
        """How many minimal cut sets are at each level of risk, from high to negligible."""
        total = self.cut_sets(0).count
        counts = dict.fromkeys(RISK_LEVELS, 0)
        for cut_set in self._likeliest_first():
            if cut_set.risk_level == "negligible":
                break
            counts[cut_set.risk_level] += 1
        counts["negligible"] = total - sum(counts.values())
        return counts

    def importance(self, method: Method = "exact") -> dict[str, Importance]:
        """Every measure for each event, the most critical first."""
        measures = importance.importance(self._start(), method)
        return dict(sorted(measures.items(), key=lambda item: -round(item[1].criticality, 12)))

    def sensitivity(self, method: Method = "exact", factor: float = 10) -> dict[str, Sensitivity]:
        """The top as each event in turn is multiplied (up to 1) and divided, largest rise first."""
        changes = importance.sensitivity(self._start(), method, factor)
        return dict(sorted(changes.items(), key=lambda item: -round(item[1].raised_change, 12)))

    def what_if(
        self, options: Mapping[str, Mapping[str, float]], method: Method = "exact"
    ) -> WhatIf:
        """The top under each option, and under all together.

        An option is a factor for each event that it changes: 0.7 makes it 30% rarer. Where
        options share an event their factors multiply, up to a probability of 1.
        """
        for name, factors in options.items():
            self.tree.check_event_codes(factors)
            for code, factor in factors.items():
                if not 0 <= factor < math.inf:
                    raise ModelError(f"Option {name} cannot multiply {code} by {factor:g}.")
        samples = {}
        for code, nominal in self._variables.events.items():
            scales = [factors.get(code, 1) for factors in options.values()]
            samples[code] = [min(nominal * scale, 1) for scale in (1, math.prod(scales), *scales)]
        tops = self.probabilities(samples, method).tolist()
        tops *= 1 if samples else 2 + len(options)  # a tree of house events alone has one value
        _, together, *alone = (Effect(top, ratio(top, tops[0]) - 1) for top in tops)
        ranked = sorted(zip(options, alone, strict=True), key=lambda item: item[1].probability)
        return WhatIf(tops[0], dict(ranked), together)

    def uncertainty(
        self,
        accidents: Sequence[Mapping[str, float]] = (),
        totals: Mapping[str, float] | None = None,
        *,
        years: float = 1,
        samples: int = 2000,
        seed: int = 0,
        level: float = 0.95,
    ) -> Uncertainty:
        """Intervals on the exact top, on each event and on its rank, by Quraishi eq. 6.1.

        `accidents` holds each accident's weights by event code, and is resampled. `totals` holds
        the summed weights of accidents that are not known one by one, and is drawn from a
        Dirichlet distribution. Its sum is their number, so give the weight that falls outside
        the tree too, under any other key. An event with no weight keeps its probability, or is
        drawn from its formula. A tree with deviates needs no accidents.
        """
        from analysis.engines.faulttree import uncertainty  # NumPy's generators are slow to load

        return uncertainty.uncertainty(
            self._start(),
            accidents,
            totals or {},
            years=years,
            samples=samples,
            seed=seed,
            level=level,
        )

    def _start(self) -> Evaluator:
        self._evaluator.budget.restart()
        return self._evaluator

    def _likeliest_first(self) -> Iterator[CutSet]:
        sets, budget = self._evaluator.cut_sets, self._evaluator.budget
        for probability, rows in cutsets.likeliest_first(sets, self._variables.nominal, budget):
            events = tuple(sorted(self._variables.codes[row] for row in rows))
            yield CutSet(events, float(probability), risk_level(probability))
