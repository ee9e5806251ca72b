"""How each common-cause model shares out a member's probability, as Open-PSA defines them."""

import math
from collections.abc import Sequence
from typing import Literal

from analysis.engines.errors import ModelError
from analysis.engines.inputs import gettext_noop as _

GroupModel = Literal["beta-factor", "MGL", "alpha-factor", "phi-factor"]
GROUP_MODELS = {
    "beta-factor": _("Beta factor"),
    "MGL": _("Multiple Greek letters"),
    "alpha-factor": _("Alpha factors"),
    "phi-factor": _("Phi factors"),
}


def levels(model: str, members: int, factors: int) -> range:
    """The number of members that each factor is about."""
    first = {"beta-factor": members, "MGL": 2}.get(model, 1)
    return range(first, first + factors)


def shares(model: str, members: int, factors: Sequence[float]) -> tuple[float, dict[int, float]]:
    """The share that a member no longer has alone, and that of each one set of k members."""
    by_level = dict(zip(levels(model, members, len(factors)), factors, strict=True))
    if model == "beta-factor":
        return factors[0], by_level
    if model == "MGL":
        in_sets = {k: math.prod(factors[: k - 1]) * (1 - by_level.get(k + 1, 0)) for k in by_level}
    elif not (total := sum(factors)):
        raise ModelError("The factors of a common-cause group cannot all be zero.")
    elif model == "phi-factor":
        return 1 - factors[0] / total, {k: phi / total for k, phi in by_level.items() if k > 1}
    else:  # alpha factors, for tests that are not staggered
        total = sum(k * alpha for k, alpha in by_level.items())
        in_sets = {k: k * alpha / total for k, alpha in by_level.items() if k > 1}
    each_set = {k: share / math.comb(members - 1, k - 1) for k, share in in_sets.items()}
    return min(sum(in_sets.values()), 1), each_set


def for_fewer(model: str, members: int, factors: list[str]) -> list[str]:
    """The factors once members have gone: a failure of more than remain is a failure of all."""
    if model == "MGL":
        return factors[: members - 1]
    if len(factors) <= members:
        return factors
    return [*factors[: members - 1], f"add({', '.join(factors[members - 1 :])})"]
