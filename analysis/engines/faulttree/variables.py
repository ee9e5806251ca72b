"""The independent random variables behind a tree's events."""

from collections.abc import Mapping

import numpy as np
from numpy.typing import ArrayLike, NDArray

from analysis.engines.errors import ModelError
from analysis.engines.faulttree.model import FaultTree, PartError, probability_error

Floats = NDArray[np.float64]


class Variables:
    """One variable for each event, then one for each common-cause group.

    A group's member occurs when its own variable or the group's does.
    """

    def __init__(self, tree: FaultTree) -> None:
        self.events: dict[str, float] = {}
        for event in tree.events_in_use():
            if (probability := tree.probability_of(event)) is not None:
                self.events[event.code] = probability
            elif event.kind != "house":
                raise PartError(f"Event {event.code} has no probability.", event.code)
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
            raise probability_error(self.codes[row], table[row, column])
        for group in self.groups:
            members = [self.rows[code] for code in group.members]
            common = group.beta * table[members].min(axis=0)
            table[members] -= common
            table[self.rows[group.code]] = common
        return table
