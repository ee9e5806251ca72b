"""The form's five sections, with the paper's item numbers."""

from collections.abc import Iterator, Sequence

from django.utils.translation import gettext as _

from accidents.choices import CauseGroup
from accidents.models import AccidentCause, Cause
from analysis.blocks import format_number
from reports.pdf.pages import Strip
from reports.printing.answers import Answers, numbered
from reports.printing.boxes import Answer, Box, Ticks, row


def vessel(it: Answers) -> Iterator[Strip]:
    """Items 1 to 20."""
    draught = [it.text("draught_fore_m"), it.text("draught_aft_m")]
    rows = [
        [
            Box(numbered(1, _("Name of vessel")), [it.text("name", label=False)], 1.5),
            it.item(2, "registration_number", share=1.15),
            it.item(3, "nationality", share=0.85),
            it.item(4, "call_sign", share=0.75),
            it.item(5, "certificate_issued_at", share=1.15),
        ],
        [
            it.item(6, "vessel_type", share=1.1),
            it.item(7, "length_m", share=0.75),
            it.item(8, "breadth_m", "depth_m", share=1.35),
            Box(numbered(9, _("Draught")), draught, 1.3),
            it.item(10, "gross_tonnage", share=0.9),
        ],
        [
            it.item(11, "deadweight_t", share=1.15),
            it.item(12, "year_built", share=0.85),
            it.item(13, "hull_material"),
            it.item(14, "propulsion"),
            it.item(15, "classed_by"),
        ],
        [
            it.item(16, "owner_name", "owner_address"),
            it.item(17, "operator_name", "operator_address"),
            it.item(18, "master_name", "master_address"),
        ],
        [it.item(19, "pilot_name"), it.item(20, "operating_route", share=2)],
    ]
    if recorded := it.if_answered("type_as_recorded", "particulars_as_recorded"):
        rows.append([Box("", recorded)])
    yield from _together(rows)


def event(it: Answers) -> Iterator[Strip]:
    """Items 21 to 25."""
    yield from row(it.item(21, "date"), it.item(22, "time"), it.choice("route_class", columns=2))
    place = map(it.text, ["place", "river", "district", "route"])
    position = ["latitude", "longitude", "landmark", "landmark_distance_m", "landmark_bearing_deg"]
    yield from row(
        Box(numbered(23, _("Location")), [*place, *it.if_answered("route_as_recorded")], 2.1),
        Box(_("Position, or a landmark"), list(map(it.text, position)), 2.1),
        it.choice("waters", number=24),
    )
    kinds: list[Answer | Ticks] = [it.ticks("type", label=False, columns=2)]
    kinds += it.if_answered("type_as_recorded")
    yield from row(
        Box(numbered(25, _("Type of accident")), kinds, 2.4),
        it.choice("type_detail", share=1.5),
        it.box("followed_by"),
    )


def navigation(it: Answers) -> Iterator[Strip]:
    """Item 26, which each vessel answers for itself."""
    title = numbered(26, _("Navigation")) + (f": {it.row}" if it.row else "")
    passage = map(it.text, ["departure", "destination", "speed_kn", "course_deg"])
    yield from row(
        Box(title, [it.ticks("operation", label=False, columns=3)], 1.15), Box("", list(passage))
    )


def conditions(it: Answers) -> Iterator[Strip]:
    """Item 27."""
    yield from row(Box(numbered(27, _("Weather and water")), []), keep_with_next=True)
    yield from row(
        it.choice("water"),
        it.choice("weather", share=2.6, columns=2),
        it.choice("light", share=0.9),
        it.choice("visibility", share=0.9),
        it.choice("tide", share=1.1),
        keep_with_next=True,
    )
    measured = ["visibility_nm", "wind_speed_kn", "wind_direction_deg", "current_speed_kn"]
    measured += ["current_direction_deg", "depth_m"]
    yield from row(
        Box("", list(map(it.text, measured))), it.choice("sea_state", share=1.85, columns=2)
    )


def causes(coded: Sequence[AccidentCause], it: Answers) -> Iterator[Strip]:
    """Item 28: the whole catalogue on a blank form, and otherwise the causes that were chosen."""
    title = numbered(28, _("Causes"))
    if it.row:
        shares = [(f"{c.cause} ({format_number(c.weight, '.0%')})", True) for c in coded]
        chosen: list[Answer | Ticks] = [Ticks(shares, columns=2) if shares else Answer("")]
        yield from row(Box(title, [*chosen, *it.if_answered("cause_as_recorded")]))
        return
    yield from row(Box(title, []), keep_with_next=True)
    catalogue = sorted(Cause.objects.all(), key=str)
    for group in CauseGroup:
        options = [(str(cause), False) for cause in catalogue if cause.group == group]
        yield from row(Box(str(group.label), [Ticks(options, columns=3)]))


def losses(it: Answers) -> Iterator[Strip]:
    """Items 29 to 31."""
    yield from row(
        it.choice("fire_equipment", number=29, columns=2),
        it.choice("lifesaving_equipment", columns=2),
    )
    yield from row(
        it.choice("vessel_damage", number=30, share=1.4),
        *map(it.choice, ["cargo_damage", "property_damage", "pollution"]),
    )
    yield from row(
        it.item(31, "persons_on_board", share=1.35),
        it.box("licensed_capacity", share=1.1),
        *(it.box(name, share=0.8) for name in ["deaths", "missing", "injured"]),
        it.choice("toll_stage", share=1.8),
    )


def person(it: Answers) -> Iterator[Strip]:
    """Items 32 to 39. A filled form writes the choices out, for it may list hundreds of people."""
    choices = [(it.box if it.row else it.choice)(name) for name in ["gender", "role", "outcome"]]
    yield from _together(
        [
            [it.item(32, "name", "address", share=2.3), *choices],
            list(map(it.box, ["date_of_death", "telephone", "job", "aboard"])),
            [
                it.item(33, "activity"),
                it.item(34, "place_on_vessel"),
                it.item(35, "injury_event"),
                it.item(36, "injury"),
            ],
            [
                it.item(37, "body_part"),
                it.item(38, "equipment"),
                it.item(39, "object_or_substance", share=2),
            ],
        ]
    )


def description(it: Answers, attachments: Answer) -> Iterator[Strip]:
    """Section IV."""
    yield from row(it.box("damage_description", room=5))
    yield from row(it.box("narrative", room=14))
    yield from row(it.box("reporter_recommendations", room=5))
    yield from row(Box(_("Diagram and other attachments"), [attachments]))
    if recorded := it.if_answered("notes", "source_urls"):
        yield from row(Box("", recorded))


def reporter(it: Answers) -> Iterator[Strip]:
    """Section V."""
    declared = Ticks([(it.label("declared"), bool(getattr(it.row, "declared", False)))])
    yield from _together(
        [
            list(map(it.box, ["reporter_name", "reporter_designation"])),
            list(map(it.box, ["reporter_address", "reporter_telephone"])),
            [Box(_("Signature"), [Answer("", room=2), declared]), it.box("reported_on")],
        ]
    )


def _together(rows: list[list[Box]]) -> Iterator[Strip]:
    for boxes in rows:
        yield from row(*boxes, keep_with_next=boxes is not rows[-1])
