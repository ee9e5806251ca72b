"""The traffic found in an AIS record, as the inputs of a collision or a sinking model."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import combinations
from statistics import fmean
from typing import Generic, TypeVar

from analysis.engines.errors import ModelError
from analysis.engines.inputs import gettext_noop as _
from analysis.engines.traffic.ais.survey import (
    BANDS_M,
    DEGREE_M,
    SHIP_TYPES,
    ClassSeen,
    Findings,
    Gate,
    Survey,
)
from analysis.engines.traffic.geometry import Placement, meeting_point
from analysis.engines.traffic.ships import FASTEST_KN, WAYS, Flow, Lane, ShipClass
from analysis.engines.traffic.structure import MADURA_CAUSATION, MADURA_FOUNDERING, Structure, Zone
from analysis.engines.traffic.waterway import (
    SHARPEST_DEG,
    WIDEST_DEG,
    Causation,
    Crossing,
    Leg,
    Waterway,
)

InputsT = TypeVar("InputsT")
Translate = Callable[[str], str]
#: What stands in when no ship of the record gave its size.
_LENGTH_M, _LENGTHS_A_BREADTH = 50, 5
_FAIRWAY_M = 10_000


@dataclass(frozen=True)
class Derived(Generic[InputsT]):
    inputs: InputsT
    #: The paths of the inputs that the record does not bear out.
    assumed: list[str]


def class_name(seen: ClassSeen, translate: Translate = str) -> str:
    words: dict[str, object] = {"type": translate(SHIP_TYPES[seen.ship_type])}
    if seen.band is None:
        return translate(_("%(type)s, length unknown")) % words
    words["least"] = BANDS_M[seen.band]
    if seen.band == len(BANDS_M) - 1:
        return translate(_("%(type)s, %(least)s m or more")) % words
    words["most"] = BANDS_M[seen.band + 1]
    return translate(_("%(type)s, %(least)s-%(most)s m")) % words


def waterway_from(survey: Survey, found: Findings, translate: Translate = str) -> Derived[Waterway]:
    """A leg through each gate, and a crossing wherever two of those legs cross."""
    classes, traffic, lanes, assumed = _tables(survey, found, translate)
    legs = [_leg(gate, survey.gates[0]) for gate in survey.gates]
    chance = MADURA_CAUSATION
    waterway = Waterway(
        classes=classes,
        legs=legs,
        crossings=list(_crossings(legs)),
        traffic=traffic,
        lanes=lanes,
        causation=Causation(head_on=chance, overtaking=chance, crossing=chance),
    )
    return Derived(waterway, [*assumed, "causation"])


def structure_from(
    survey: Survey, found: Findings, translate: Translate = str
) -> Derived[Structure]:
    """A zone at each gate, as if a pipeline lay along the gate's line."""
    classes, traffic, lanes, assumed = _tables(survey, found, translate)
    zones = []
    for row, gate in enumerate(survey.gates):
        ways = found.gates[gate.name]
        low, high = 0.0, 0.0
        if (ahead := ways["forward"].offset_range_m) and (back := ways["back"].offset_range_m):
            low, high = max(ahead[0], -back[1]), min(ahead[1], -back[0])
        if high - low < 2 * max(ship.breadth_m for ship in classes):
            low, high = -gate.width_m / 2, gate.width_m / 2
            assumed.append(f"zones.{row}.encounter_width_m")
        width_m, middle_m = round(high - low), round((low + high) / 2)
        zones.append(Zone(name=gate.name, encounter_width_m=width_m, encounter_middle_m=middle_m))
    structure = Structure(
        classes=classes,
        zones=zones,
        traffic=traffic,
        lanes=lanes,
        fairway_length_m=max(_FAIRWAY_M, sum(gate.leg_length_m for gate in survey.gates)),
        causation_probability=MADURA_CAUSATION,
        foundering_probability=MADURA_FOUNDERING,
    )
    borrowed = ["fairway_length_m", "causation_probability", "foundering_probability"]
    return Derived(structure, assumed + borrowed)


def _tables(
    survey: Survey, found: Findings, translate: Translate
) -> tuple[list[ShipClass], list[Flow], list[Lane], list[str]]:
    if not found.classes:
        raise ModelError(translate(_("No ship crossed a gate, so there is no traffic to model.")))
    classes = [_ship_class(seen, found.classes, translate) for seen in found.classes]
    assumed = ["traffic"] * found.is_short + [
        f"classes.{row}.{size}"
        for row, seen in enumerate(found.classes)
        for size in ("length_m", "breadth_m")
        if getattr(seen, size) is None
    ]
    traffic: list[Flow] = []
    lanes: list[Lane] = []
    for gate in survey.gates:
        for way in WAYS:
            passages = found.gates[gate.name][way]
            traffic += [
                Flow(
                    place=gate.name,
                    direction=way,
                    ship_class=classes[count.ship_class].name,
                    ships_a_year=round(found.a_year(count.passages), 1),
                    speed_kn=round(count.speed_kn, 2),
                )
                for count in passages.counts
            ]
            if passages.fits:
                chosen = passages.fits[0]
                if not chosen.passes:
                    assumed += [f"lanes.{len(lanes) + n}" for n in range(len(chosen.lanes))]
                lanes += chosen.lanes
            elif passages.counts:
                assumed.append(f"lanes.{len(lanes)}")
                sd_m = round(gate.width_m / math.sqrt(12), 1)
                lanes.append(Lane(place=gate.name, direction=way, shape="uniform", sd_m=sd_m))
    return classes, traffic, lanes, assumed


def _ship_class(seen: ClassSeen, every: list[ClassSeen], translate: Translate) -> ShipClass:
    """An unknown length is that of its type's other classes, or else of all classes."""
    measured = [(other.ship_type, other.length_m) for other in every if other.length_m]
    alike = [length_m for ship_type, length_m in measured if ship_type == seen.ship_type]
    length_m = seen.length_m or fmean(alike or [each for _type, each in measured] or [_LENGTH_M])
    breadth_m = seen.breadth_m or length_m / _LENGTHS_A_BREADTH
    return ShipClass(
        name=class_name(seen, translate),
        length_m=round(length_m, 1),
        breadth_m=round(min(breadth_m, length_m), 1),
        speed_kn=round(seen.speed_kn, 2),
        speed_sd_kn=round(min(seen.speed_sd_kn, FASTEST_KN), 2),
    )


def _leg(gate: Gate, origin: Gate) -> Leg:
    (x, y), (origin_x, origin_y) = gate.middle, origin.middle
    return Leg(
        name=gate.name,
        length_m=gate.leg_length_m,
        bearing_deg=round(gate.bearing_deg, 1),
        east_m=round((x - origin_x) * DEGREE_M * math.cos(math.radians(origin_y))),
        north_m=round((y - origin_y) * DEGREE_M),
    )


def _crossings(legs: list[Leg]) -> Iterator[Crossing]:
    placed = {
        leg.name: Placement(leg.east_m or 0, leg.north_m or 0, leg.bearing_deg or 0, leg.length_m)
        for leg in legs
    }
    for (first, one), (second, other) in combinations(placed.items(), 2):
        angle_deg = round(abs((one.bearing_deg - other.bearing_deg + 180) % 360 - 180), 1)
        if SHARPEST_DEG <= angle_deg <= WIDEST_DEG and meeting_point(one, other):
            name = f"{first[:38]} × {second[:38]}"
            yield Crossing(name=name, first_leg=first, second_leg=second, angle_deg=angle_deg)
