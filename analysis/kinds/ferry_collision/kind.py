from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from analysis.engines.consequence.ferry.results import FerryRisk
from analysis.engines.quantities import Quantity
from analysis.kinds.examples import example_inputs
from analysis.kinds.ferry_collision.labels import STEPS
from analysis.kinds.ferry_collision.presenting import present
from analysis.kinds.ferry_collision.schema import FerryModel, fill
from analysis.workbench.kind import Kind, Measure, Outcome, Purpose


def calculate(model: FerryModel, seed: int) -> Outcome:
    from analysis.engines.consequence.ferry.solving import solve

    risk = solve(model, seed)
    results = {key: found.value if found else None for key, found in risk.estimates.items()}
    deaths, fatal = results["deaths_a_collision"], results["loss_of_life"]
    yearly = risk.estimates["deaths_a_year"]
    results |= {
        "collisions_a_year": model.collisions_a_year,
        "deaths_a_fatal_accident": deaths / fatal if deaths and fatal else None,
        "deaths_a_year_error": yearly.error if yearly else None,
        "deaths_a_year_low": risk.deaths_band[0],
        "deaths_a_year_high": risk.deaths_band[1],
    }
    return Outcome(results, risk)


def measures(model: FerryModel) -> list[Measure]:
    return [
        Measure(
            "deaths_a_year",
            _("Expected deaths a year"),
            ",.4g",
            headline=True,
            quantity=Quantity.DEATHS_A_YEAR,
        ),
        Measure(
            "fatal_accidents_a_year",
            _("Fatal accidents a year"),
            headline=True,
            quantity=Quantity.ACCIDENTS_A_YEAR,
        ),
        Measure(
            "deaths_a_fatal_accident",
            _("Mean toll of a fatal accident"),
            ",d",
            headline=True,
            quantity=Quantity.DEATHS_A_FATAL_ACCIDENT,
        ),
        Measure(
            "collisions_a_year",
            _("Collisions a year"),
            headline=True,
            quantity=Quantity.ACCIDENTS_A_YEAR,
        ),
        Measure(
            "deaths_a_year_error",
            _("Standard error of the deaths a year"),
            ".2g",
            quantity=Quantity.STANDARD_ERROR,
        ),
        Measure(
            "deaths_a_year_low",
            _("Deaths a year, at the foot of the band"),
            ",.4g",
            quantity=Quantity.DEATHS_A_YEAR,
        ),
        Measure(
            "deaths_a_year_high",
            _("Deaths a year, at the top of the band"),
            ",.4g",
            quantity=Quantity.DEATHS_A_YEAR,
        ),
        Measure(
            "deaths_a_collision",
            _("Expected deaths a collision"),
            ",.4g",
            quantity=Quantity.DEATHS_AN_ACCIDENT,
        ),
        Measure("capsizes_a_year", _("Capsizes a year"), quantity=Quantity.ACCIDENTS_A_YEAR),
        *(
            Measure(key, label, quantity=Quantity.PROBABILITY_AN_ACCIDENT)
            for key, label in STEPS.items()
        ),
    ]


KIND = Kind(
    key="ferry-collision",
    label=gettext_lazy("Loss of life on a struck ferry"),
    summary=gettext_lazy(
        "How often a collision capsizes a ferry or launch, how many die, and what that depends on."
    ),
    purpose=Purpose.CONSEQUENCES,
    inputs=FerryModel,
    calculate=calculate,
    measures=measures,
    output=FerryRisk,
    present=present,
    starter=lambda: example_inputs("river-launch", FerryModel),
    starter_assumed=[
        "collisions_a_year", "collisions_uncertainty", "ferry", "striking", "hull", "damage",
        "stability", "waves", "flooding", "evacuation", "dead_ship", "deaths", "alternatives",
    ],
    fill=fill,
    unused_by=lambda _model, _key: ["compare_with"],
    is_random=True,
)  # fmt: skip
