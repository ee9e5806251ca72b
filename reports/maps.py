"""The maps of accidents, for the report and for pages. Each shows the rivers and the water.

A selection that names divisions, districts or upazilas narrows the map to their districts.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from django.utils.translation import gettext as _

from accidents.dimensions import UNKNOWN
from accidents.dimensions.places import split_stretch_key
from accidents.models import District, River, Upazila
from accidents.selection import Selection
from analysis.blocks import Area, Map, Marker, Reach, Waters, colours
from analysis.statistics import Breakdown, Counts
from reports.measures import MEASURES, Link, no_link
from reports.wording import fill

if TYPE_CHECKING:
    from reports.waterways import Frame

#: On the whole country's map more names would hide the districts.
NAMED_NATIONALLY = ("meghna", "padma", "jamuna")
MOST_RIVER_NAMES = 8


def districts_shown(selection: Selection | None) -> list[District]:
    """Those that the selection names. Empty means the whole country."""
    filters = selection.filters if selection else {}
    stretches = [split_stretch_key(key)[1] for key in filters.get("stretch", ())]
    for lookup, keys in [
        ("upazilas__slug__in", filters.get("upazila") or stretches),
        ("slug__in", filters.get("district")),
        ("division__slug__in", filters.get("division")),
    ]:
        if keys and (districts := list(District.objects.filter(**{lookup: keys}).distinct())):
            return districts
    return []


def area_dimension(selection: Selection) -> str:
    """What `area_map` should be given: a map of a single district shades its upazilas."""
    return "upazila" if len(districts_shown(selection)) == 1 else "district"


def area_map(
    by_area: Breakdown,
    link: Link = no_link,
    markers: Sequence[Marker] = (),
    *,
    measure: str = "accidents",
    selection: Selection | None = None,
) -> Map:
    """Districts or upazilas, shaded."""
    is_upazilas = by_area.dimension.key == "upazila"
    frame, waters, outlines = _ground(selection, upazilas=is_upazilas)
    counted = {row.key: row.counts for row in by_area.rows}
    areas = []
    for key, area in outlines.items():
        counts = counted.get(key, Counts())
        value, at_least = getattr(counts, measure), counts.is_lower_bound(measure)
        address = link(key) if counts.accidents else ""
        areas.append(replace(area, value=value, link=address, at_least=at_least))
    note = _("Accidents with no recorded district, which are not shaded: %(count)s.")
    if is_upazilas:
        note = _("Accidents with no recorded upazila, which are not shaded: %(count)s.")
    unplaced = counted[UNKNOWN].accidents
    west, south, east, north = frame
    inside = [
        m for m in markers if west <= m.position[0] <= east and south <= m.position[1] <= north
    ]
    return Map(
        _title(by_area, measure),
        areas,
        [replace(marker, colour=colours.INK) for marker in inside],
        value_label=_value_label(measure),
        marker_label=_("Position of an accident"),
        note=f"{fill(note, count=unplaced)} {_credit()}" if unplaced else _credit(),
        waters=waters,
    )


def stretch_map(
    by_stretch: Breakdown,
    link: Link = no_link,
    *,
    measure: str = "accidents",
    selection: Selection | None = None,
) -> Map:
    """Stretches of river, shaded. The breakdown must have at least one."""
    from reports import waterways

    is_one = len(districts_shown(selection)) == 1
    frame, waters, outlines = _ground(selection, upazilas=is_one)
    *rows, unknown = by_stretch.ranked_by(measure).rows
    reaches = [
        Reach(
            row.label,
            waterways.stretch(*split_stretch_key(row.key), frame),
            getattr(row.counts, measure),
            link(row.key),
            row.counts.is_lower_bound(measure),
        )
        for row in rows
    ]
    undrawn = sum(row.counts.accidents for row, r in zip(rows, reaches, strict=True) if not r.lines)
    notes = [_("Where two upazilas share a river, the higher figure is drawn on top.")]
    if unplaced := unknown.counts.accidents:
        note = _("Accidents with no known stretch: %(count)s of %(total)s.")
        notes.append(fill(note, count=unplaced, total=by_stretch.total.accidents))
    if undrawn:
        note = _("Accidents on stretches that the map has no line for: %(count)s.")
        notes.append(fill(note, count=undrawn))
    return Map(
        _title(by_stretch, measure),
        list(outlines.values()),
        value_label=_value_label(measure),
        note=" ".join([*notes, _credit()]),
        waters=waters,
        reaches=reaches,
    )


def _ground(
    selection: Selection | None, *, upazilas: bool
) -> tuple["Frame", Waters, dict[str, Area]]:
    """The frame, what lies around the areas, and the unshaded areas by key."""
    from reports import waterways  # loads Shapely

    every = list(District.objects.all())
    named = districts_shown(selection)
    shown = named or every
    frame = waterways.frame_of(district.pcode for district in named)
    places: Sequence[District | Upazila] = shown
    if upazilas:
        places = list(Upazila.objects.filter(district__in=shown))
    areas = {p.slug: Area(str(p), waterways.outline(p.pcode, frame)) for p in places}
    around = (waterways.outline(d.pcode, frame) for d in every if d not in shown)
    rivers = waterways.rivers(frame)
    keys = (
        list(rivers)[:MOST_RIVER_NAMES] if named else [k for k in NAMED_NATIONALLY if k in rivers]
    )
    names = {river.slug: str(river) for river in River.objects.filter(slug__in=keys)}
    waters = Waters(
        frame,
        waterways.water(frame),
        [rings for rings in around if rings],
        [line for lines in rivers.values() for line in lines],
        [(names[key], waterways.middle(rivers[key])) for key in keys if key in names],
    )
    return frame, waters, areas


def _title(breakdown: Breakdown, measure: str) -> str:
    return fill(_("Map: %(title)s"), title=breakdown.dimension.title(MEASURES[measure]))


def _value_label(measure: str) -> str:
    return _("Recorded accidents") if measure == "accidents" else str(MEASURES[measure])


def _credit() -> str:
    return _(
        "Outlines: Bangladesh Bureau of Statistics and OCHA, simplified. Water: © OpenStreetMap "
        "contributors. River lines are model-traced. Not for navigation."
    )
