"""A net's answers, each both as the paper's path sum and as a true probability."""

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING

from analysis.engines.errors import InputError
from analysis.engines.petri.firing import Reachability, Rules
from analysis.engines.petri.model import Net

if TYPE_CHECKING:
    from analysis.engines.petri.chain import Chain, Probabilities

#: Sensitivity scales one transition's probability by this share, down and up.
STEP = 0.1
MOST_ENDINGS = 20


@dataclass(frozen=True)
class Chance:
    #: With the probabilities as they are given. None if loops make it grow without end.
    path_sum: float | None
    #: With rivals that sum to more than 1 scaled down to 1.
    absorption: float | None


@dataclass(frozen=True)
class Effect:
    """The goal's chance when one transition is a step less likely, and a step more."""

    transition: str
    lower: Chance
    higher: Chance


@dataclass(frozen=True)
class Solution:
    reachability: Reachability
    #: By key, for the goal and all else that is reported.
    chances: dict[str, Chance]
    #: The goal's, by case.
    cases: dict[str, Chance]
    effects: list[Effect]
    #: The groups of rivals whose probabilities sum to more than 1, with that sum.
    excesses: list[tuple[list[str], float]]
    #: The likeliest markings in which the net comes to rest, as tokens by place.
    endings: list[tuple[dict[str, int], float]]
    #: The probability that it ever does.
    comes_to_rest: float


def solve(net: Net) -> Solution:
    rules = Rules(net)
    reachability, solver = rules.reachability(), _Solver(rules)
    given = {each.code: each.probability for each in net.transitions}
    cases = {
        code: given | {row.transition: row.probability for row in net.cases if row.code == code}
        for code in net.case_names()
    }
    effects = [
        Effect(
            code,
            solver.chance(net.goal, given | {code: p * (1 - STEP)}),
            solver.chance(net.goal, given | {code: min(p * (1 + STEP), 1)}),
        )
        for code, p in given.items()
        if net.goal and p is not None
    ]
    whole = solver.chain("")
    sums = [(list(group), math.fsum(given[code] or 0 for code in group)) for group in whole.groups]
    endings = whole.endings(solver.resolved(given, normalise=True) or given)
    return Solution(
        reachability,
        {code: solver.chance(code, given) for code in (net.goal, *net.reported) if code},
        {code: solver.chance(net.goal, each) for code, each in cases.items()},
        effects,
        [(group, total) for group, total in sums if total > 1 + 1e-9],
        [
            ({code: n for code, n in zip(rules.index, marking, strict=True) if n}, endings[marking])
            for marking in sorted(endings, key=endings.__getitem__, reverse=True)[:MOST_ENDINGS]
        ],
        min(math.fsum(endings.values()), 1.0),
    )


class _Solver:
    def __init__(self, rules: Rules) -> None:
        self.rules = rules
        self._chains: dict[str, Chain] = {}
        self._borrowed = {t.code: t.same_as for t in rules.net.transitions if t.same_as}
        for code, place in self._borrowed.items():
            if circular := [each for each in rules.bearing_on(place) if each in self._borrowed]:
                message = f"Reaching this place depends on “{circular[0]}”, which has no number."
                raise InputError(message, "transitions", rules.transitions.index(code), "same_as")

    def chain(self, goal: str) -> "Chain":
        from analysis.engines.petri.chain import Chain  # which loads SciPy

        if goal not in self._chains:
            self._chains[goal] = Chain(self.rules, goal)
        return self._chains[goal]

    def chance(self, goal: str, given: "Probabilities") -> Chance:
        def total(normalise: bool) -> float | None:
            resolved = self.resolved(given, normalise)
            return self.chain(goal).total(resolved, normalise=normalise) if resolved else None

        return Chance(total(normalise=False), total(normalise=True))

    def resolved(self, given: "Probabilities", normalise: bool) -> "Probabilities | None":
        """With a number for each transition that takes a place's, unless one has none."""
        borrowed = {
            code: self.chain(place).total(given, normalise=normalise)
            for code, place in self._borrowed.items()
            if given[code] is None
        }
        return None if None in borrowed.values() else {**given, **borrowed}
