"""What an engine's input model needs so that the workbench can draw a form from it.

    class Leg(Inputs):
        name: str = Field(title=_("Name"))
        length_m: Annotated[float, Unit("m")] = Field(gt=0, title=_("Length"))

The markers only add keys to the JSON schema. They change nothing in validation.
"""

from collections.abc import Mapping
from typing import Annotated, Any

from pydantic import BaseModel, ConfigDict, Field, GetJsonSchemaHandler
from pydantic.json_schema import JsonSchemaValue

from analysis.engines.quantities import Quantity


def gettext_noop(text: str) -> str:
    """Mark English text for the message catalogue. The workbench translates it when shown."""
    return text


class Inputs(BaseModel):
    """Inputs that refuse a misspelt name, infinity and NaN."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)


class _Marker:
    def __init__(self, key: str, value: object) -> None:
        self.key, self.value = key, value

    def __get_pydantic_json_schema__(
        self, schema: Any, handler: GetJsonSchemaHandler
    ) -> JsonSchemaValue:
        return {**handler(schema), self.key: self.value}


class Unit(_Marker):
    """The unit of a number, or of each number in a list. Another typed after it is refused."""

    def __init__(self, symbol: str) -> None:
        super().__init__("x-unit", symbol)


class Is(_Marker):
    """What a number is. Only results of that quantity are offered for a link."""

    def __init__(self, quantity: Quantity) -> None:
        super().__init__("x-quantity", quantity.value)


class Labels(_Marker):
    """What each value of a `Literal` is called."""

    def __init__(self, labels: Mapping[str, str]) -> None:
        super().__init__("x-labels", dict(labels))


class Lookup(_Marker):
    """Text chosen from a list that the workbench or the kind supplies under this name."""

    def __init__(self, name: str) -> None:
        super().__init__("x-lookup", name)


class Multiline(_Marker):
    """Text of several lines."""

    def __init__(self) -> None:
        super().__init__("x-multiline", True)


class Cards(_Marker):
    """A list whose rows are edited one under another, though they would fit in a table."""

    def __init__(self) -> None:
        super().__init__("x-cards", True)


class Hidden(_Marker):
    """Kept as it is, but neither edited nor listed: an imported outline, or what `fill` adds."""

    def __init__(self) -> None:
        super().__init__("x-hidden", True)


Probability = Annotated[float, Field(ge=0, le=1), Is(Quantity.PROBABILITY)]


class DataFile(Inputs):
    """A file too large to be an input itself. The editor draws it as an upload."""

    model_config = ConfigDict(json_schema_extra={"x-file": True})

    name: str
    sha256: str = Field(pattern=r"^[0-9a-f]{64}$")
    size_bytes: int = Field(ge=0)
