from collections.abc import Iterator
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from analysis.blocks import Block, Heading
from analysis.diagrams.waterway import draw_waterway
from analysis.engines.quantities import Quantity
from analysis.engines.traffic.ships import Flow, Lane, ShipClass
from analysis.engines.traffic.structure import MADURA_CAUSATION
from analysis.engines.traffic.waterway import ENCOUNTERS, Causation, Collisions, Leg, Waterway
from analysis.kinds.collision_frequency.tables import by_encounter, by_pair, by_place
from analysis.kinds.recording import traffic_conditions
from analysis.workbench import observed
from analysis.workbench.kind import Kind, Measure, Outcome, Purpose
from analysis.workbench.names import Name, named
from analysis.workbench.observed import Observed


class ComparedWaterway(Waterway):
    observed: Observed = None


def starter() -> ComparedWaterway:
    leg, launch, chance = _("Main channel"), _("Launch"), MADURA_CAUSATION
    return ComparedWaterway(
        classes=[ShipClass(name=launch, length_m=60, breadth_m=10, speed_kn=12)],
        legs=[Leg(name=leg, length_m=5000)],
        traffic=[Flow(place=leg, ship_class=launch, ships_a_year=10_000)],
        lanes=[Lane(place=leg, mean_m=100, sd_m=100)],
        causation=Causation(head_on=chance, overtaking=chance, crossing=chance),
    )


def calculate(waterway: ComparedWaterway, seed: int) -> Outcome:
    from analysis.engines.traffic.collisions import predict_collisions

    found = predict_collisions(waterway)
    frequency = found.frequency.total
    results = {
        "frequency": frequency,
        "years_between": 1 / frequency if frequency else None,
        "candidates": found.candidates.total,
        **{f"{key}_frequency": getattr(found.frequency, key) for key in ENCOUNTERS},
        **{f"{key}_candidates": getattr(found.candidates, key) for key in ENCOUNTERS},
        **observed.comparison_results(frequency, waterway.observed),
        **{f"frequency_of_{name}": each.frequency.total for name, each in found.places.items()},
    }
    return Outcome(results, found)


def measures(waterway: ComparedWaterway) -> list[Measure]:
    names = [*(leg.name for leg in waterway.legs), *(each.name for each in waterway.crossings)]
    collisions, candidates = _("Collisions a year: %(which)s"), _("Candidates a year: %(which)s")
    encounters = {key: {"which": _(label)} for key, label in ENCOUNTERS.items()}
    return [
        Measure(
            "frequency",
            _("Collisions a year"),
            ",.3g",
            headline=True,
            quantity=Quantity.ACCIDENTS_A_YEAR,
        ),
        Measure(
            "years_between",
            _("Years between collisions"),
            ",.4g",
            headline=True,
            quantity=Quantity.YEARS,
        ),
        Measure(
            "candidates",
            _("Collision candidates a year"),
            ",.5g",
            headline=True,
            quantity=Quantity.ENCOUNTERS_A_YEAR,
        ),
        *(
            Measure(f"{key}_frequency", collisions % it, quantity=Quantity.ACCIDENTS_A_YEAR)
            for key, it in encounters.items()
        ),
        *(
            Measure(
                f"{key}_candidates", candidates % it, ",.5g", quantity=Quantity.ENCOUNTERS_A_YEAR
            )
            for key, it in encounters.items()
        ),
        *observed.comparison_measures(waterway.observed),
        *(
            Measure(
                f"frequency_of_{name}",
                collisions % {"which": name},
                quantity=Quantity.ACCIDENTS_A_YEAR,
            )
            for name in names
        ),
    ]


def unused_by(waterway: ComparedWaterway, key: str) -> list[str]:
    """Candidates need no causation probability, and one kind of collision needs only its own."""
    encounter = key.removesuffix("_frequency")
    if key.endswith("candidates") and not key.startswith("frequency_of_"):
        return ["causation", *observed.unused_by(key)]
    others = [f"causation.{each}" for each in ENCOUNTERS if each != encounter]
    return others * (encounter in ENCOUNTERS) + observed.unused_by(key)


def present(waterway: ComparedWaterway, found: Collisions) -> list[Block]:
    frequencies = {name: place.frequency.total for name, place in found.places.items()}
    return [
        draw_waterway(waterway, frequencies),
        by_encounter(waterway, found),
        *observed.comparison_blocks(found.frequency.total, waterway.observed),
        Heading(_("Where, and between whom")),
        by_place(found),
        *by_pair(waterway, found),
    ]


def names(data: Any) -> Iterator[Name]:
    yield from named(data, "class", defined=["classes.*.name"], used=["traffic.*.ship_class"])
    used = ["traffic.*.place", "lanes.*.place", "crossings.*.first_leg", "crossings.*.second_leg"]
    yield from named(data, "place", defined=["legs.*.name", "crossings.*.name"], used=used)


KIND = Kind(
    key="collision-frequency",
    label=gettext_lazy("Collision frequency"),
    summary=gettext_lazy("How many collisions a year to expect from the traffic on a waterway."),
    purpose=Purpose.FREQUENCY,
    inputs=ComparedWaterway,
    calculate=calculate,
    measures=measures,
    output=Collisions,
    present=present,
    names=names,
    starter=starter,
    starter_assumed=["classes", "legs", "traffic", "lanes", "causation"],
    glance=lambda inputs: calculate(inputs, 0).results,
    conditions=lambda inputs: traffic_conditions(
        (each.name for each in inputs.legs), inputs.traffic, inputs.recording
    ),
    unused_by=unused_by,
    fill=lambda inputs, context: observed.with_record(inputs, inputs.observed, context),
    preview=lambda waterway: [draw_waterway(waterway)],
)
