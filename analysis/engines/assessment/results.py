"""What a safety study finds. Lists follow the order of its risks and options. None is unknown."""

from dataclasses import dataclass
from typing import Literal

from analysis.engines.assessment.matrix import Placing
from analysis.engines.assessment.study import Figure

Verdict = Literal["pays", "worthwhile", "too-dear", "unjudged", "no-effect", "no-cost"]
Uncertain = Literal["frequency", "consequence", "cost", "effect", "discount"]


@dataclass(frozen=True)
class RiskState:
    #: The frequency, and the consequences of one accident.
    figures: dict[Figure, float | None]
    #: None if the risk lacks a figure that the matrix needs.
    placing: Placing | None


@dataclass(frozen=True)
class Appraised:
    """Over an option's life, with money at its present value."""

    cost: float | None
    benefit: float | None
    averted: float
    gross: float | None
    net: float | None
    #: From 1. None if it averts nothing, or if its cost is unknown.
    rank: int | None
    verdict: Verdict


@dataclass(frozen=True)
class Chances:
    """Shares of the draws, and the 5th and 95th percentiles of the cost that is judged."""

    first: float
    same_rank: float
    #: Within the threshold or, without one, paying for itself.
    worthwhile: float
    low: float | None
    high: float | None


@dataclass(frozen=True)
class Upset:
    """With this one input multiplied by `factor`, the option `leader` comes first."""

    what: Uncertain
    row: int
    factor: float
    leader: int


@dataclass(frozen=True)
class Robustness:
    draws: int
    options: list[Chances]
    same_order: float
    #: How many single changes were tried, of which `upsets` displaced the best option.
    tried: int
    upsets: list[Upset]
    #: How many times dearer the best option must be to lose its place.
    switching_cost: float | None


@dataclass(frozen=True)
class Assessment:
    risks: list[RiskState]
    #: All risks together, a year.
    totals: dict[Figure, float | None]
    #: By option: each risk with it, and what it averts a year.
    residual: list[list[RiskState]]
    averted_a_year: list[dict[Figure, float | None]]
    options: list[Appraised]
    #: By the usual method, if the study chose another.
    corrected: list[Appraised] | None
    robustness: Robustness | None
    #: Deaths and injuries together, of all risks.
    equivalent_deaths_a_year: float | None = None

    @property
    def ranking(self) -> list[int]:
        """The options' rows, best first, and last those that have no rank."""
        last = len(self.options) + 1
        return sorted(range(len(self.options)), key=lambda row: self.options[row].rank or last)
