"""A net's histories as a weighted graph, whose paths are summed by one linear system.

At each step one group of rivals is picked, each as likely as the next, so that the orders in which
independent transitions can fire count once between them. One of the group then fires. If their
probabilities leave a remainder, that is the chance that none does: they are then passed over
until they have been disabled and enabled again.
"""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.sparse.csgraph import breadth_first_order
from scipy.sparse.linalg import splu

from analysis.engines.petri.firing import MOST_MARKINGS, Marking, Rules

Probabilities = Mapping[str, float | None]
#: A marking, and the transitions that are passed over in it.
State = tuple[Marking, frozenset[str]]
#: Every history that is counted ends in the first state, and starts in the second.
END, START = 0, 1
NONE_FIRES = ""
ROUNDING = 1e-12


def shares(group: Sequence[str], given: Probabilities, normalise: bool) -> dict[str, float]:
    """The weight of each rival, and of none firing. Blanks share what the others leave."""
    stated = {code: p for code in group if (p := given[code]) is not None}
    total, blanks = math.fsum(stated.values()), len(group) - len(stated)
    rest = 1 - total if total < 1 - ROUNDING else 0.0
    scale = max(total, 1) if normalise else 1
    found = {code: stated[code] / scale if code in stated else rest / blanks for code in group}
    return found | {NONE_FIRES: 0.0 if blanks else rest}


class Chain:
    """The histories up to a goal or, without one, until nothing more happens."""

    def __init__(self, rules: Rules, goal: str = "") -> None:
        self.rules, self.goal = rules, goal
        self.transitions = rules.bearing_on(goal) if goal else rules.transitions
        self.states: list[State] = [((), frozenset()), (rules.start, frozenset())]
        self._numbers = {self.states[START]: START}
        #: Each choice is a group of rivals and the one that fires. Many steps share a choice.
        self._choices: dict[tuple[tuple[str, ...], str], int] = {}
        self._steps: list[tuple[int, int, int, int]] = []
        self._ends: list[int] = []
        # A transition without a probability takes the rest, so its group always fires.
        self._blank = {t.code for t in rules.net.transitions if t.probability is None}
        self._blank -= {t.code for t in rules.net.transitions if t.same_as}
        self._blank -= {case.transition for case in rules.net.cases}
        number = START
        while number < len(self.states):
            self._expand(number)
            number += 1
        self._table = np.array(self._steps, dtype=np.int64).reshape(-1, 4)

    @property
    def groups(self) -> list[tuple[str, ...]]:
        return list(dict.fromkeys(group for group, _code in self._choices))

    def _expand(self, number: int) -> None:
        rules, (marking, passed) = self.rules, self.states[number]
        if self.goal in rules.index and marking[rules.index[self.goal]]:
            self._ends.append(number)
            return
        enabled = rules.enabled(marking, self.transitions)
        groups = rules.rivals([code for code in enabled if code not in passed])
        if not groups and not self.goal:
            self._ends.append(number)
        for group in groups:
            for code in (*group, *[NONE_FIRES] * self._blank.isdisjoint(group)):
                if code == NONE_FIRES:
                    onward = self._number((marking, passed.union(group)))
                elif code == self.goal:
                    onward = END
                else:
                    after = rules.fire(marking, code)
                    onward = self._number((after, frozenset(rules.enabled(after, passed))))
                choice = self._choices.setdefault((group, code), len(self._choices))
                self._steps.append((number, onward, choice, len(groups)))

    def _number(self, state: State) -> int:
        if state not in self._numbers:
            if len(self.states) > 5 * MOST_MARKINGS:  # a marking can be several states
                raise self.rules.too_many(state[0])
            self._numbers[state] = len(self.states)
            self.states.append(state)
        return self._numbers[state]

    def total(self, given: Probabilities, *, normalise: bool) -> float | None:
        """The sum over all paths to the goal. None if loops make it grow without end."""
        visits = self._visits(given, normalise)
        if visits is None:
            return None
        return min(float(visits[END]), 1.0) if normalise else float(visits[END])

    def endings(self, given: Probabilities) -> dict[Marking, float]:
        """The probability of each marking in which the net comes to rest."""
        found: defaultdict[Marking, float] = defaultdict(float)
        if (visits := self._visits(given, normalise=True)) is not None:
            for number in self._ends:
                found[self.states[number][0]] += float(visits[number])
        return {marking: p for marking, p in found.items() if p}

    def _visits(self, given: Probabilities, normalise: bool) -> NDArray[np.float64] | None:
        """For each state on the way to the end, the summed weight of the paths that lead to it."""
        weights = self._weights(given, normalise)
        live = np.intersect1d(
            breadth_first_order(weights, START, return_predecessors=False),
            breadth_first_order(weights.T, END, return_predecessors=False),
        )
        visits = np.zeros(len(self.states))
        if not len(live):
            return visits
        system = sparse.identity(len(live)) - weights[live][:, live].T
        try:
            solved = splu(system.tocsc()).solve((live == START).astype(float))
        except RuntimeError:  # singular: some loop has a weight of exactly 1
            return None
        # The series converges just when the solution is nowhere negative. One that is vast is a
        # singular system that rounding has hidden.
        if not np.all((solved >= -ROUNDING) & (solved < 1e14)):
            return None
        visits[live] = np.maximum(solved, 0)
        return visits

    def _weights(self, given: Probabilities, normalise: bool) -> sparse.csr_matrix:
        by_group = {group: shares(group, given, normalise) for group in self.groups}
        by_choice = np.array([by_group[group][code] for group, code in self._choices])
        source, target, choice, groups = self._table.T
        ends = np.array(self._ends, dtype=np.int64)
        values = np.concatenate([by_choice[choice] / groups, np.ones(len(ends))])
        at = (np.concatenate([source, ends]), np.concatenate([target, np.full(len(ends), END)]))
        weights = sparse.csr_matrix((values, at), shape=(len(self.states),) * 2)
        weights.eliminate_zeros()
        return weights
