"""A pipeline, cable or bridge beside a fairway, and how often a ship sinks over it."""

from dataclasses import dataclass
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from analysis.engines.errors import InputError
from analysis.engines.inputs import Inputs, Is, Labels, Probability, Unit
from analysis.engines.inputs import gettext_noop as _
from analysis.engines.quantities import Quantity
from analysis.engines.traffic.recording import Recorded
from analysis.engines.traffic.ships import (
    MOST_PLACES,
    WAYS,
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

#: The yearly frequencies at which ranks 1 to 4 of DNV-RP-F107 end.
RANK_LIMITS = (1e-5, 1e-4, 1e-3, 1e-2)
#: The least ratio of predicted to observed accidents that Mulyadi et al. call reasonable.
REASONABLE_RATIO = 0.2
#: Of the Madura Strait (Mulyadi et al. 2013, sections 3.4 and 3.5).
MADURA_CAUSATION, MADURA_FOUNDERING = 1.08e-4, 6 / 18
LAYOUTS = {"crossing": _("Crosses the fairway"), "parallel": _("Runs along the fairway")}


def rank_of(frequency: float) -> int:
    return 1 + sum(frequency > limit for limit in RANK_LIMITS)


class Zone(Inputs):
    name: Name = Field(title=_("Name"))
    layout: Annotated[Literal["crossing", "parallel"], Labels(LAYOUTS)] = Field(
        default="crossing", title=_("Layout")
    )
    exposed_length_m: Distance | None = Field(default=None, title=_("Exposed length"))
    encounter_width_m: Distance = Field(title=_("Encounter width"))
    encounter_middle_m: Metres = Field(default=0, title=_("Its middle, to starboard"))
    forward_share: Probability | None = Field(default=None, title=_("Share in it, forward"))
    back_share: Probability | None = Field(default=None, title=_("Share in it, back"))

    @model_validator(mode="after")
    def _has_a_length_if_parallel(self) -> Self:
        if self.layout == "parallel" and self.exposed_length_m is None:
            message = _("Give the length that runs along the fairway.")
            raise InputError(message, "exposed_length_m")
        if self.layout == "crossing" and self.exposed_length_m is not None:
            message = _("Leave this blank: at a crossing it follows from the ships.")
            raise InputError(message, "exposed_length_m")
        return self


class Structure(Inputs):
    classes: Classes
    zones: list[Zone] = Field(
        min_length=1,
        max_length=MOST_PLACES,
        title=_("Zones"),
        description=_(
            "Places where the pipeline, cable or bridge meets the fairway. The encounter width is "
            "the strip in which opposed ships meet. Give the share of each direction's ships "
            "that sail in it, or leave the shares blank and give lanes."
        ),
    )
    traffic: Traffic
    lanes: Lanes = []
    fairway_length_m: Distance = Field(
        title=_("Length of the fairway"), description=_("Of all its segments together.")
    )
    critical_time_s: Annotated[float, Unit("s")] = Field(
        default=180,
        ge=0,
        le=3600,
        title=_("Critical time"),
        description=_("How long before entering another ship's domain an encounter begins."),
    )
    causation_probability: CausationProbability = Field(
        title=_("Causation probability"),
        description=_("That two ships on a collision course fail to avoid each other."),
    )
    foundering_probability: Annotated[Probability, Is(Quantity.PROBABILITY_AN_ACCIDENT)] = Field(
        title=_("Probability of foundering"),
        description=_("That a collision sinks a ship. It can be linked to the register."),
    )
    recording: Recorded = None

    @model_validator(mode="after")
    def _tables_agree(self) -> Self:
        check_names("zones", (zone.name for zone in self.zones))
        check_traffic({zone.name for zone in self.zones}, self.classes, self.traffic, self.lanes)
        lanes = lanes_by_way(self.lanes)
        sailed = {(flow.place, way) for flow in self.traffic for way in flow.ways}
        for row, zone in enumerate(self.zones):
            for way, share in zip(WAYS, (zone.forward_share, zone.back_share), strict=True):
                if share is None and (zone.name, way) in sailed - lanes.keys():
                    message = _("Give this share, or a lane from which to work it out.")
                    raise InputError(message, "zones", row, f"{way}_share")
        return self


@dataclass(frozen=True)
class ClassResult:
    """Of the ships of one class that sail forward, against all that they meet."""

    candidates: float
    sinking_frequency: float


@dataclass(frozen=True)
class ZoneResult:
    #: The longest among the pairs of classes. None where no ships meet.
    critical_length_m: float | None
    forward_share: float
    back_share: float
    candidates: float
    sinking_frequency: float
    #: Without the paper's factor of critical length over fairway length.
    unscaled_sinking_frequency: float
    classes: dict[str, ClassResult]


@dataclass(frozen=True)
class Sinkings:
    zones: dict[str, ZoneResult]

    @property
    def candidates(self) -> float:
        return sum(zone.candidates for zone in self.zones.values())

    @property
    def sinking_frequency(self) -> float:
        return sum(zone.sinking_frequency for zone in self.zones.values())

    @property
    def unscaled_sinking_frequency(self) -> float:
        return sum(zone.unscaled_sinking_frequency for zone in self.zones.values())
