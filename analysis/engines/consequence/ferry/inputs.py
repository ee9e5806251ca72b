"""The ferry, the ships that may strike it, the water and the rescue. Defaults are the paper's."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from analysis.engines.consequence.checks import check_order, check_rising, check_shares
from analysis.engines.errors import InputError
from analysis.engines.inputs import Inputs, Is, Labels, Probability, Unit
from analysis.engines.inputs import gettext_noop as _
from analysis.engines.quantities import Quantity

Knots = Annotated[float, Unit(_("kn")), Field(ge=0, le=100)]
Degrees = Annotated[float, Unit("°"), Field(ge=0, le=180)]
Minutes = Annotated[float, Unit(_("min")), Field(ge=0.01, le=100_000)]
WaveHeight = Annotated[float, Unit(_("m")), Field(ge=0, le=30)]
People = Annotated[int, Field(ge=1, le=20_000)]
Factor = Annotated[float, Field(ge=0.01, le=100)]
SpeedFactor = Annotated[float, Field(ge=1, le=100)]
Angles = Annotated[
    Literal["uniform", "peaked"],
    Labels({"uniform": _("All equally likely"), "peaked": _("Likeliest in the middle")}),
]
Separation = Annotated[
    Literal["unless-lighter", "if-lighter", "always"],
    Labels(
        {
            "unless-lighter": _("Unless a lighter ship sticks"),
            "if-lighter": _("Only if a lighter ship cuts deep (equation 4 as printed)"),
            "always": _("Always"),
        }
    ),
]
Formula = Annotated[
    Literal["left-aboard", "printed"],
    Labels(
        {
            "left-aboard": _("Those still on board"),
            "printed": _("Equation 9 as printed: more, the longer it floats"),
        }
    ),
]


class Ferry(Inputs):
    fewest_people: People = Field(title=_("Fewest people on board"))
    most_people: People = Field(title=_("Most people on board"))
    slowest_kn: Knots = Field(title=_("Lowest speed under way"))
    fastest_kn: Knots = Field(title=_("Highest speed under way"))
    machinery_share: Probability = Field(
        default=0.2, title=_("Share of its length, aft, that holds engine and steering")
    )

    @model_validator(mode="after")
    def _check(self) -> Self:
        check_order(self, "fewest_people", "most_people")
        check_order(self, "slowest_kn", "fastest_kn")
        return self


class Striking(Inputs):
    slowest_kn: Knots = Field(title=_("Lowest speed under way"))
    fastest_kn: Knots = Field(title=_("Highest speed under way"))
    median_mass_ratio: Factor = Field(
        title=_("Median mass ratio"), description=_("Its displacement over the ferry's.")
    )
    mass_ratio_sigma: float = Field(
        default=0.7,
        ge=0,
        le=3,
        title=_("Spread of the mass ratio"),
        description=_("The standard deviation of its natural logarithm."),
    )
    least_angle_deg: Degrees = Field(
        default=10,
        title=_("Least collision angle"),
        description=_("Between the two headings: 0° is overtaking and 180° is head-on."),
    )
    greatest_angle_deg: Degrees = Field(default=170, title=_("Greatest collision angle"))
    angles: Angles = Field(default="uniform", title=_("Angles between these"))

    @model_validator(mode="after")
    def _check(self) -> Self:
        check_order(self, "slowest_kn", "fastest_kn")
        check_order(self, "least_angle_deg", "greatest_angle_deg")
        return self


class HullCurve(Inputs):
    angle_deg: Degrees = Field(title=_("Collision angle"))
    speeds_kn: Annotated[list[Annotated[float, Field(gt=0, le=1000)]], Unit(_("kn"))] = Field(
        min_length=1, max_length=50, title=_("Speeds from stern to bow")
    )


class Damage(Inputs):
    least_angle_deg: Degrees = Field(default=45, title=_("Least angle that opens it widely"))
    greatest_angle_deg: Degrees = Field(default=135, title=_("Greatest angle that opens it widely"))
    speed_factor: SpeedFactor = Field(
        default=1.2,
        title=_("Speed that opens it widely"),
        description=_("As a multiple of the speed that ruptures the hull."),
    )
    separation: Separation = Field(default="unless-lighter", title=_("The ships come apart"))
    shock_failure: Probability = Field(
        default=0.5, title=_("Chance that a blow aft stops the machinery without a rupture")
    )

    @model_validator(mode="after")
    def _check(self) -> Self:
        check_order(self, "least_angle_deg", "greatest_angle_deg")
        return self


class CapsizeBand(Inputs):
    share: Probability = Field(title=_("Share of voyages"))
    safe_m: WaveHeight = Field(title=_("Never capsizes below"))
    critical_m: WaveHeight = Field(title=_("Even chance at"))
    lost_m: WaveHeight = Field(title=_("Always capsizes from"))

    @model_validator(mode="after")
    def _check(self) -> Self:
        check_order(self, "safe_m", "critical_m", "lost_m")
        return self


class WaveClass(Inputs):
    up_to_m: WaveHeight = Field(title=_("Height up to"))
    share: Probability = Field(title=_("Share of the time"))


class Flooding(Inputs):
    mean_minutes: Minutes = Field(
        default=20,
        title=_("Mean time to capsize"),
        description=_("Of an exponential distribution, before it is cut off at the longest time."),
    )
    longest_minutes: Minutes = Field(default=180, title=_("Longest time to capsize"))


class DeadShip(Inputs):
    capsize: Probability = Field(default=0.0002, title=_("Chance that it capsizes"))
    mean_minutes: Minutes = Field(default=8, title=_("Mean time to capsize"))
    deviation_minutes: Minutes = Field(default=5.7, title=_("Standard deviation of that time"))
    soonest_tug_minutes: Minutes = Field(default=60, title=_("Soonest that a tug arrives"))
    latest_tug_minutes: Minutes = Field(default=180, title=_("Latest that a tug arrives"))
    rough_factor: Factor = Field(default=1.5, title=_("Factor on a tug's time in rough water"))

    @model_validator(mode="after")
    def _check(self) -> Self:
        check_order(self, "soonest_tug_minutes", "latest_tug_minutes")
        return self


class Duration(Inputs):
    least_minutes: Minutes = Field(title=_("Least"))
    likeliest_minutes: Minutes = Field(title=_("Likeliest"))
    most_minutes: Minutes = Field(title=_("Most"))

    @model_validator(mode="after")
    def _check(self) -> Self:
        check_order(self, "least_minutes", "likeliest_minutes", "most_minutes")
        return self


class Evacuation(Inputs):
    night_share: Probability = Field(title=_("Share of collisions at night"))
    rough_above_m: WaveHeight = Field(default=3, title=_("The water is rough with waves above"))
    calm_day: Duration = Field(title=_("Calm, by day"))
    calm_night: Duration = Field(title=_("Calm, at night"))
    rough_day: Duration = Field(title=_("Rough, by day"))
    rough_night: Duration = Field(title=_("Rough, at night"))


class Deaths(Inputs):
    formula: Formula = Field(default="left-aboard", title=_("Who is in danger"))
    survival_share: Probability = Field(
        default=0,
        title=_("Share of them who survive"),
        description=_("By swimming ashore or being picked up."),
    )


class Alternatives(Inputs):
    stability_factors: list[Factor] = Field(
        default=[], max_length=3, title=_("Factors on the waves that it withstands")
    )
    angles: list[Angles] = Field(default=[], max_length=2, title=_("Collision angles"))
    widenings_deg: Annotated[list[Annotated[float, Field(ge=-90, le=90)]], Unit("°")] = Field(
        default=[],
        max_length=3,
        title=_("Widening of the angles that open it widely"),
        description=_("On each side. A negative number narrows them."),
    )
    speed_factors: list[SpeedFactor] = Field(
        default=[], max_length=3, title=_("Speeds that open it widely")
    )
    separations: list[Separation] = Field(default=[], max_length=3, title=_("The ships come apart"))
    shock_failures: list[Probability] = Field(
        default=[], max_length=3, title=_("Chances that a blow aft stops the machinery")
    )
    evacuation_factors: list[Factor] = Field(
        default=[], max_length=3, title=_("Factors on the time to evacuate")
    )


class FerryCollision(Inputs):
    collisions_a_year: Annotated[float, Is(Quantity.ACCIDENTS_A_YEAR)] = Field(
        ge=0, le=1e6, title=_("Collisions a year in which such a ferry is struck")
    )
    collisions_uncertainty: Probability = Field(
        default=0,
        title=_("Uncertainty of that number"),
        description=_("0.5 means anything from half to one and a half times as many."),
    )
    ferry: Ferry = Field(title=_("The ferry"))
    striking: Striking = Field(title=_("The striking ship"))
    hull: list[HullCurve] = Field(
        min_length=1,
        max_length=50,
        title=_("Speeds that rupture the hull"),
        description=_("For a striking ship of the ferry's own mass, at evenly spaced places."),
    )
    damage: Damage = Field(default=Damage(), title=_("Damage"))
    stability: list[CapsizeBand] = Field(
        min_length=1,
        max_length=20,
        title=_("Waves that capsize the flooded ferry"),
        description=_("One row for each loading. Three zeros: it sinks even in still water."),
    )
    waves: list[WaveClass] = Field(min_length=1, max_length=50, title=_("Waves on the route"))
    flooding: Flooding = Field(default=Flooding(), title=_("Flooding"))
    evacuation: Evacuation = Field(title=_("Evacuation"))
    dead_ship: DeadShip = Field(default=DeadShip(), title=_("Adrift without power"))
    deaths: Deaths = Field(default=Deaths(), title=_("Deaths"))
    alternatives: Alternatives = Field(
        default=Alternatives(),
        title=_("Alternative assumptions"),
        description=_("The band spans every combination of these with the values above."),
    )
    samples: int = Field(default=200_000, ge=1000, le=2_000_000, title=_("Collisions to simulate"))

    @model_validator(mode="after")
    def _check(self) -> Self:
        check_rising((curve.angle_deg for curve in self.hull), "hull", "angle_deg")
        places = len(self.hull[0].speeds_kn)
        for row, curve in enumerate(self.hull):
            if len(curve.speeds_kn) != places:
                message = f"This needs as many speeds as the first row, which has {places}."
                raise InputError(message, "hull", row, "speeds_kn")
        check_shares((band.share for band in self.stability), "stability")
        check_rising((waves.up_to_m for waves in self.waves), "waves", "up_to_m")
        check_shares((waves.share for waves in self.waves), "waves")
        return self
