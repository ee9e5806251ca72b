from collections.abc import Iterator
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from analysis.blocks import BarChart, Bars, Block, Cell, Column, Note, Table, format_number
from analysis.engines.quantities import Quantity
from analysis.engines.traffic.ships import Flow, ShipClass
from analysis.engines.traffic.structure import (
    LAYOUTS,
    MADURA_CAUSATION,
    MADURA_FOUNDERING,
    Sinkings,
    Structure,
    Zone,
    rank_of,
)
from analysis.kinds.recording import traffic_conditions
from analysis.workbench import observed
from analysis.workbench.kind import Kind, Measure, Outcome, Purpose
from analysis.workbench.names import Name, named
from analysis.workbench.observed import Observed
from analysis.workbench.register import ended_in_sinking

MOST_BARS = 15


class ComparedStructure(Structure):
    observed: Observed = None


def starter() -> ComparedStructure:
    zone, cargo = _("Pipeline crossing"), _("Cargo vessel")
    return ComparedStructure(
        classes=[ShipClass(name=cargo, length_m=60, breadth_m=11, speed_kn=7)],
        zones=[Zone(name=zone, encounter_width_m=200, forward_share=0.5, back_share=0.5)],
        traffic=[Flow(place=zone, ship_class=cargo, ships_a_year=10_000)],
        fairway_length_m=10_000,
        causation_probability=MADURA_CAUSATION,
        foundering_probability=round(MADURA_FOUNDERING, 2),
    )


def calculate(structure: ComparedStructure, seed: int) -> Outcome:
    from analysis.engines.traffic.sinking import predict_sinkings

    found = predict_sinkings(structure)
    lengths_m = [zone.critical_length_m for zone in found.zones.values()]
    results = {
        "sinking_frequency": found.sinking_frequency,
        "rank": rank_of(found.sinking_frequency),
        "candidates": found.candidates,
        "collision_frequency": found.candidates * structure.causation_probability,
        "critical_length_m": max(filter(None, lengths_m), default=None),
        "unscaled_sinking_frequency": found.unscaled_sinking_frequency,
        **observed.comparison_results(found.sinking_frequency, structure.observed),
        **{f"sinking_frequency_of_{name}": z.sinking_frequency for name, z in found.zones.items()},
    }
    return Outcome(results, found)


def measures(structure: ComparedStructure) -> list[Measure]:
    in_zone = _("Sinkings a year: %(zone)s")
    return [
        Measure(
            "sinking_frequency",
            _("Sinkings a year"),
            ".2e",
            headline=True,
            quantity=Quantity.ACCIDENTS_A_YEAR,
        ),
        Measure(
            "rank", _("Frequency rank, from 1 to 5"), "d", headline=True, quantity=Quantity.RANK
        ),
        Measure(
            "candidates",
            _("Collision candidates a year"),
            ",.5g",
            headline=True,
            quantity=Quantity.ENCOUNTERS_A_YEAR,
        ),
        Measure(
            "collision_frequency", _("Collisions a year"), ".2e", quantity=Quantity.ACCIDENTS_A_YEAR
        ),
        Measure(
            "critical_length_m", _("Longest critical length (m)"), ",.1f", quantity=Quantity.METRES
        ),
        Measure(
            "unscaled_sinking_frequency",
            _("Sinkings a year, unscaled"),
            ".2e",
            quantity=Quantity.ACCIDENTS_A_YEAR,
        ),
        *observed.comparison_measures(structure.observed),
        *(
            Measure(
                f"sinking_frequency_of_{zone.name}",
                in_zone % {"zone": zone.name},
                ".2e",
                quantity=Quantity.ACCIDENTS_A_YEAR,
            )
            for zone in structure.zones
        ),
    ]


def present(structure: ComparedStructure, found: Sinkings) -> list[Block]:
    unscaled = found.unscaled_sinking_frequency
    caution = _(
        "The published method scales each zone by its share of the fairway's length, so a longer "
        "fairway lowers the result. Ships on straight tracks give the unscaled figure: "
        "%(frequency)s sinkings a year, which is rank %(rank)s."
    ) % {"frequency": format_number(unscaled, ".2e"), "rank": format_number(rank_of(unscaled))}
    return [
        Note(caution),
        _by_zone(structure, found),
        *_by_class(found),
        *observed.comparison_blocks(found.sinking_frequency, structure.observed),
    ]


def _columns() -> list[Column]:
    return [
        Column(_("Candidates a year"), ",.4g"),
        Column(_("Sinkings a year"), ".2e"),
        Column(_("Rank"), "d"),
    ]


def _cells(candidates: float, frequency: float) -> list[float | Cell]:
    return [candidates, frequency, Cell(rank_of(frequency), shade=rank_of(frequency) - 1)]


def _by_zone(structure: Structure, found: Sinkings) -> Table:
    return Table(
        _("By zone"),
        [
            Column(_("Zone")),
            Column(_("Layout")),
            Column(_("Critical length (m)"), ",d"),
            Column(_("Share in it, forward"), ".0%"),
            Column(_("Share in it, back"), ".0%"),
            *_columns(),
        ],
        [
            [
                zone.name,
                _(LAYOUTS[zone.layout]),
                result.critical_length_m,
                result.forward_share,
                result.back_share,
                *_cells(result.candidates, result.sinking_frequency),
            ]
            for zone in structure.zones
            for result in [found.zones[zone.name]]
        ],
        note=_(
            "Ranks follow DNV-RP-F107: 1 is up to one sinking in 100,000 years, and each rank "
            "is ten times the one before, so that 5 is more than one in 100 years."
        ),
    )


def _by_class(found: Sinkings) -> list[Block]:
    rows = sorted(
        ((z, name, it) for z, zone in found.zones.items() for name, it in zone.classes.items()),
        key=lambda row: -row[2].sinking_frequency,
    )
    table = Table(
        _("By zone and ship class"),
        [Column(_("Zone")), Column(_("Ship class")), *_columns()],
        [[zone, name, *_cells(it.candidates, it.sinking_frequency)] for zone, name, it in rows],
        note=_("Each encounter is counted once, under the class of the ship that sails forward."),
    )
    chart = BarChart(
        _("Where the most sinkings are expected"),
        [f"{zone}: {name}" for zone, name, _it in rows[:MOST_BARS]],
        [Bars(_("Sinkings a year"), [row[2].sinking_frequency for row in rows[:MOST_BARS]])],
        horizontal=True,
        format=".2e",
    )
    return [chart, table] if len(rows) > 1 and found.sinking_frequency else [table]


def names(data: Any) -> Iterator[Name]:
    yield from named(data, "class", defined=["classes.*.name"], used=["traffic.*.ship_class"])
    used = ["traffic.*.place", "lanes.*.place"]
    yield from named(data, "place", defined=["zones.*.name"], used=used)


KIND = Kind(
    key="ship-sinking",
    label=gettext_lazy("Sinking over a pipeline, cable or bridge"),
    summary=gettext_lazy("How often a collision sinks a ship on top of what lies in the fairway."),
    purpose=Purpose.FREQUENCY,
    inputs=ComparedStructure,
    calculate=calculate,
    measures=measures,
    output=Sinkings,
    present=present,
    names=names,
    starter=starter,
    starter_assumed=[
        "classes",
        "zones",
        "traffic",
        "fairway_length_m",
        "causation_probability",
        "foundering_probability",
    ],
    glance=lambda inputs: calculate(inputs, 0).results,
    conditions=lambda inputs: traffic_conditions(
        (each.name for each in inputs.zones), inputs.traffic, inputs.recording
    ),
    unused_by=lambda _structure, key: observed.unused_by(key),
    fill=lambda inputs, context: observed.with_record(
        inputs, inputs.observed, context, ended_in_sinking
    ),
)
