"""The fault tree as it is stored. Nothing heavy is imported, so that any page may load one."""

import json
import math
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from typing import Annotated, Any, Literal, Self

from pydantic import Field, ValidationError, model_validator

from analysis.engines.errors import ModelError
from analysis.engines.faulttree import formulas
from analysis.engines.faulttree.formulas import MISSION_TIME, Call, Formula
from analysis.engines.faulttree.graph import CycleError, children_first
from analysis.engines.faulttree.laws import DEVIATES
from analysis.engines.faulttree.parts import (
    EVENT_KINDS,
    GATE_KINDS,
    HOURS_IN_YEAR,
    INPUT_COUNTS,
    Code,
    CommonCause,
    Event,
    Gate,
    Parameter,
    Part,
    PartError,
    first_repeated,
)
from analysis.engines.inputs import Unit
from analysis.engines.inputs import gettext_noop as _

__all__ = [
    "EVENT_KINDS", "GATE_KINDS", "HOURS_IN_YEAR", "INPUT_COUNTS", "Code", "CommonCause", "Event",
    "FaultTree", "Gate", "Parameter", "Part", "PartError", "parse_tree", "probability_error",
]  # fmt: skip


class FaultTree(Part):
    """A whole tree. Parts that the top does not reach are kept, and take no part in results."""

    format: Literal[1] = 1
    top: str = Field(title=_("Top gate"))
    gates: list[Gate] = Field(title=_("Gates"))
    events: list[Event] = Field(title=_("Events"))
    common_causes: list[CommonCause] = Field(default=[], title=_("Common-cause groups"))
    parameters: list[Parameter] = Field(default=[], title=_("Parameters of formulas"))
    mission_time_hours: Annotated[float, Unit("h")] = Field(
        default=HOURS_IN_YEAR,
        ge=0,
        title=_("Mission time"),
        description=_("The time over which an event with a rate may occur."),
    )

    @model_validator(mode="after")
    def _check(self) -> Self:
        codes = [part.code for part in (*self.gates, *self.events, *self.common_causes)]
        if repeated := first_repeated(codes):
            raise PartError(f"The code {repeated} is defined twice.", repeated)
        inputs = {gate.code: gate.inputs for gate in self.gates}
        if self.top not in inputs:
            raise PartError(f"The top, {self.top}, is not a gate of the tree.", self.top)
        self._check_inputs(inputs)
        self._check_common_causes()
        self._check_formulas()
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

    def _check_formulas(self) -> None:
        if repeated := first_repeated([MISSION_TIME, *(each.code for each in self.parameters)]):
            raise PartError(f"The parameter {repeated} is defined twice.")
        values = self.parameter_values()
        for event in self.events:
            if event.formula:
                _probability(event.formula, values, "Event", event.code)
        for group in self.common_causes:
            total = sum(self.factors_of(group, values))
            # Alpha factors are used only as ratios, so published ones may be rounded.
            if (group.model == "phi-factor" and abs(total - 1) > 1e-4) or (
                group.model == "alpha-factor" and not total
            ):
                message = f"The factors of group {group.code} sum to {total:g}, not 1."
                raise PartError(message, group.code)

    def parameter_formulas(self) -> dict[str, Formula]:
        found = {}
        for each in self.parameters:
            with _blamed_on("Parameter", each.code):
                found[each.code] = formulas.parse(each.formula)
        return found

    def parameter_values(self) -> dict[str, float]:
        values, defined = {MISSION_TIME: self.mission_time_hours}, self.parameter_formulas()
        with _blamed_on("Tree", self.code):
            order = formulas.needed_by(list(defined), defined)
        for name in order:
            with _blamed_on("Parameter", name):
                values[name] = formulas.value_of(defined[name], values)
        return values

    def factors_of(self, group: CommonCause, values: Mapping[str, float]) -> list[float]:
        return [_probability(text, values, "Group", group.code) for text in group.formulas]

    def formulas_in_use(self) -> list[Formula]:
        texts = {event.code: event.formula for event in self.events_in_use()}
        factors = [f for g in self.common_causes if g.members[0] in texts for f in g.factors]
        return [formulas.parse(text) for text in (*texts.values(), *factors) if text]

    def has_deviates(self) -> bool:
        """Whether the top rests on a number that is given with its spread."""
        used, defined = self.formulas_in_use(), self.parameter_formulas()
        used += [defined[name] for name in formulas.needed_by(used, defined)]
        parts = (part for formula in used for part in formulas.parts_of(formula))
        return any(isinstance(part, Call) and part.function in DEVIATES for part in parts)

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

    def probability_of(
        self, event: Event, values: Mapping[str, float] | None = None
    ) -> float | None:
        """To ask of many events, work out `parameter_values` once and pass them."""
        if event.formula:
            values = values or self.parameter_values()
            return _probability(event.formula, values, "Event", event.code)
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
            changes[code] = {"probability": float(value), "rate_per_hour": None, "formula": ""}
        events = [
            e.model_copy(update=changes[e.code]) if e.code in changes else e for e in self.events
        ]
        return self.model_copy(update={"events": events})

    def scaled(self, factors: Mapping[str, float]) -> Self:
        """A copy with these events multiplied, up to 1. A formula keeps its spread."""
        events = []
        for event in self.events:
            changes: dict[str, Any] = {}
            if event.code in factors and event.formula:
                changes = {"formula": f"min(1, mul({factors[event.code]!r}, {event.formula}))"}
            elif event.code in factors and (value := self.probability_of(event)) is not None:
                value = min(value * factors[event.code], 1.0)
                changes = {"probability": value, "rate_per_hour": None}
            events.append(event.model_copy(update=changes) if changes else event)
        return self.model_copy(update={"events": events})

    def check_event_codes(self, codes: Iterable[str]) -> None:
        known = {event.code for event in self.events if event.kind != "house"}
        if unknown := sorted(set(codes) - known):
            raise ModelError(f"The tree has no basic event {', '.join(unknown)}.")


@contextmanager
def _blamed_on(noun: str, code: str) -> Iterator[None]:
    try:
        yield
    except ModelError as error:
        raise PartError(f"{noun} {code}: {error}", code) from None


def _probability(text: str, values: Mapping[str, float], noun: str, code: str) -> float:
    with _blamed_on(noun, code):
        if not 0 <= (value := formulas.value_of(formulas.parse(text), values)) <= 1:
            raise ModelError(f"{text[:60]} is not from 0 to 1.")
    return value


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
        nouns = {"gates": "Gate", "events": "Event", "parameters": "Parameter"}
        noun = nouns.get(str(path[0]), "Common-cause group")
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
