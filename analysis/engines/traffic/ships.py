"""Ship classes, how many ships of each pass a place, and where across the channel they sail."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Annotated, Literal

from pydantic import Field

from analysis.engines.errors import InputError
from analysis.engines.inputs import Inputs, Is, Labels, Probability, Unit
from analysis.engines.inputs import gettext_noop as _
from analysis.engines.quantities import Quantity

KNOT_M_S = 1852 / 3600
YEAR_S = 365 * 24 * 3600
MOST_CLASSES, MOST_PLACES, MOST_FLOWS = 200, 500, 40_000
MOST_LANES_A_WAY = 5
SLOWEST_KN, FASTEST_KN = 0.1, 100

Way = Literal["forward", "back"]
WAYS: tuple[Way, Way] = ("forward", "back")
DIRECTIONS = {"both": _("Each way"), "forward": _("Forward"), "back": _("Back")}
Direction = Annotated[Literal["both", "forward", "back"], Labels(DIRECTIONS)]
Shape = Literal["normal", "uniform"]
Name = Annotated[str, Field(min_length=1, max_length=80)]
Metres = Annotated[float, Field(ge=-1e7, le=1e7), Unit("m")]
Distance = Annotated[float, Field(ge=1, le=1e7), Unit("m")]
Speed = Annotated[float, Field(ge=SLOWEST_KN, le=FASTEST_KN), Unit(_("kn"))]
CausationProbability = Annotated[Probability, Is(Quantity.PROBABILITY_AN_ENCOUNTER)]


class ShipClass(Inputs):
    name: Name = Field(title=_("Name"))
    length_m: Annotated[float, Unit("m")] = Field(gt=0, le=1100, title=_("Length"))
    breadth_m: Annotated[float, Unit("m")] = Field(gt=0, le=130, title=_("Breadth"))
    speed_kn: Speed = Field(title=_("Speed"))
    speed_sd_kn: Annotated[float, Unit(_("kn"))] = Field(
        default=0, ge=0, le=FASTEST_KN, title=_("Spread of speed")
    )


class Placed(Inputs):
    """A row that belongs to a leg or a zone, in one direction or both."""

    place: Name = Field(title=_("Place"))
    direction: Direction = Field(default="both", title=_("Direction"))

    @property
    def ways(self) -> tuple[Way, ...]:
        return WAYS if self.direction == "both" else (self.direction,)


class Flow(Placed):
    ship_class: Name = Field(title=_("Ship class"))
    ships_a_year: Annotated[float, Is(Quantity.SHIPS_A_YEAR)] = Field(
        ge=0, le=1e8, title=_("Ships a year")
    )
    speed_kn: Speed | None = Field(default=None, title=_("Speed here"))


class Lane(Placed):
    shape: Annotated[Shape, Labels({"normal": _("Normal"), "uniform": _("Uniform")})] = Field(
        default="normal", title=_("Shape")
    )
    mean_m: Metres = Field(default=0, title=_("Mean to starboard"))
    sd_m: Annotated[float, Unit("m")] = Field(ge=0.1, le=1e6, title=_("Standard deviation"))
    share: Probability = Field(default=1, title=_("Share"))


Classes = Annotated[
    list[ShipClass],
    Field(
        min_length=1,
        max_length=MOST_CLASSES,
        title=_("Ship classes"),
        description=_(
            "Speeds are over the ground. The spread is their standard deviation: without it, "
            "ships of one class never overtake each other."
        ),
    ),
]
Traffic = Annotated[
    list[Flow],
    Field(
        max_length=MOST_FLOWS,
        title=_("Traffic"),
        description=_(
            "Write the names of places and classes as they stand above. “Each way” means this "
            "many ships forward and as many back. Leave the speed blank to use the class's."
        ),
    ),
]
Lanes = Annotated[
    list[Lane],
    Field(
        title=_("Lanes"),
        description=_(
            "Where ships sail, measured from the centre line to their own starboard side. "
            "Several rows for one direction make a mixture, whose shares sum to 1."
        ),
    ),
]
LanesByWay = dict[tuple[str, Way], list[Lane]]


def lanes_by_way(lanes: Iterable[Lane]) -> LanesByWay:
    found: LanesByWay = defaultdict(list)
    for lane in lanes:
        for way in lane.ways:
            found[lane.place, way].append(lane)
    return found


def check_names(table: str, names: Iterable[str], taken: Iterable[str] = ()) -> None:
    seen = set(taken)
    for row, name in enumerate(names):
        if name in seen:
            raise InputError(_("This name is already in use."), table, row, "name")
        seen.add(name)


def check_traffic(
    places: set[str], classes: Sequence[ShipClass], traffic: Sequence[Flow], lanes: Sequence[Lane]
) -> None:
    """That the tables name only places and classes that exist, and say nothing twice."""
    check_names("classes", (ship.name for ship in classes))
    for row, ship in enumerate(classes):
        if ship.breadth_m > ship.length_m:
            message = _("A ship cannot be broader than it is long.")
            raise InputError(message, "classes", row, "breadth_m")
    for table, rows in (("traffic", traffic), ("lanes", lanes)):
        for row, placed in enumerate(rows):
            if placed.place not in places:
                raise InputError(_("No leg or zone has this name."), table, row, "place")
    _check_flows({ship.name for ship in classes}, traffic)
    for mixture in lanes_by_way(lanes).values():
        if len(mixture) > MOST_LANES_A_WAY:
            message = _("A direction takes at most five lanes.")
            raise InputError(message, "lanes", lanes.index(mixture[-1]), "place")
        if abs(sum(lane.share for lane in mixture) - 1) > 1e-6:
            message = _("The shares of one direction's lanes must sum to 1.")
            raise InputError(message, "lanes", lanes.index(mixture[-1]), "share")


def _check_flows(classes: set[str], traffic: Sequence[Flow]) -> None:
    seen = set()
    for row, flow in enumerate(traffic):
        if flow.ship_class not in classes:
            raise InputError(_("No ship class has this name."), "traffic", row, "ship_class")
        for way in flow.ways:
            if (key := (flow.place, way, flow.ship_class)) in seen:
                message = _("An earlier row already gives this class, place and direction.")
                raise InputError(message, "traffic", row, "ship_class")
            seen.add(key)
