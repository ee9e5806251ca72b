"""How much an analysis may take before it is refused."""

import time
from dataclasses import dataclass

from analysis.engines.errors import LimitError


@dataclass(frozen=True)
class Limits:
    """`nodes` bounds each decision diagram, and `seconds` each question put to a solver."""

    nodes: int = 20_000_000
    seconds: float = 60


class Budget:
    """The limits, with a clock that long loops consult."""

    def __init__(self, limits: Limits) -> None:
        self.limits = limits
        self.restart()

    def restart(self) -> None:
        self._deadline = time.monotonic() + self.limits.seconds

    def check_time(self) -> None:
        if time.monotonic() >= self._deadline:
            raise LimitError(
                f"The tree could not be solved within the limit of {self.limits.seconds:g} seconds."
            )

    def out_of_nodes(self) -> LimitError:
        return LimitError(
            f"The tree could not be solved within the limit of {self.limits.nodes:,} "
            "decision-diagram nodes."
        )
