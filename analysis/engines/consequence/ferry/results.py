"""What a run of the ferry model finds."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Estimate:
    value: float
    #: The standard error that comes of sampling. It says nothing of the inputs' own uncertainty.
    error: float

    def times(self, factor: float) -> "Estimate":
        return Estimate(self.value * factor, self.error * factor)


@dataclass(frozen=True)
class FnPoint:
    """Accidents a year that kill this many or more, and the band over the alternatives."""

    deaths: int
    frequency: float
    low: float
    high: float


@dataclass(frozen=True)
class Swing:
    """Expected deaths a year at the two ends of what one input or assumption was given."""

    key: str
    low: float
    high: float


@dataclass(frozen=True)
class FerryRisk:
    #: None where the condition of a conditional probability never arises.
    estimates: dict[str, Estimate | None]
    fn_curve: list[FnPoint]
    #: The middle 95% of the expected deaths a year, over the alternatives.
    deaths_band: tuple[float, float]
    combinations: int
    #: With each input a tenth lower (`low`) and a tenth higher, the widest swing first.
    sensitivity: list[Swing]
    #: The least and most that each assumption's alternatives give, the widest first.
    influence: list[Swing]
    #: The share of the toll's entropy that knowing each variable removes, the largest first.
    information: list[tuple[str, float]]
