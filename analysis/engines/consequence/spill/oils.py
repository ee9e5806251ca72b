"""Oils as a few fractions, each of which evaporates or disperses with its own half-life."""

import numpy as np
from numpy.typing import NDArray

from analysis.engines.consequence.spill.inputs import Fraction, KnownOil, OilType, OwnOil


def _oil(density_kg_m3: float, *fractions: tuple[float, float | None]) -> OwnOil:
    parts = [Fraction(share=share, half_life_hours=hours) for share, hours in fractions]
    return OwnOil(density_kg_m3=density_kg_m3, fractions=parts)


#: The figures of NOAA's GNOME 1.
OILS: dict[OilType, OwnOil] = {
    "petrol": _oil(750, (0.5, 0.12), (0.5, 5.3)),
    "kerosene": _oil(810, (0.35, 5.3), (0.5, 14.4), (0.15, 69.2)),
    "diesel": _oil(870, (0.3, 14.4), (0.45, 48.6), (0.25, 243)),
    "crude": _oil(900, (0.22, 14.4), (0.26, 48.6), (0.52, None)),
    "furnace-oil": _oil(990, (0.2, 14.4), (0.15, 48.6), (0.65, None)),
}


def properties(oil: KnownOil | OwnOil) -> OwnOil:
    return OILS[oil.type] if isinstance(oil, KnownOil) else oil


def share_remaining(oil: OwnOil, age_hours: NDArray[np.float64]) -> NDArray[np.float64]:
    gone = np.zeros_like(age_hours)
    for fraction in oil.fractions:
        if fraction.half_life_hours:
            gone += fraction.share * (1 - np.exp2(-age_hours / fraction.half_life_hours))
    return np.maximum(1 - gone, 0)
