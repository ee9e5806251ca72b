"""The oil, the water, the weather and the prices."""

import math
from typing import Annotated, Literal, Self

from pydantic import ConfigDict, Field, model_validator

from analysis.engines.consequence.checks import check_order, check_shares
from analysis.engines.errors import InputError
from analysis.engines.inputs import Hidden, Inputs, Labels, Probability, Unit
from analysis.engines.inputs import gettext_noop as _

MOST_MOVES = 30_000_000
#: (longitude, latitude), as in GeoJSON.
Position = tuple[float, float]
Bearing = Annotated[float, Unit("°"), Field(ge=0, le=360)]
Hours = Annotated[float, Unit(_("h")), Field(ge=0, le=1e6)]
HalfLife = Annotated[float, Unit(_("h")), Field(ge=0.001, le=1e6)]
Speed = Annotated[float, Unit(_("m/s"))]
Amount = Annotated[float, Field(ge=0, le=1e9)]
OilType = Literal["petrol", "kerosene", "diesel", "crude", "furnace-oil"]
OIL_NAMES = {
    "petrol": _("Petrol"),
    "kerosene": _("Kerosene or jet fuel"),
    "diesel": _("Diesel"),
    "crude": _("Medium crude"),
    "furnace-oil": _("Furnace oil (heavy fuel oil)"),
}
Side = Annotated[
    Literal["north", "east", "south", "west"],
    Labels({"north": _("North"), "east": _("East"), "south": _("South"), "west": _("West")}),
]


class KnownOil(Inputs):
    model_config = ConfigDict(title=_("A common oil"))

    source: Literal["known"] = "known"
    type: Annotated[OilType, Labels(OIL_NAMES)] = Field(title=_("Type"))


class Fraction(Inputs):
    share: Probability = Field(title=_("Share of the volume"))
    half_life_hours: HalfLife | None = Field(default=None, title=_("Half-life"))


class OwnOil(Inputs):
    model_config = ConfigDict(title=_("Another oil"))

    source: Literal["own"] = "own"
    density_kg_m3: Annotated[float, Unit(_("kg/m³"))] = Field(ge=500, le=1100, title=_("Density"))
    fractions: list[Fraction] = Field(
        min_length=1,
        max_length=10,
        title=_("Fractions"),
        description=_("Leave the half-life blank for a fraction that never evaporates."),
    )

    @model_validator(mode="after")
    def _check(self) -> Self:
        check_shares((fraction.share for fraction in self.fractions), "fractions")
        return self


class Channel(Inputs):
    model_config = ConfigDict(title=_("A straight channel"))

    shape: Literal["channel"] = "channel"
    length_km: Annotated[float, Unit(_("km"))] = Field(ge=0.01, le=1000, title=_("Length"))
    width_m: Annotated[float, Unit(_("m"))] = Field(ge=1, le=1e6, title=_("Width"))
    downstream_deg: Bearing = Field(
        title=_("It flows towards"), description=_("Clockwise from north: 180° is to the south.")
    )
    spill_along_km: Annotated[float, Unit(_("km"))] = Field(
        gt=0, title=_("Spill's distance from the upstream end")
    )
    spill_across_m: Annotated[float, Unit(_("m"))] = Field(
        gt=0, title=_("Spill's distance from the left bank"), description=_("Looking downstream.")
    )

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.spill_along_km >= self.length_km:
            raise InputError(_("This must be less than the channel's length."), "spill_along_km")
        if self.spill_across_m >= self.width_m:
            raise InputError(_("This must be less than the channel's width."), "spill_across_m")
        return self


class Outline(Inputs):
    model_config = ConfigDict(title=_("An outline imported from GeoJSON"))

    shape: Literal["outline"] = "outline"
    #: Each is its shore and then its islands.
    polygons: Annotated[list[list[list[Position]]], Hidden()] = []
    #: Drawn downstream. The current follows the nearest.
    flow_lines: Annotated[list[list[Position]], Hidden()] = []
    spill_longitude: Annotated[float, Unit("°")] = Field(
        ge=-180, le=180, title=_("Spill's longitude")
    )
    spill_latitude: Annotated[float, Unit("°")] = Field(ge=-90, le=90, title=_("Spill's latitude"))
    downstream_deg: Bearing = Field(
        default=180,
        title=_("It flows towards"),
        description=_("Clockwise from north. Not used if the file has lines for the current."),
    )
    open_sides: list[Side] = Field(
        default=[],
        title=_("Sides on which the outline was cut off"),
        description=_("Oil leaves the map there. Everywhere else the edge is a shore."),
    )

    @model_validator(mode="after")
    def _check(self) -> Self:
        from analysis.engines.consequence.spill.outlines import check_outline  # loads Shapely

        check_outline(
            self.polygons,
            self.flow_lines,
            (self.spill_longitude, self.spill_latitude),
            self.open_sides,
        )
        return self


class Current(Inputs):
    steady_m_s: Speed = Field(ge=0, le=10, title=_("Steady speed downstream"))
    tide_m_s: Speed = Field(default=0, ge=0, le=10, title=_("Greatest speed of the tide"))
    tide_period_hours: Hours = Field(default=12.42, ge=1, title=_("Period of the tide"))
    ebb_began_hours: Hours = Field(
        default=0, title=_("Time from the start of the ebb to the spill")
    )


class Wind(Inputs):
    speed_m_s: Speed = Field(ge=0, le=80, title=_("Speed"))
    from_deg: Bearing = Field(
        title=_("It blows from"),
        description=_("Clockwise from north: 225° is from the south-west."),
    )
    least_windage: Probability = Field(
        default=0.01,
        title=_("Least windage"),
        description=_("The share of the wind's speed that floating oil takes on."),
    )
    greatest_windage: Probability = Field(default=0.04, title=_("Greatest windage"))

    @model_validator(mode="after")
    def _check(self) -> Self:
        check_order(self, "least_windage", "greatest_windage")
        return self


class Factors(Inputs):
    region: Amount = Field(default=1, title=_("Region"))
    location: Amount = Field(default=1, title=_("Location"))
    oil_type: Amount = Field(default=1, title=_("Type of oil"))
    shoreline: Amount = Field(default=1, title=_("Length of shore oiled"))
    method: Amount = Field(default=1, title=_("Method of cleaning"))
    size: Amount = Field(default=1, title=_("Size of the spill"))


class Costs(Inputs):
    currency: str = Field(default="BDT", min_length=1, max_length=10, title=_("Currency"))
    oil_a_litre: Amount | None = Field(default=None, title=_("Value of a litre of the oil"))
    clean_up_a_litre: Amount | None = Field(
        default=None, title=_("General cost of cleaning up a litre")
    )
    factors: Factors = Field(default=Factors(), title=_("Etkin's factors on that cost"))


class OilSpill(Inputs):
    volume_m3: Annotated[float, Unit(_("m³"))] = Field(
        ge=0, le=1e7, title=_("Volume spilt"), description=_("A cubic metre is 1,000 litres.")
    )
    release_hours: Hours = Field(
        default=0, title=_("Time over which it leaks"), description=_("0 if it is spilt at once.")
    )
    oil: KnownOil | OwnOil = Field(discriminator="source", title=_("Oil"))
    water: Channel | Outline = Field(discriminator="shape", title=_("Water"))
    current: Current = Field(title=_("Current"))
    wind: Wind = Field(title=_("Wind"))
    diffusion_m2_s: Annotated[float, Unit(_("m²/s"))] = Field(
        ge=0, le=1000, title=_("Diffusion"), description=_("How fast eddies spread the oil.")
    )
    refloat_half_life_hours: HalfLife | None = Field(
        default=None,
        title=_("Half-life of oil on the shore"),
        description=_("Half of it floats off again in this time. Blank if none does."),
    )
    costs: Costs = Field(default=Costs(), title=_("Costs"))
    hours: Annotated[int, Unit(_("h"))] = Field(default=24, ge=1, le=240, title=_("Time to follow"))
    steps_an_hour: int = Field(default=6, ge=1, le=120, title=_("Steps an hour"))
    particles: int = Field(default=2000, ge=100, le=200_000, title=_("Particles"))

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.release_hours > self.hours:
            raise InputError(_("Follow the oil for at least as long as it leaks."), "hours")
        if (moves := math.prod([self.particles, self.hours, self.steps_an_hour])) > MOST_MOVES:
            message = f"Particles × hours × steps is {moves:,}, and the limit is {MOST_MOVES:,}."
            raise InputError(message, "particles")
        return self
