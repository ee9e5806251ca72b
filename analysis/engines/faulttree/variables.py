"""The independent random variables behind a tree's events."""

from collections.abc import Mapping

import numpy as np
from numpy.typing import ArrayLike, NDArray

from analysis.engines.errors import ModelError
from analysis.engines.faulttree.commoncause import shares
from analysis.engines.faulttree.model import FaultTree, PartError, probability_error

Floats = NDArray[np.float64]


class Variables:
    """One variable for each event, then one for each set of events that has a common cause.

    A group's member occurs when its own variable does, or that of a set that holds it.
    """

    def __init__(self, tree: FaultTree) -> None:
        self.events: dict[str, float] = {}
        values = tree.parameter_values()
        for event in tree.events_in_use():
            if (probability := tree.probability_of(event, values)) is not None:
                self.events[event.code] = probability
            elif event.kind != "house":
                raise PartError(f"Event {event.code} has no probability.", event.code)
        self.groups = [group for group in tree.common_causes if group.members[0] in self.events]
        self._factors = {group.code: tree.factors_of(group, values) for group in self.groups}
        self._sets = {group.code: group.common_events() for group in self.groups}
        self.codes = [*self.events, *(code for sets in self._sets.values() for code in sets)]
        self.rows = {code: row for row, code in enumerate(self.codes)}
        self.nominal: Floats = self.columns({})[:, 0]

    def rows_by_event(self) -> dict[str, list[int]]:
        """The variables of which any one makes each event occur."""
        rows = {code: [self.rows[code]] for code in self.events}
        for sets in self._sets.values():
            for common, members in sets.items():
                for code in members:
                    rows[code].append(self.rows[common])
        return rows

    def columns(
        self, samples: Mapping[str, ArrayLike], factors: Mapping[str, Floats] | None = None
    ) -> Floats:
        """Variables by samples. What is left out keeps its nominal value.

        `factors` has, by a group's code, a row of its factors for each sample.
        """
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
            smallest = table[members].min(axis=0)
            rows = (factors or {}).get(group.code, [self._factors[group.code]])
            lost, by_size = zip(
                *(shares(group.model, len(members), [*r]) for r in rows), strict=True
            )
            table[members] -= smallest * lost
            for code, together in self._sets[group.code].items():
                table[self.rows[code]] = smallest * [each[len(together)] for each in by_size]
        return table
