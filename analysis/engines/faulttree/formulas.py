"""Open-PSA's expressions as a line of text: `GLM(0, pump-rate, 0.05, system-mission-time)`.

A name without brackets is a parameter of the tree, or its mission time.
"""

import math
import re
from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple, TypeAlias

from analysis.engines.errors import ModelError
from analysis.engines.faulttree.graph import CycleError, children_first
from analysis.engines.faulttree.laws import FUNCTIONS

MISSION_TIME = "system-mission-time"
NUMBER = re.compile(r"[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?")
_MAX_DEPTH = 100
_WORD = re.compile(r"[(),]|[^\s(),]+")
_OPERAND = re.compile(r"(?<![^\s(),])[^\s(),]++(?!\s*\()")


class Call(NamedTuple):
    function: str
    arguments: tuple["Formula", ...]


Formula: TypeAlias = float | str | Call


@lru_cache(maxsize=4096)
def parse(text: str) -> Formula:
    words = ["", *reversed(_WORD.findall(text))]
    unreadable = ModelError(f"{text!r:.60} is not a formula such as normal-deviate(0.1, 0.01).")

    def read(depth: int) -> Formula:
        if (word := words.pop()) in "(),":
            raise unreadable
        if words[-1] != "(":
            return float(word) if NUMBER.fullmatch(word) else word
        if word not in FUNCTIONS:
            raise ModelError(f"The function {word[:40]} is not supported.")
        if depth > _MAX_DEPTH:
            raise ModelError(f"A formula is nested more than {_MAX_DEPTH} deep.")
        words.pop()
        arguments: list[Formula] = []
        while words[-1] != ")":
            if arguments and words.pop() != ",":
                raise unreadable
            arguments.append(read(depth + 1))
        words.pop()
        return Call(word, tuple(arguments))

    formula = read(0)
    if words != [""]:
        raise unreadable
    return formula


def text_of(formula: Formula) -> str:
    if isinstance(formula, Call):
        return f"{formula.function}({', '.join(map(text_of, formula.arguments))})"
    return formula if isinstance(formula, str) else repr(formula).removesuffix(".0")


def words_in(text: str) -> list[str]:
    """Its numbers and parameters in order, even if it is half typed."""
    return _OPERAND.findall(text)


def with_word(position: int, text: str, new: str) -> str:
    """With one of `words_in` replaced. By position, so that two names can be swapped."""
    start, end = list(_OPERAND.finditer(text))[position].span()
    return text[:start] + new + text[end:]


def parts_of(formula: Formula) -> Iterator[Formula]:
    yield formula
    for argument in formula.arguments if isinstance(formula, Call) else ():
        yield from parts_of(argument)


def names_in(formula: Formula) -> list[str]:
    return [part for part in parts_of(formula) if isinstance(part, str)]


def apply(name: str, arguments: Sequence[float]) -> float:
    function = FUNCTIONS[name]
    try:
        if len(arguments) in function.counts:
            return float(function.compute(*arguments))
    except ZeroDivisionError:
        raise ModelError(f"<{name}> divides by zero.") from None
    except OverflowError:
        raise ModelError(f"<{name}> gives too large a number.") from None
    except ValueError:
        pass
    raise ModelError(f"<{name}> takes {function.takes}.")


def value_of(formula: Formula, values: Mapping[str, float]) -> float:
    """With each deviate at its mean."""
    if isinstance(formula, str):
        if formula not in values:
            raise ModelError(f"The parameter {formula[:60]} is not defined.")
        return values[formula]
    if isinstance(formula, Call):
        formula = apply(formula.function, [value_of(each, values) for each in formula.arguments])
    if not math.isfinite(formula):
        raise ModelError("A number is too large.")
    return formula


def needed_by(formulas: Sequence[Formula], parameters: Mapping[str, Formula]) -> list[str]:
    """The parameters that these formulas rest on, each after those that it uses itself."""
    uses = {name: names_in(formula) for name, formula in parameters.items()}
    try:
        return children_first([name for each in formulas for name in names_in(each)], uses)
    except CycleError as error:
        raise ModelError(f"The parameters form a cycle: {' -> '.join(error.path)}.") from None
