"""Maps that need no tiles. Positions are (longitude, latitude), as in GeoJSON."""

from collections.abc import Sequence
from dataclasses import dataclass

from django.utils.translation import gettext as _

from analysis.blocks import colours
from analysis.blocks.drawing import Point
from analysis.blocks.tables import Cell, Column, Table


@dataclass(frozen=True)
class Area:
    """Shaded by its value, or grey without one. `rings` are its outlines, islands and holes."""

    name: str
    rings: Sequence[Sequence[Point]]
    value: float | None = None
    link: str = ""
    at_least: bool = False


@dataclass(frozen=True)
class Reach:
    """A length of river, drawn darker and thicker the higher its value is."""

    name: str
    lines: Sequence[Sequence[Point]]
    value: float | None = None
    link: str = ""
    at_least: bool = False


@dataclass(frozen=True)
class Waters:
    """What lies inside a frame (west, south, east, north), which is then the map's extent."""

    frame: tuple[float, float, float, float]
    #: The rings of each piece of open water, and of the land that is not one of the map's areas.
    water: Sequence[Sequence[Sequence[Point]]] = ()
    land: Sequence[Sequence[Sequence[Point]]] = ()
    rivers: Sequence[Sequence[Point]] = ()
    #: Each is written unless an earlier one is in its way.
    names: Sequence[tuple[str, Point]] = ()


@dataclass(frozen=True)
class Marker:
    """A dot. Its name shows on hovering, and beside it if `labelled`."""

    position: Point
    name: str = ""
    link: str = ""
    radius: float = 3
    colour: str = colours.ACCENT
    labelled: bool = False


@dataclass(frozen=True)
class Track:
    """A line: a route, a ship's track, a coast."""

    positions: Sequence[Point]
    name: str = ""
    colour: str = colours.PRIMARY
    width: float = 1.5


@dataclass(frozen=True)
class Map:
    """Areas, then waters, reaches, tracks and markers, with a legend and a scale bar.

    `value_label` and `marker_label` name the shading and the dots in the legend. With
    `in_metres`, positions are (east, north) in metres from any origin. `named` is how many of
    the areas with the highest values are named beside the map. With `reaches`, those are shaded
    and the areas are not.
    """

    title: str
    areas: Sequence[Area] = ()
    markers: Sequence[Marker] = ()
    tracks: Sequence[Track] = ()
    value_label: str = ""
    marker_label: str = ""
    format: str = ",d"
    in_metres: bool = False
    note: str = ""
    table: Table | None = None
    named: int = 0
    waters: Waters | None = None
    reaches: Sequence[Reach] = ()

    @property
    def shaded(self) -> Sequence[Area | Reach]:
        return self.reaches or self.areas

    def as_table(self) -> Table:
        if any(area.value is not None for area in self.shaded):
            return Table(
                self.title,
                [Column(_("Area")), Column(self.value_label or _("Value"), self.format)],
                [[area.name, Cell(area.value, at_least=area.at_least)] for area in self.shaded],
                links=[area.link for area in self.shaded],
            )
        if self.in_metres:
            axes = [Column(_("East (m)"), ",d"), Column(_("North (m)"), ",d")]
        else:
            axes = [Column(_("Longitude"), ".4f"), Column(_("Latitude"), ".4f")]
        named = [marker for marker in self.markers if marker.name]
        return Table(
            self.title,
            [Column(self.marker_label or _("Place")), *axes],
            [[marker.name, *marker.position] for marker in named],
            links=[marker.link for marker in named],
        )
