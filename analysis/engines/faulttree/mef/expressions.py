"""The numbers of an MEF file: constants, parameters, arithmetic and the exponential law."""

import math
import operator
import re
from functools import reduce

from analysis.engines.faulttree.model import HOURS_IN_YEAR
from analysis.engines.xml_files import Element

_NUMBER = re.compile(r"[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?")
_ARITHMETIC = {
    "add": operator.add,
    "sub": operator.sub,
    "mul": operator.mul,
    "div": operator.truediv,
}
# Other units would need converting, and tools differ on whether they do it.
_UNITS = {"", "bool", "int", "float", "hours", "hours-1", "demands"}
_MAX_DEPTH = 200


class Expressions:
    def __init__(self, parameters: dict[str, Element]) -> None:
        self._parameters = parameters
        self._values: dict[int, float] = {}
        self._open: list[Element] = []
        self.mission_time_hours: float | None = None

    def event_fields(self, element: Element) -> dict[str, float]:
        """An event's probability, or its rate if it is exponential over the tree's mission time.

        The first exponential event sets that time.
        """
        value = self.value(element)
        while element.tag == "parameter":
            element = self._definition(element)
        if element.tag == "exponential":
            rate, hours = map(self.value, element.children)
            if self.mission_time_hours in (None, hours):
                self.mission_time_hours = hours
                return {"rate_per_hour": rate}
        return {"probability": value}

    def value(self, element: Element) -> float:
        if id(element) not in self._values:
            if any(element is each for each in self._open):
                names = [each["name"] for each in self._open if each.tag == "parameter"]
                raise element.error(f"The parameters form a cycle: {' -> '.join(names)}.")
            if len(self._open) > _MAX_DEPTH:
                raise element.error(f"An expression is nested more than {_MAX_DEPTH} deep.")
            _check_unit(element)
            self._open.append(element)
            self._values[id(element)] = self._compute(element)
            self._open.pop()
        return self._values[id(element)]

    def _compute(self, element: Element) -> float:
        match element.tag:
            case "float" | "int" if not element.children:
                if not _NUMBER.fullmatch(text := element["value"]):
                    raise element.error(f"{text!r:.40} is not a number such as 0.01 or 1e-2.")
                return float(text)
            case "parameter":
                return self.value(self._definition(element))
            case "system-mission-time":
                return HOURS_IN_YEAR
            case "neg":
                return -self.value(element.only_child())
            case "exponential":
                values = [self.value(child) for child in element.children]
                if len(values) != 2 or min(values) < 0:
                    raise element.error("<exponential> takes a rate and a time, neither negative.")
                return -math.expm1(-values[0] * values[1])
            case tag if tag in _ARITHMETIC and element.children:
                try:
                    return float(reduce(_ARITHMETIC[tag], map(self.value, element.children)))
                except ZeroDivisionError:
                    raise element.error("<div> divides by zero.") from None
        raise element.unsupported()

    def _definition(self, reference: Element) -> Element:
        if (definition := self._parameters.get(reference["name"])) is None:
            raise reference.error(f"The parameter {reference['name']} is not defined.")
        _check_unit(definition)
        return definition.only_child()


def _check_unit(element: Element) -> None:
    if (unit := element.attributes.get("unit", "")) not in _UNITS:
        raise element.unsupported(f'The unit "{unit}"')
