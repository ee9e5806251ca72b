"""The independent random variables behind a tree's events."""

import math
from collections.abc import Mapping

import numpy as np
from numpy.typing import ArrayLike, NDArray

from analysis.engines.errors import ModelError
from analysis.engines.faulttree.model import FaultTree

Floats = NDArray[np.float64]


def event_probabilities(tree: FaultTree, given: Mapping[str, float]) -> dict[str, float]:
    """The probability of each event in use, bar house events. Given values replace stored ones."""
    check_codes(tree, given)
    found = {}
    for event in tree.events_in_use():
        if event.code in given:
            found[event.code] = float(given[event.code])
        elif event.probability is not None:
            found[event.code] = event.probability
        elif event.rate_per_hour is not None:
            found[event.code] = -math.expm1(-event.rate_per_hour * tree.mission_time_hours)
        elif event.kind != "house":
            raise ModelError(f"Event {event.code} has no probability.")
    return found


def check_codes(tree: FaultTree, values: Mapping[str, object]) -> None:
    known = {event.code for event in tree.events if event.kind != "house"}
    if unknown := sorted(values.keys() - known):
        raise ModelError(f"The tree has no basic event {', '.join(unknown)}.")


class Variables:
    """One variable for each event, then one for each common-cause group.

    A group's member occurs when its own variable or the group's does.
    """

    def __init__(self, tree: FaultTree, given: Mapping[str, float]) -> None:
        self.events = event_probabilities(tree, given)
        self.groups = [group for group in tree.common_causes if group.members[0] in self.events]
        self.codes = [*self.events, *(group.code for group in self.groups)]
        self.rows = {code: row for row, code in enumerate(self.codes)}
        self.nominal: Floats = self.columns({})[:, 0]

    def rows_by_event(self) -> dict[str, list[int]]:
        """The variables of which any one makes each event occur."""
        rows = {code: [self.rows[code]] for code in self.events}
        for group in self.groups:
            for code in group.members:
                rows[code].append(self.rows[group.code])
        return rows

    def columns(self, samples: Mapping[str, ArrayLike]) -> Floats:
        """Variables by samples. Events that `samples` leaves out keep their nominal value."""
        arrays = {code: np.asarray(values, float).ravel() for code, values in samples.items()}
        lengths = {len(values) for values in arrays.values()} or {1}
        if len(lengths) > 1:
            raise ModelError("Every event needs the same number of samples.")
        table = np.zeros((len(self.codes), lengths.pop()))
        for row, (code, nominal) in enumerate(self.events.items()):
            table[row] = arrays.get(code, nominal)
        for row, column in np.argwhere(~((table >= 0) & (table <= 1)))[:1]:
            raise ModelError(
                f"Event {self.codes[row]} has the probability {table[row, column]:g}, "
                "which is not from 0 to 1."
            )
        for group in self.groups:
            members = [self.rows[code] for code in group.members]
            common = group.beta * table[members].min(axis=0)
            table[members] -= common
            table[self.rows[group.code]] = common
        return table
