"""Checking inputs against their schema, and saying in sentences where and why they fail."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from pydantic import ValidationError
from pydantic_core import ErrorDetails

from analysis.engines.errors import InputError, ModelError
from analysis.workbench import paths
from analysis.workbench.kind import InputsT

MOST_NAMED = 5

_NUMBER = gettext_lazy("This must be a number.")
_WHOLE = gettext_lazy("This must be a whole number.")
_MESSAGES = {
    "missing": gettext_lazy("This is needed."),
    "extra_forbidden": gettext_lazy("This kind of model has no such input."),
    "greater_than": gettext_lazy("This must be more than %(gt)s."),
    "greater_than_equal": gettext_lazy("This must be at least %(ge)s."),
    "less_than": gettext_lazy("This must be less than %(lt)s."),
    "less_than_equal": gettext_lazy("This must be at most %(le)s."),
    "too_short": gettext_lazy("This needs at least %(min_length)s, and has %(actual_length)s."),
    "too_long": gettext_lazy("This takes at most %(max_length)s, and has %(actual_length)s."),
    "string_too_short": gettext_lazy("This needs at least %(min_length)s character(s)."),
    "string_too_long": gettext_lazy("This takes at most %(max_length)s characters."),
    "string_pattern_mismatch": gettext_lazy("This holds a character that is not allowed here."),
    "literal_error": gettext_lazy("This must be %(expected)s."),
    "finite_number": _NUMBER,
    "float_type": _NUMBER,
    "float_parsing": _NUMBER,
    "int_type": _WHOLE,
    "int_parsing": _WHOLE,
    "int_from_float": _WHOLE,
}


class Problem(NamedTuple):
    #: Empty for a fault of the whole model.
    path: str
    message: str

    def __str__(self) -> str:
        return f"{self.path}: {self.message}" if self.path else self.message


class InvalidInputsError(ModelError):
    def __init__(self, problems: Sequence[Problem]) -> None:
        self.problems = list(dict.fromkeys(problems))
        sentences = [str(problem) for problem in self.problems[:MOST_NAMED]]
        if (more := len(self.problems) - MOST_NAMED) > 0:
            sentences.append(_("Further problems: %(count)d.") % {"count": more})
        super().__init__(" ".join(sentences))


def validate(schema: type[InputsT], data: Any) -> InputsT:
    try:
        return schema.model_validate(data)
    except ValidationError as error:
        raise InvalidInputsError([_problem(each, data) for each in error.errors()]) from None


def problems_of(error: ModelError) -> list[Problem]:
    if isinstance(error, InvalidInputsError):
        return error.problems
    return [Problem(paths.join(error.path) if isinstance(error, InputError) else "", str(error))]


def _problem(error: ErrorDetails, data: Any) -> Problem:
    steps = _steps(error, data)
    context = error.get("ctx", {})
    if cause := context.get("error"):
        steps += cause.path if isinstance(cause, InputError) else ()
        return Problem(paths.join(steps), _(str(cause)))
    is_blank = error["input"] is None and error["type"].endswith(("_type", "literal_error"))
    if message := _MESSAGES.get("missing" if is_blank else error["type"]):
        bounds = {key: f"{v:.12g}" if isinstance(v, float) else v for key, v in context.items()}
        return Problem(paths.join(steps), str(message) % bounds)
    return Problem(paths.join(steps), f"{error['msg']}.")


def _steps(error: ErrorDetails, data: Any) -> list[str | int]:
    """The error's place, without the names that pydantic adds for the members of a union."""
    steps: list[str | int] = []
    for position, step in enumerate(error["loc"], start=1):
        is_last = position == len(error["loc"])
        if isinstance(data, dict) and step in data:
            # A union's tag may also be the name of one of that member's fields.
            if not is_last and not isinstance(data[step], dict | list) and step in data.values():
                continue
        elif not (isinstance(data, list) and isinstance(step, int) and step < len(data)):
            steps += [step] * (is_last and error["type"] == "missing")
            continue
        steps.append(step)
        data = data[step]
    return steps
