"""The parts of a fault tree, as they are stored."""

import math
from collections import Counter
from collections.abc import Iterable
from itertools import combinations
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from analysis.engines.errors import ModelError
from analysis.engines.faulttree.commoncause import GROUP_MODELS, GroupModel, levels
from analysis.engines.inputs import Inputs, Labels, Probability
from analysis.engines.inputs import gettext_noop as _

GateKind = Literal["and", "or", "atleast", "not", "xor", "transfer"]
EventKind = Literal["basic", "undeveloped", "house"]
GATE_KINDS = {
    "or": _("OR: any one input"),
    "and": _("AND: all inputs"),
    "atleast": _("At least: some number of the inputs"),
    "xor": _("XOR: exactly one of two inputs"),
    "not": _("NOT: the input does not occur"),
    "transfer": _("Transfer: the same as its input"),
}
EVENT_KINDS = {
    "basic": _("Basic event"),
    "undeveloped": _("Undeveloped event"),
    "house": _("House event: a switch"),
}

# Codes follow Open-PSA's rule for names, so that every tree can be exported as it is.
Code = Annotated[str, Field(pattern=r"^[\p{L}_][\p{L}\p{M}\d_]*(-[\p{L}\p{M}\d_]+)*$")]
Label = Annotated[str, Field(pattern=r"^[^\x00-\x08\x0b\x0c\x0e-\x1f]*$")]

HOURS_IN_YEAR = 8760.0
MOST_COMMON_EVENTS = 1024  # of one group: ten members fail together in 1,013 ways
INPUT_COUNTS = {"not": 1, "transfer": 1, "xor": 2}


class PartError(ModelError):
    """A fault in one part of a tree, whose code lets an editor or a reader point at it."""

    def __init__(self, message: str, code: str = "") -> None:
        super().__init__(message)
        self.code = code


class Part(Inputs):
    """What gates, events, common-cause groups and the tree itself have in common."""

    code: Code = Field(title=_("Code"))
    label: Label = Field(default="", title=_("Name"))
    label_bn: Label = Field(default="", title=_("Name in Bangla"))


class Gate(Part):
    """A logic gate. A transfer stands for its one input, which is drawn elsewhere."""

    kind: Annotated[GateKind, Labels(GATE_KINDS)] = Field(title=_("Kind"))
    inputs: list[str] = Field(title=_("Inputs"))
    minimum: int | None = Field(default=None, title=_("At least"))

    @model_validator(mode="after")
    def _check(self) -> Self:
        count = len(self.inputs)
        if not count:
            raise ValueError("it has no inputs")
        if count != (needed := INPUT_COUNTS.get(self.kind, count)):
            raise ValueError(f"a gate of kind {self.kind} takes {needed} input(s), not {count}")
        if repeated := first_repeated(self.inputs):
            raise ValueError(f"it has the input {repeated} twice")
        if self.kind != "atleast" and self.minimum is not None:
            raise ValueError("only an at-least gate has a minimum")
        if self.kind == "atleast" and not 1 <= (self.minimum or 0) <= count:
            raise ValueError(f"its minimum must be from 1 to {count}, the number of its inputs")
        return self


class Event(Part):
    """A leaf of the tree.

    A basic or undeveloped event has a constant `probability`, a `rate_per_hour` that gives
    1 - exp(-rate x mission time), a `formula`, or none when the register supplies it. A house
    event is a switch, set by `state`. `causes` are the catalogue codes mapped to the event.
    """

    kind: Annotated[EventKind, Labels(EVENT_KINDS)] = Field(default="basic", title=_("Kind"))
    probability: Probability | None = Field(default=None, title=_("Probability"))
    rate_per_hour: Annotated[float, Field(ge=0)] | None = Field(
        default=None, title=_("Rate an hour")
    )
    formula: str = Field(default="", title=_("Formula"))
    state: bool | None = Field(default=None, title=_("Switched on"))
    causes: list[str] = Field(default=[], title=_("Causes"))

    @model_validator(mode="after")
    def _check(self) -> Self:
        numbers = (self.probability is not None) + (self.rate_per_hour is not None)
        if self.formula and (numbers or self.kind == "house"):
            raise ValueError("an event with a formula has no probability, rate or state")
        if self.kind == "house" and (self.state is None or numbers or self.causes):
            raise ValueError("a house event has a state, and no probability, rate or causes")
        if self.kind != "house" and self.state is not None:
            raise ValueError("only a house event has a state")
        if numbers > 1:
            raise ValueError("it has both a probability and a rate")
        return self


class Parameter(Inputs):
    """A number that formulas share. Where it is a deviate, they share each draw of it."""

    code: Code = Field(title=_("Code"))
    formula: str = Field(title=_("Formula"))


class CommonCause(Part):
    """A group in which a share of each member's probability fails several members at once.

    Where the members' probabilities differ, the share is taken of the smallest. A beta-factor
    group has a `beta`, or else one factor. Each of `factors` is a number or a formula.
    """

    members: list[str] = Field(min_length=2, title=_("Events"))
    beta: Probability | None = Field(default=None, title=_("Beta factor"))
    model: Annotated[GroupModel, Labels(GROUP_MODELS)] = Field(
        default="beta-factor", title=_("Model")
    )
    factors: list[str] = Field(
        default=[],
        title=_("Other factors"),
        description=_("In order: from beta for Greek letters, and from one event for the others."),
    )

    @model_validator(mode="after")
    def _check(self) -> Self:
        count = len(self.members)
        if self.model == "beta-factor":
            if len(self.factors) + (self.beta is not None) != 1:
                raise ValueError("a beta-factor group has one factor, its beta")
        elif self.beta is not None:
            raise ValueError("only a beta-factor group has a beta; list it with the other factors")
        elif not (self.factors and 2 <= self.levels[-1] <= count):
            raise ValueError(f"its last factor must be for 2 to {count} of its members")
        elif sum(math.comb(count, k) for k in self.levels if k > 1) > MOST_COMMON_EVENTS:
            raise ValueError(f"its members can fail together in over {MOST_COMMON_EVENTS:,} ways")
        return self

    @property
    def formulas(self) -> list[str]:
        return self.factors or [repr(self.beta)]

    @property
    def levels(self) -> range:
        return levels(self.model, len(self.members), len(self.formulas))

    def common_events(self) -> dict[str, tuple[str, ...]]:
        """Each set of members that can fail together, by the code that results give it."""
        if self.model == "beta-factor":
            return {self.code: tuple(self.members)}
        sets = (each for k in self.levels if k > 1 for each in combinations(self.members, k))
        return {f"{self.code}[{'+'.join(each)}]": each for each in sets}


def first_repeated(codes: Iterable[str]) -> str | None:
    return next((code for code, count in Counter(codes).items() if count > 1), None)
