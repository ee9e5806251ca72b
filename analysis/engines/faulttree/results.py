"""What the engine answers with: plain frozen dataclasses, which `dataclasses.asdict` can store."""

from dataclasses import dataclass
from typing import Literal, get_args

Method = Literal["exact", "rare-event", "mcub", "gate-by-gate"]
METHODS: tuple[Method, ...] = get_args(Method)

RiskLevel = Literal["high", "medium", "low", "negligible"]
# The least probability of each level: Quraishi's Table 6.3, with the gaps between bands closed.
RISK_LEVELS: dict[RiskLevel, float] = {"high": 1e-3, "medium": 1e-4, "low": 1e-5, "negligible": 0}


def risk_level(probability: float) -> RiskLevel:
    # A product that is on a boundary in decimals may fall just short of it in binary.
    return next(name for name, least in RISK_LEVELS.items() if probability >= least * (1 - 1e-12))


@dataclass(frozen=True)
class CutSet:
    events: tuple[str, ...]
    probability: float
    risk_level: RiskLevel


@dataclass(frozen=True)
class CutSets:
    """The smallest sets of events that cause the top when no other event occurs.

    In a coherent tree they cause it whatever else occurs. With NOT or XOR gates another event may
    prevent it, so the cut sets overstate the top.
    """

    count: int
    by_order: dict[int, int]
    likeliest: list[CutSet]
    coherent: bool


@dataclass(frozen=True)
class Importance:
    """`raw` and `rrw` may be infinite, which JSON cannot hold.

    On a large tree `fussell_vesely` is the upper bound of eq. 5.15, and is then marked as a
    bound. It is None if the cut sets themselves are past the limits.
    """

    probability: float
    birnbaum: float
    criticality: float
    diagnostic: float
    fussell_vesely: float | None
    raw: float
    rrw: float
    fussell_vesely_is_bound: bool


@dataclass(frozen=True)
class Sensitivity:
    """The top with one event multiplied and divided by a factor. A change of 1.04 is +104%."""

    raised: float
    lowered: float
    raised_change: float
    lowered_change: float


@dataclass(frozen=True)
class Effect:
    """The top under a risk control option. A change of -0.2 is 20% less than without it."""

    probability: float
    change: float


@dataclass(frozen=True)
class WhatIf:
    baseline: float
    options: dict[str, Effect]  # each on its own, the most effective first
    together: Effect


@dataclass(frozen=True)
class Interval:
    low: float
    median: float
    high: float


@dataclass(frozen=True)
class EventUncertainty:
    """Ranks are by criticality, from 1. Events that tie may each take any of their places."""

    probability: Interval
    criticality: Interval
    best_rank: int
    worst_rank: int
    chance_first: float


@dataclass(frozen=True)
class Uncertainty:
    """Each interval, of a rank too, holds the middle `level` of the samples."""

    top: Interval
    events: dict[str, EventUncertainty]
    accidents: float
    samples: int
    seed: int
    level: float


def ratio(value: float, base: float) -> float:
    """value / base, where nothing over nothing is no change and more than nothing is infinite."""
    if base:
        return value / base
    return float("inf") if value else 1.0
