"""The numbers of an MEF file. A plain one is worked out, and the rest are kept as formulas."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from analysis.engines.errors import ModelError
from analysis.engines.faulttree import formulas
from analysis.engines.faulttree.formulas import MISSION_TIME, NUMBER, Call, Formula
from analysis.engines.faulttree.laws import DEVIATES, FUNCTIONS, LAWS
from analysis.engines.faulttree.mef.names import Definition, Names, Scope
from analysis.engines.faulttree.model import HOURS_IN_YEAR
from analysis.engines.xml_files import Element

# Other units would need converting, and tools differ on whether they do it.
_UNITS = {"", "bool", "int", "float", "hours", "hours-1", "demands"}
_KEPT = {*DEVIATES, *LAWS} - {"exponential"}
_MAX_DEPTH = 200


class Expressions:
    def __init__(self, names: Names) -> None:
        self._names = names
        self._open: list[str] = []
        self._depth = 0
        self._parameters: dict[str, Formula] = {}
        self._values = {MISSION_TIME: HOURS_IN_YEAR}
        self._kept_names: set[str] = set()
        self._kept: list[Formula] = []
        self._events: list[tuple[dict[str, Any], Formula]] = []
        # The format has no place for the mission time, so our own files make it a parameter.
        if stated := names.find(MISSION_TIME, ()):
            self._values[MISSION_TIME] = self.value(self._read_definition(stated))

    def read(self, element: Element, scope: Scope) -> Formula:
        _check_unit(element)
        if self._depth > _MAX_DEPTH:
            raise element.error(f"An expression is nested more than {_MAX_DEPTH} deep.")
        self._depth += 1
        formula = self._read(element, scope)
        self._depth -= 1
        if isinstance(formula, Call | float):
            with _blamed_on(element):
                self.value(formula)
        return formula

    def _read(self, element: Element, scope: Scope) -> Formula:
        match element.tag:
            case "float" | "int" if not element.children:
                if not NUMBER.fullmatch(text := element["value"]):
                    raise element.error(f"{text!r:.40} is not a number such as 0.01 or 1e-2.")
                return float(text)
            case "bool":
                return float(truth(element))
            case "parameter":
                return self._parameter(element, scope)
            case "system-mission-time":
                return MISSION_TIME
            case tag if tag in FUNCTIONS:
                arguments = _bins(element) if tag == "histogram" else element.children
                return Call(tag, tuple([self.read(each, scope) for each in arguments]))
        raise element.unsupported()

    def _parameter(self, reference: Element, scope: Scope) -> str:
        if not (found := self._names.find(name := reference["name"], scope)):
            raise reference.error(f"The parameter {name} {self._names.why_not_found(name)}.")
        if (code := found.code) in self._open:
            raise reference.error(f"The parameters form a cycle: {' -> '.join(self._open)}.")
        if code not in self._values:
            self._define(code, self._read_definition(found))
        return code

    def _read_definition(self, found: Definition) -> Formula:
        _check_unit(found.element)
        self._open.append(found.code)
        formula = self.read(found.element.only_child(), found.scope)
        self._open.pop()
        return formula

    def _define(self, code: str, formula: Formula) -> None:
        self._parameters[code], self._values[code] = formula, self.value(formula)
        if self.is_kept(formula):
            self._kept_names.add(code)

    def value(self, formula: Formula) -> float:
        return formulas.value_of(formula, self._values)

    def is_kept(self, formula: Formula) -> bool:
        """Whether it holds a deviate or a law that one number would not stand for."""
        return any(
            part.function in _KEPT if isinstance(part, Call) else part in self._kept_names
            for part in formulas.parts_of(formula)
        )

    def text(self, formula: Formula) -> str:
        if not self.is_kept(formula):
            return formulas.text_of(self.value(formula))
        self._kept.append(formula)
        return formulas.text_of(formula)

    def shared(self, formula: Formula, code: str) -> Formula:
        """As a parameter, so that the members of a group share each draw."""
        if isinstance(formula, str) or not self.is_kept(formula):
            return formula
        while code in self._values or any(code == each.code for each in self._names.definitions):
            code += "_"
        self._define(code, formula)
        return code

    def give(self, event: dict[str, Any], formula: Formula) -> None:
        """The event gets its number from `tree_fields`, once the mission time is known."""
        if self.is_kept(formula):
            event["formula"] = self.text(formula)
        else:
            self._events.append((event, formula))

    def tree_fields(self) -> dict[str, Any]:
        """Unless a formula uses the mission time, the first exponential event sets it."""
        needed = {c: self._parameters[c] for c in formulas.needed_by(self._kept, self._parameters)}
        used = [name for f in (*self._kept, *needed.values()) for name in formulas.names_in(f)]
        hours = self._values[MISSION_TIME] if MISSION_TIME in used else None
        for event, formula in self._events:
            law = formula
            while isinstance(law, str) and law in self._parameters:
                law = self._parameters[law]
            if isinstance(law, Call) and law.function == "exponential":
                rate, time = map(self.value, law.arguments)
                if hours in (None, time):
                    event["rate_per_hour"], hours = rate, time
                    continue
            event["probability"] = self.value(formula)
        parameters = [{"code": c, "formula": formulas.text_of(f)} for c, f in needed.items()]
        hours = self._values[MISSION_TIME] if hours is None else hours
        return {"parameters": parameters, "mission_time_hours": hours}


def truth(element: Element) -> bool:
    if element["value"] not in ("true", "false"):
        raise element.error(f"A constant is true or false, not {element['value']!r:.40}.")
    return element["value"] == "true"


def _bins(histogram: Element) -> list[Element]:
    bins = histogram.children[1:]
    if any(each.tag != "bin" or len(each.children) != 2 for each in bins):
        raise histogram.error("Each <bin> of a histogram holds an upper limit and a weight.")
    return [*histogram.children[:1], *(number for each in bins for number in each.children)]


@contextmanager
def _blamed_on(element: Element) -> Iterator[None]:
    try:
        yield
    except ModelError as error:
        raise element.error(str(error)) from None


def _check_unit(element: Element) -> None:
    if (unit := element.attributes.get("unit", "")) not in _UNITS:
        raise element.unsupported(f'The unit "{unit}"')
