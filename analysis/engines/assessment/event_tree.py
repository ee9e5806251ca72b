"""Event trees: from the frequency of an accident to the frequency of each way that it can end."""

import math
from collections import defaultdict
from dataclasses import dataclass
from typing import Annotated, Self

from pydantic import Field, model_validator

from analysis.engines.errors import InputError
from analysis.engines.inputs import Inputs, Is, Probability, Unit
from analysis.engines.inputs import gettext_noop as _
from analysis.engines.quantities import Quantity

MOST_BRANCHES, DEEPEST = 500, 20
#: How far from 1 alternatives may sum, so that three thirds can be typed as 0.333333.
TOLERANCE = 1e-5
Amount = Annotated[float, Field(ge=0, le=1e18)]
Deaths = Annotated[Amount, Is(Quantity.DEATHS_AN_ACCIDENT)]
Loss = Annotated[Amount, Is(Quantity.MONEY_AN_ACCIDENT)]
Frequency = Annotated[Amount, Is(Quantity.ACCIDENTS_A_YEAR)]


class Branch(Inputs):
    code: str = Field(pattern=r"^[\w-]+$", max_length=40, title=_("Key"), description=_("One word"))
    follows: str = Field(default="", title=_("Follows"), description=_("A key; blank at the start"))
    label: str = Field(min_length=1, max_length=200, title=_("What happens"))
    probability: Probability | None = Field(
        default=None, title=_("Probability"), description=_("Blank for the rest")
    )
    deaths: Deaths | None = Field(default=None, title=_("Deaths"), description=_("At an end only"))
    loss: Loss | None = Field(default=None, title=_("Loss"), description=_("At an end only"))


class EventTree(Inputs):
    initiating_event: str = Field(min_length=1, max_length=200, title=_("Initiating event"))
    frequency: Annotated[Frequency, Unit(_("a year"))] = Field(title=_("Frequency"))
    currency: str = Field(default="BDT", max_length=20, title=_("Currency of the losses"))
    branches: list[Branch] = Field(
        min_length=1,
        max_length=MOST_BRANCHES,
        title=_("Branches"),
        description=_(
            "Branches that follow the same one are alternatives, so their probabilities sum to 1."
        ),
    )

    def following(self) -> dict[str, list[Branch]]:
        """The alternatives after each branch that has any. The first ones are under ""."""
        after = defaultdict(list)
        for branch in self.branches:
            after[branch.follows].append(branch)
        return dict(after)

    @model_validator(mode="after")
    def _check(self) -> Self:
        parents = {branch.code: branch.follows for branch in self.branches}
        after, seen = self.following(), set()
        for row, branch in enumerate(self.branches):
            if branch.code in seen:
                raise InputError(_("Another branch has this key."), "branches", row, "code")
            seen.add(branch.code)
            if branch.follows and branch.follows not in parents:
                raise InputError(_("No branch has this key."), "branches", row, "follows")
        for row, branch in enumerate(self.branches):
            _check_route(branch.code, parents, row)
            for name in ("deaths", "loss"):
                if branch.code in after and getattr(branch, name) is not None:
                    message = _("Other branches follow this one, so give this at their ends.")
                    raise InputError(message, "branches", row, name)
        for alternatives in after.values():
            _check_sum(alternatives, self.branches.index(alternatives[-1]))
        return self


def _check_route(code: str, parents: dict[str, str], row: int) -> None:
    route = [code]
    while (code := parents[code]) and code not in route:
        route.append(code)
    if code:
        circle = " → ".join([code, *route[: route.index(code) : -1], code])
        raise InputError(f"The branches form a circle: {circle}.", "branches", row, "follows")
    if len(route) > DEEPEST:
        message = f"A tree may be at most {DEEPEST} branches deep."
        raise InputError(message, "branches", row, "follows")


def _check_sum(alternatives: list[Branch], last_row: int) -> None:
    given = [branch.probability for branch in alternatives if branch.probability is not None]
    blanks, total = len(alternatives) - len(given), math.fsum(given)
    codes = ", ".join(branch.code for branch in alternatives)
    if blanks > 1:
        message = f"Only one of {codes} may be left blank to take the rest."
    elif total > 1 + TOLERANCE or (not blanks and total < 1 - TOLERANCE):
        message = f"The probabilities of {codes} sum to {total:.6g}, not 1."
    else:
        return
    raise InputError(message, "branches", last_row, "probability")


@dataclass(frozen=True)
class Reached:
    #: Given the branch before it.
    probability: float
    #: Given the initiating event.
    share: float
    frequency: float
    is_end: bool


@dataclass(frozen=True)
class Solution:
    """An expectation is None unless its amount is given at every end: unknown is not zero."""

    #: By code, each before those that follow it.
    branches: dict[str, Reached]
    deaths_an_event: float | None
    loss_an_event: float | None
    #: For each toll N, the yearly frequency of the ends with N or more deaths.
    fn_curve: list[tuple[float, float]]


def solve(tree: EventTree) -> Solution:
    after = tree.following()
    reached: dict[str, Reached] = {}

    def walk(code: str, share: float) -> None:
        rest = max(0.0, 1 - math.fsum(branch.probability or 0 for branch in after[code]))
        for branch in after[code]:
            probability = rest if branch.probability is None else branch.probability
            own, is_end = share * probability, branch.code not in after
            reached[branch.code] = Reached(probability, own, own * tree.frequency, is_end)
            if not is_end:
                walk(branch.code, own)

    walk("", 1.0)
    ends = [(branch, reached[branch.code]) for branch in tree.branches if branch.code not in after]
    deaths = _expected([(branch.deaths, end.share) for branch, end in ends])
    tolls = [] if deaths is None else sorted({b.deaths for b, _end in ends if b.deaths})
    return Solution(
        reached,
        deaths,
        _expected([(branch.loss, end.share) for branch, end in ends]),
        [(n, math.fsum(end.frequency for b, end in ends if (b.deaths or 0) >= n)) for n in tolls],
    )


def _expected(amounts: list[tuple[float | None, float]]) -> float | None:
    terms = [amount * share for amount, share in amounts if amount is not None]
    return math.fsum(terms) if len(terms) == len(amounts) else None
