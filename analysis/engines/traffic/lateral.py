"""Probabilities from where ships sail across a channel: mixtures of normal and uniform lanes."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.special import ndtr

from analysis.engines.traffic.ships import Lane

Floats = NDArray[np.floating[Any]]
#: Half the width of a uniform lane, in standard deviations.
HALF_WIDTH = math.sqrt(3)


def normal_cdf(z: Floats) -> Floats:
    return np.asarray(ndtr(z))


def normal_density(z: Floats) -> Floats:
    return np.asarray(np.exp(-z * z / 2) / math.sqrt(2 * math.pi))


def share_below(lanes: Sequence[Lane], offset_m: Floats) -> Floats:
    total = np.zeros(offset_m.shape)
    for lane in lanes:
        z = (offset_m - lane.mean_m) / lane.sd_m
        uniform = lane.shape == "uniform"
        total += lane.share * (np.clip(z / HALF_WIDTH / 2 + 0.5, 0, 1) if uniform else ndtr(z))
    return total


def density(lanes: Sequence[Lane], offset_m: Floats) -> Floats:
    total = np.zeros(offset_m.shape)
    for lane in lanes:
        z = (offset_m - lane.mean_m) / lane.sd_m
        uniform = lane.shape == "uniform"
        height = (abs(z) <= HALF_WIDTH) / HALF_WIDTH / 2 if uniform else normal_density(z)
        total += lane.share * height / lane.sd_m
    return total


def chance_within(
    first: Sequence[Lane], second: Sequence[Lane], reach_m: Floats, *, opposed: bool
) -> Floats:
    """That a ship of each passes with their centres less than `reach_m` apart.

    Each measures to its own starboard, so the means of opposed ships add.
    """
    total = np.zeros(reach_m.shape)
    for one in first:
        for other in second:
            # By symmetry take the lower tail, where small probabilities keep their digits.
            apart = abs(one.mean_m + other.mean_m if opposed else one.mean_m - other.mean_m)
            far = _gap_below(one, other, -reach_m - apart)
            near = _gap_below(one, other, reach_m - apart) if apart else 1 - far
            total += one.share * other.share * np.clip(near - far, 0, 1)
    return total


def _gap_below(one: Lane, other: Lane, gap_m: Floats) -> Floats:
    """The distribution function of the difference of two lanes, each centred on zero."""
    if one.shape == other.shape == "normal":
        return normal_cdf(gap_m / math.hypot(one.sd_m, other.sd_m))
    flat, rest = (one, other) if one.shape == "uniform" else (other, one)
    half = HALF_WIDTH * flat.sd_m
    return (_integrated(rest, gap_m + half) - _integrated(rest, gap_m - half)) / (2 * half)


def _integrated(lane: Lane, x: Floats) -> Floats:
    """The integral up to x of a centred lane's distribution function."""
    if lane.shape == "normal":
        z = x / lane.sd_m
        return lane.sd_m * (z * normal_cdf(z) + normal_density(z))
    half = HALF_WIDTH * lane.sd_m
    return np.asarray((np.clip(x, -half, half) + half) ** 2 / (4 * half) + np.maximum(x - half, 0))
