"""A waterway of legs and crossings, and the collisions to expect on it."""

from dataclasses import dataclass
from typing import Annotated, Self

from pydantic import Field, model_validator

from analysis.engines.errors import InputError
from analysis.engines.inputs import Inputs, Unit
from analysis.engines.inputs import gettext_noop as _
from analysis.engines.traffic.recording import Recorded
from analysis.engines.traffic.ships import (
    MOST_PLACES,
    CausationProbability,
    Classes,
    Distance,
    Lanes,
    Metres,
    Name,
    Traffic,
    check_names,
    check_traffic,
    lanes_by_way,
)

SHARPEST_DEG, WIDEST_DEG = 10, 170
ENCOUNTERS = {"head_on": _("Head-on"), "overtaking": _("Overtaking"), "crossing": _("Crossing")}
Degrees = Annotated[float, Unit(_("degrees"))]


class Leg(Inputs):
    name: Name = Field(title=_("Name"))
    length_m: Distance = Field(title=_("Length"))
    bearing_deg: Degrees | None = Field(default=None, ge=0, le=360, title=_("Bearing forward"))
    east_m: Metres | None = Field(default=None, title=_("Middle, east"))
    north_m: Metres | None = Field(default=None, title=_("Middle, north"))

    @model_validator(mode="after")
    def _has_both_coordinates_or_neither(self) -> Self:
        if (self.east_m is None) != (self.north_m is None):
            blank = "east_m" if self.east_m is None else "north_m"
            raise InputError(_("Give both east and north, or neither."), blank)
        return self


class Crossing(Inputs):
    name: Name = Field(title=_("Name"))
    first_leg: Name = Field(title=_("First leg"))
    second_leg: Name = Field(title=_("Second leg"))
    angle_deg: Degrees = Field(ge=SHARPEST_DEG, le=WIDEST_DEG, title=_("Angle"))


class Causation(Inputs):
    head_on: CausationProbability = Field(title=_("Head-on"))
    overtaking: CausationProbability = Field(title=_("Overtaking"))
    crossing: CausationProbability = Field(title=_("Crossing"))


class Waterway(Inputs):
    classes: Classes
    legs: list[Leg] = Field(
        min_length=1,
        max_length=MOST_PLACES,
        title=_("Legs"),
        description=_(
            "Straight stretches of a route. The bearing and the position of the middle, from any "
            "origin, serve only the drawing and may be left blank."
        ),
    )
    crossings: list[Crossing] = Field(
        default=[],
        max_length=MOST_PLACES,
        title=_("Crossings"),
        description=_("The angle is between the two forward directions, from 10 to 170 degrees."),
    )
    traffic: Traffic
    lanes: Lanes
    causation: Causation = Field(
        title=_("Causation probability"),
        description=_(
            "The chance that two ships on a collision course fail to avoid each other. Type it, "
            "or link it to a Bayesian network or a Petri net."
        ),
    )
    recording: Recorded = None

    @model_validator(mode="after")
    def _tables_agree(self) -> Self:
        legs = {leg.name for leg in self.legs}
        check_names("legs", (leg.name for leg in self.legs))
        check_names("crossings", (crossing.name for crossing in self.crossings), legs)
        for row, crossing in enumerate(self.crossings):
            for field in ("first_leg", "second_leg"):
                if getattr(crossing, field) not in legs:
                    raise InputError(_("No leg has this name."), "crossings", row, field)
            if crossing.first_leg == crossing.second_leg:
                raise InputError(_("A leg cannot cross itself."), "crossings", row, "second_leg")
        check_traffic(legs, self.classes, self.traffic, self.lanes)
        lanes = lanes_by_way(self.lanes)
        for row, flow in enumerate(self.traffic):
            for way in flow.ways:
                if (flow.place, way) not in lanes:
                    message = _("Add a lane for this leg and direction, to say where ships sail.")
                    raise InputError(message, "traffic", row, "direction")
        return self


@dataclass(frozen=True)
class ByEncounter:
    """A number a year for each way in which two ships can meet."""

    head_on: float = 0
    overtaking: float = 0
    crossing: float = 0

    @property
    def parts(self) -> tuple[float, float, float]:
        return self.head_on, self.overtaking, self.crossing

    @property
    def total(self) -> float:
        return sum(self.parts)


@dataclass(frozen=True)
class PlaceResult:
    candidates: ByEncounter
    frequency: ByEncounter
    #: The two classes that collide most often here. None where no ships meet.
    worst_pair: tuple[str, str] | None


@dataclass(frozen=True)
class PairResult:
    first: str
    second: str
    frequency: ByEncounter


@dataclass(frozen=True)
class Collisions:
    candidates: ByEncounter
    frequency: ByEncounter
    #: Legs and then crossings, by name.
    places: dict[str, PlaceResult]
    #: Each pair of classes that can collide, once, the most frequent first.
    pairs: list[PairResult]
