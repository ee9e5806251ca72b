"""The fault tree as it is stored. Nothing heavy is imported, so that any page may load one."""

import json
import math
from collections import Counter
from collections.abc import Iterable, Mapping
from typing import Annotated, Any, Literal, Self

from pydantic import Field, ValidationError, model_validator

from analysis.engines.errors import ModelError
from analysis.engines.faulttree.graph import CycleError, children_first
from analysis.engines.inputs import Inputs, Labels, Probability, Unit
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
        if repeated := _repeated(self.inputs):
            raise ValueError(f"it has the input {repeated} twice")
        if self.kind != "atleast" and self.minimum is not None:
            raise ValueError("only an at-least gate has a minimum")
        if self.kind == "atleast" and not 1 <= (self.minimum or 0) <= count:
            raise ValueError(f"its minimum must be from 1 to {count}, the number of its inputs")
        return self


class Event(Part):
    """A leaf of the tree.

    A basic or undeveloped event has a constant `probability`, or a `rate_per_hour` that gives
    1 - exp(-rate x mission time), or neither when the register supplies it. A house event is a
    switch, set by `state`. `causes` are the catalogue codes mapped to the event.
    """

    kind: Annotated[EventKind, Labels(EVENT_KINDS)] = Field(default="basic", title=_("Kind"))
    probability: Probability | None = Field(default=None, title=_("Probability"))
    rate_per_hour: Annotated[float, Field(ge=0)] | None = Field(
        default=None, title=_("Rate an hour")
    )
    state: bool | None = Field(default=None, title=_("Switched on"))
    causes: list[str] = Field(default=[], title=_("Causes"))

    @model_validator(mode="after")
    def _check(self) -> Self:
        numbers = (self.probability is not None) + (self.rate_per_hour is not None)
        if self.kind == "house" and (self.state is None or numbers or self.causes):
            raise ValueError("a house event has a state, and no probability, rate or causes")
        if self.kind != "house" and self.state is not None:
            raise ValueError("only a house event has a state")
        if numbers > 1:
            raise ValueError("it has both a probability and a rate")
        return self


class CommonCause(Part):
    """A beta-factor group: the share `beta` of a member's probability fails all members at once.

    Where the members' probabilities differ, the share is taken of the smallest.
    """

    members: list[str] = Field(min_length=2, title=_("Events"))
    beta: Probability = Field(title=_("Beta factor"))


class FaultTree(Part):
    """A whole tree. Parts that the top does not reach are kept, and take no part in results."""

    format: Literal[1] = 1
    top: str = Field(title=_("Top gate"))
    gates: list[Gate] = Field(title=_("Gates"))
    events: list[Event] = Field(title=_("Events"))
    common_causes: list[CommonCause] = Field(default=[], title=_("Common-cause groups"))
    mission_time_hours: Annotated[float, Unit("h")] = Field(
        default=HOURS_IN_YEAR,
        ge=0,
        title=_("Mission time"),
        description=_("The time over which an event with a rate may occur."),
    )

    @model_validator(mode="after")
    def _check(self) -> Self:
        codes = [part.code for part in (*self.gates, *self.events, *self.common_causes)]
        if repeated := _repeated(codes):
            raise PartError(f"The code {repeated} is defined twice.", repeated)
        inputs = {gate.code: gate.inputs for gate in self.gates}
        if self.top not in inputs:
            raise PartError(f"The top, {self.top}, is not a gate of the tree.", self.top)
        self._check_inputs(inputs)
        self._check_common_causes()
        return self

    def _check_inputs(self, inputs: dict[str, list[str]]) -> None:
        defined = inputs.keys() | {event.code for event in self.events}
        for gate in self.gates:
            for code in gate.inputs:
                if code not in defined:
                    message = f"Gate {gate.code} has the input {code}, which is not defined."
                    raise PartError(message, gate.code)
        try:
            children_first(inputs, inputs)
        except CycleError as error:
            message = f"The gates form a cycle: {' -> '.join(error.path)}."
            raise PartError(message, error.path[0]) from None

    def _check_common_causes(self) -> None:
        free = {event.code for event in self.events if event.kind != "house"}
        for group in self.common_causes:
            for code in group.members:
                if code not in free:
                    raise PartError(
                        f"Common-cause group {group.code} has the member {code}, which is not a "
                        "basic event or is already in a group.",
                        group.code,
                    )
                free.remove(code)

    def gates_in_use(self) -> list[Gate]:
        """The gates that the top reaches, each after its inputs, so the top comes last."""
        gates = {gate.code: gate for gate in self.gates}
        inputs = {code: gate.inputs for code, gate in gates.items()}
        return [gates[code] for code in children_first([self.top], inputs)]

    def is_coherent(self) -> bool:
        """Whether it is free of NOT and XOR, so that no event's occurring can prevent the top."""
        return all(gate.kind not in ("not", "xor") for gate in self.gates_in_use())

    def events_in_use(self) -> list[Event]:
        """The events that the top reaches, directly or through a common-cause group."""
        used = {code for gate in self.gates_in_use() for code in gate.inputs}
        for group in self.common_causes:
            if not used.isdisjoint(group.members):
                used.update(group.members)
        return [event for event in self.events if event.code in used]

    def probability_of(self, event: Event) -> float | None:
        if event.rate_per_hour is None:
            return event.probability
        return -math.expm1(-event.rate_per_hour * self.mission_time_hours)

    def with_probabilities(self, probabilities: Mapping[str, float]) -> Self:
        """A copy in which these events have these constant probabilities."""
        self.check_event_codes(probabilities)
        changes = {}
        for code, value in probabilities.items():
            if not 0 <= value <= 1:
                raise probability_error(code, value)
            changes[code] = {"probability": float(value), "rate_per_hour": None}
        events = [
            e.model_copy(update=changes[e.code]) if e.code in changes else e for e in self.events
        ]
        return self.model_copy(update={"events": events})

    def check_event_codes(self, codes: Iterable[str]) -> None:
        known = {event.code for event in self.events if event.kind != "house"}
        if unknown := sorted(set(codes) - known):
            raise ModelError(f"The tree has no basic event {', '.join(unknown)}.")


def probability_error(code: str, value: float) -> PartError:
    return PartError(f"Event {code} has the probability {value:g}, which is not from 0 to 1.", code)


def parse_tree(data: str | bytes | Mapping[str, Any]) -> FaultTree:
    """Read a tree from JSON text or decoded JSON, or say in one sentence what is wrong with it."""
    if isinstance(data, str | bytes):
        try:
            data = json.loads(data)
        except (ValueError, RecursionError) as error:
            raise ModelError(f"The tree is not valid JSON: {error}.") from None
    try:
        return FaultTree.model_validate(data)
    except ValidationError as error:
        raise _explain(error, data) from None


def _explain(error: ValidationError, data: Any) -> PartError:
    first = error.errors()[0]
    cause = first.get("ctx", {}).get("error")
    if isinstance(cause, PartError):
        return cause
    place, code, path = "The tree", "", first["loc"]
    if len(path) > 1 and isinstance(path[1], int):
        part = data[path[0]][path[1]]
        code = str(part.get("code", "")) if isinstance(part, Mapping) else ""
        noun = {"gates": "Gate", "events": "Event"}.get(str(path[0]), "Common-cause group")
        place, path = f"{noun} {code or f'number {path[1] + 1}'}", path[2:]
    if cause or not path:
        return PartError(f"{place} is not valid: {cause or first['msg']}.", code)
    field, value = path[0], first["input"]
    if first["type"] == "missing":
        return PartError(f"{place} has no {field}.", code)
    rule = {
        "code": "a code starts with a letter and holds only letters, digits, _ and single -",
        "label": "it holds a control character",
        "label_bn": "it holds a control character",
        "probability": "it must be a number from 0 to 1",
        "beta": "it must be a number from 0 to 1",
    }.get(str(field), first["msg"].lower())
    return PartError(f"{place} cannot have the {field} {value!r:.60}: {rule}.", code)


def _repeated(codes: Iterable[str]) -> str | None:
    return next((code for code, count in Counter(codes).items() if count > 1), None)
