"""A kind of model for tests, with an input of every shape that the editor draws."""

import random
from typing import Annotated, Literal

from pydantic import ConfigDict, Field, model_validator

from analysis.blocks import Paragraph
from analysis.engines.errors import InputError
from analysis.engines.inputs import (
    DataFile,
    Hidden,
    Inputs,
    Is,
    Labels,
    Lookup,
    Multiline,
    Probability,
    Unit,
)
from analysis.engines.quantities import Quantity
from analysis.workbench.datafiles import open_data_file
from analysis.workbench.kind import Importer, Kind, Measure, Outcome, Purpose


class Normal(Inputs):
    model_config = ConfigDict(title="Normal")
    kind: Literal["normal"] = "normal"
    mean: float
    spread: float = Field(gt=0)


class Uniform(Inputs):
    model_config = ConfigDict(title="Uniform")
    kind: Literal["uniform"] = "uniform"
    low: float
    high: float

    @model_validator(mode="after")
    def _check(self):
        if self.high < self.low:
            raise InputError("This must be above the low end.", "high")
        return self


class Ship(Inputs):
    name: str
    length_m: Annotated[float, Unit("m")] = Field(gt=0, title="Length")
    side: Annotated[Literal["up", "down"], Labels({"up": "Upstream", "down": "Downstream"})] = "up"
    is_laden: bool = False


class Leg(Inputs):
    name: str
    ships: list[Ship] = []


class Harbour(Inputs):
    chance: Probability = 0.5
    calls: Annotated[int, Is(Quantity.COUNT)] = Field(10, ge=0)
    depth_m: Annotated[float, Unit("m")] | None = Field(None, title="Depth")
    remarks: Annotated[str, Multiline()] = ""
    is_open: bool = True
    is_lit: bool | None = None
    sources: list[Annotated[str, Lookup("source")]] = []
    position: tuple[float, float] = (90.6, 23.2)
    speed: Annotated[Normal | Uniform, Field(discriminator="kind")] = Normal(mean=8, spread=1)
    wind: float | Uniform = 3.0
    pilot: Ship | None = None
    waves_m: Annotated[list[float], Unit("m")] = []
    berths: list[str] = []
    grid: list[list[float]] = []
    weights: dict[str, float] = {}
    ships: list[Ship] = []
    legs: list[Leg] = []
    outline: Annotated[list[list[float]], Hidden()] = []
    log: DataFile | None = None


FULL = {
    "chance": 1.234e-105,
    "depth_m": 0.1 + 0.2,
    "remarks": "\nTwo\n<lines> & “signs”",
    "is_open": False,
    "is_lit": False,
    "sources": ["press", "department"],
    "speed": {"kind": "uniform", "low": -1, "high": 1e22},
    "wind": {"low": 1, "high": 2},
    "pilot": {"name": "পদ্মা", "length_m": 12},
    "waves_m": [0.5, 1200, 3],
    "berths": ["North; east", "South"],
    "grid": [[0.1, 0.9], [], [1]],
    "weights": {"a.b": 1, "c": 2},
    "ships": [{"name": "A", "length_m": 30}, {"name": "B", "length_m": 40, "is_laden": True}],
    "legs": [{"name": "North", "ships": [{"name": "C", "length_m": 50, "side": "down"}]}],
    "outline": [[1, 2], [3, 4]],
}


def calculate(harbour, seed):
    if harbour.calls == 13:
        raise InputError("Thirteen cannot be worked out.", "calls")
    results = {
        "accidents": harbour.chance * harbour.calls,
        "length": sum(ship.length_m for ship in harbour.ships),
        "draw": random.Random(seed).random(),
    }
    if harbour.log:
        with open_data_file(harbour.log) as file:
            results["lines"] = len(file.readlines())
    return Outcome(results)


def read_berths(file, harbour):
    return (harbour or Harbour()).model_copy(update={"berths": file.read().decode().split()})


KIND = Kind(
    key="harbour",
    label="Harbour",
    summary="For tests.",
    purpose=Purpose.FREQUENCY,
    inputs=Harbour,
    calculate=calculate,
    measures=lambda harbour: [Measure(key, key.title()) for key in ("accidents", "length", "draw")],
    present=lambda harbour, output: [Paragraph(harbour.remarks)],
    importers=[Importer("Berths", [".berths"], read_berths)],
    is_random=True,
)
