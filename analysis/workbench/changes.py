"""What if some inputs were different? A run may carry changes that its model does not."""

from collections.abc import Iterable
from typing import Any, Self

from django.utils.translation import gettext as _
from pydantic import JsonValue, model_validator

from analysis.engines.errors import ModelError
from analysis.engines.inputs import Inputs
from analysis.workbench import paths


class Change(Inputs):
    """Multiply the numbers at `path` by `factor`, or else set what is there to `value`."""

    #: It may name rows and use "*", as in "legs.North.traffic.*.ships_a_year".
    path: str
    factor: float | None = None
    value: JsonValue = None
    #: The slug of a model that the one being run draws on. Empty for that model itself.
    model: str = ""

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.factor is not None and self.value is not None:
            raise ValueError("A change has a factor or a value, not both.")
        return self


def apply_changes(inputs: Any, changes: Iterable[Change]) -> None:
    for change in changes:
        if not (places := paths.find(inputs, change.path)):
            raise ModelError(_("The model has no input “%(path)s”.") % {"path": change.path})
        for steps in places:
            value, old = change.value, paths.get(inputs, steps)
            if change.factor is not None:
                if not paths.is_number(old):
                    message = _("“%(path)s” is not a number, so it cannot be scaled.")
                    raise ModelError(message % {"path": paths.join(steps)})
                value = old * change.factor
            paths.put(inputs, steps, value)
