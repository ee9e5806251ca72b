"""What one page or download reads from the register. Each part is read once, and if needed."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from accidents.selection import Selection
from analysis import statistics
from analysis.inference import Timeline


@dataclass(frozen=True)
class Reading:
    selection: Selection
    dimensions: Sequence[str]
    #: Whether a dot on the map may name its accident. A clerk may not read other offices' reports.
    names_accidents: bool
    #: What the bars and the maps show: a key of `MEASURES`.
    measure: str = "accidents"

    @cached_property
    def survey(self) -> statistics.Survey:
        return statistics.survey(self.selection, self.dimensions)

    @cached_property
    def timeline(self) -> Timeline:
        return Timeline(self.selection, self.survey)
