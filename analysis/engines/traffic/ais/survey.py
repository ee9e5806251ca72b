"""What to count in an AIS record, and what was found."""

import datetime
import math
from dataclasses import dataclass
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from analysis.engines.errors import InputError
from analysis.engines.inputs import Inputs, Labels, Unit
from analysis.engines.inputs import gettext_noop as _
from analysis.engines.traffic.ships import Distance, Lane, Name, Speed, Way, check_names

DEGREE_M = 6_371_009 * math.pi / 180
#: A shorter record holds neither two weeks' timetables nor a whole cycle of tides.
SHORT_RECORD_H = 14 * 24
SIGNIFICANCE = 0.05

REASONS = {
    "malformed": _("Not a whole row or sentence"),
    "checksum": _("Wrong checksum"),
    "incomplete": _("Part of a message is missing"),
    "other_message": _("A message that gives no ship's position or size"),
    "identity": _("No readable MMSI"),
    "not_a_ship": _("Sent by a shore station, a buoy, an aircraft or a beacon"),
    "time": _("No time that reads like 2024-03-04 12:00:00"),
    "no_position": _("Position “not available”"),
    "bad_position": _("Position unreadable or off the globe"),
    "repeat": _("Same ship and time as another row"),
    "jump": _("Position jumps away and back"),
}
SHIP_TYPES = {
    "unknown": _("Unknown type"),
    "passenger": _("Passenger"),
    "cargo": _("Cargo"),
    "tanker": _("Tanker"),
    "tug": _("Tug"),
    "fishing": _("Fishing"),
    "high-speed": _("High-speed craft"),
    "pleasure": _("Pleasure craft"),
    "other": _("Other"),
}
#: The least length of each band.
BANDS_M = (0, 25, 50, 100, 200)
DATE_ORDERS = {
    "standard": _("Year first, or day first in a Danish file"),
    "day-first": _("Day first"),
    "month-first": _("Month first"),
}
DateOrder = Literal["standard", "day-first", "month-first"]
Latitude = Annotated[float, Field(ge=-85, le=85), Unit(_("degrees"))]
Longitude = Annotated[float, Field(ge=-180, le=180), Unit(_("degrees"))]


class Gate(Inputs):
    name: Name = Field(title=_("Name"))
    port_latitude: Latitude = Field(title=_("Port end, latitude"))
    port_longitude: Longitude = Field(title=_("Port end, longitude"))
    starboard_latitude: Latitude = Field(title=_("Starboard end, latitude"))
    starboard_longitude: Longitude = Field(title=_("Starboard end, longitude"))
    leg_length_m: Distance = Field(default=1000, title=_("Length of its leg"))

    @property
    def middle(self) -> tuple[float, float]:
        """Longitude and latitude."""
        return (
            (self.port_longitude + self.starboard_longitude) / 2,
            (self.port_latitude + self.starboard_latitude) / 2,
        )

    @property
    def span_m(self) -> tuple[float, float]:
        """East and north, from the port end to the starboard end."""
        east = (self.starboard_longitude - self.port_longitude) * DEGREE_M
        north = (self.starboard_latitude - self.port_latitude) * DEGREE_M
        return east * math.cos(math.radians(self.middle[1])), north

    @property
    def width_m(self) -> float:
        return math.hypot(*self.span_m)

    @property
    def bearing_deg(self) -> float:
        """Of a ship that crosses it squarely, going forward."""
        return (math.degrees(math.atan2(*self.span_m)) - 90) % 360

    @model_validator(mode="after")
    def _is_a_line(self) -> Self:
        if not 10 <= self.width_m <= 100_000:
            message = _("The ends of a gate must be from 10 m to 100 km apart.")
            raise InputError(message, "starboard_longitude")
        return self


class Survey(Inputs):
    gates: list[Gate] = Field(
        default=[],
        max_length=50,
        title=_("Gates"),
        description=_(
            "Lines drawn squarely across the channel, at which ships are counted. A ship going "
            "forward has the port end on its left. Run without gates to see the busiest places."
        ),
    )
    longest_gap_min: Annotated[float, Unit(_("minutes"))] = Field(
        default=10,
        gt=0,
        le=1440,
        title=_("Longest gap in a track"),
        description=_("Positions further apart in time are not joined."),
    )
    fastest_kn: Speed = Field(
        default=60,
        title=_("Fastest believable speed"),
        description=_("A faster step between two positions is a jump."),
    )
    slowest_kn: Speed = Field(
        default=1,
        title=_("Slowest passage"),
        description=_("A slower ship is taken to be moored or drifting, and is not counted."),
    )
    longest_silence_h: Annotated[float, Unit(_("hours"))] = Field(
        default=6,
        ge=0.1,
        le=1e6,
        title=_("Longest silence"),
        description=_("When no ship is heard for longer, the receiver is taken to have been off."),
    )
    dates: Annotated[DateOrder, Labels(DATE_ORDERS)] = Field(
        default="standard", title=_("Dates in the file")
    )

    @model_validator(mode="after")
    def _gates_differ(self) -> Self:
        check_names("gates", (gate.name for gate in self.gates))
        return self


@dataclass(frozen=True)
class Fit:
    shape: Literal["normal", "uniform", "two-normals"]
    lanes: list[Lane]
    #: The Kolmogorov-Smirnov distance, and its p-value allowing for the fitted parameters.
    distance: float
    p_value: float

    @property
    def passes(self) -> bool:
        return self.p_value > SIGNIFICANCE


@dataclass(frozen=True)
class ClassSeen:
    """Means over its passages. A size that no ship gave is None."""

    ship_type: str
    #: An index into BANDS_M.
    band: int | None
    length_m: float | None
    breadth_m: float | None
    speed_kn: float
    speed_sd_kn: float


@dataclass(frozen=True)
class Count:
    #: An index into `Findings.classes`.
    ship_class: int
    passages: int
    #: The harmonic mean, since encounters depend on the time that a passage takes.
    speed_kn: float


@dataclass(frozen=True)
class Passages:
    """One direction at one gate. Offsets are from its middle to the ships' own starboard."""

    counts: list[Count]
    #: Passages in equal strips from one end of the gate to the other.
    histogram: list[int]
    offset_range_m: tuple[float, float] | None
    #: The chosen one first. Empty where there are too few passages.
    fits: list[Fit]

    @property
    def total(self) -> int:
        return sum(count.passages for count in self.counts)


@dataclass(frozen=True)
class Findings:
    rows: int
    rows_used: int
    #: By the keys of REASONS. With `rows_used` they sum to `rows`.
    rejected: dict[str, int]
    #: What was wrong among the rows used: "gaps", "jumps", "no_speed", "unjoined", "too_slow".
    doubts: dict[str, int]
    ships: int
    tracks: int
    first: datetime.datetime
    last: datetime.datetime
    #: From first to last, less the silences.
    record_h: float
    silent_h: float
    classes: list[ClassSeen]
    gates: dict[str, dict[Way, Passages]]
    #: Some tracks, thinned, as longitude and latitude.
    sample_tracks: list[list[tuple[float, float]]]
    #: Longitude, latitude and ships under way. Only for a survey without gates.
    busiest: list[tuple[float, float, int]]

    @property
    def is_short(self) -> bool:
        return self.record_h < SHORT_RECORD_H

    def a_year(self, passages: int) -> float:
        return passages * 365 * 24 / self.record_h
