"""The report form's sections and their fields, in order, and how complete each is.

The editing pages, the accident page and the printed form all follow this one description.
Two kinds of name are not plain columns: "date" is `Accident.date`, and each count in `COUNTS`
goes with its `_approximate` and `_at_least` flags.
"""

from dataclasses import dataclass

from django.db.models import TextChoices
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from accidents.choices import AccidentType, TypeDetail
from accidents.models import (
    Accident,
    AccidentCause,
    Attachment,
    InvolvedVessel,
    Person,
    Recommendation,
    Versioned,
    WitnessStatement,
)
from accidents.report import Report

COUNTS = ("persons_on_board", "deaths", "missing", "injured")
#: The flags that qualify each count.
QUALIFIERS = {name: (f"{name}_approximate", f"{name}_at_least") for name in COUNTS}


class Progress(TextChoices):
    NOT_STARTED = "not-started", _("Not started")
    STARTED = "started", _("Partly done")
    COMPLETE = "complete", _("Complete")
    OPTIONAL = "optional", _("Optional")


@dataclass(frozen=True)
class Group:
    """Fields that share a subheading. A section's first group has none."""

    title: StrOrPromise
    fields: tuple[str, ...]


@dataclass(frozen=True)
class Section:
    slug: str
    title: StrOrPromise
    #: `Accident`, or the part of which the section lists any number.
    model: type[Versioned]
    #: Where the section stands on the paper form (Appendix B of Quraishi 2019).
    items: str
    groups: tuple[Group, ...]
    #: The fields without which a row is only partly done.
    essential: tuple[str, ...] = ()
    is_optional: bool = False

    @property
    def fields(self) -> list[str]:
        return [name for group in self.groups for name in group.fields]

    @property
    def is_list(self) -> bool:
        return self.model is not Accident

    def rows(self, report: Report) -> list[Versioned]:
        return [row for row in report.rows if isinstance(row, self.model)]

    def gaps(self, row: Versioned) -> list[str]:
        return [name for name in self.essential if not is_answered(row, name)]

    def progress(self, report: Report) -> Progress:
        rows, expected = self.rows(report), self._rows_expected(report.accident)
        if not any(is_answered(row, name) for row in rows for name in self.fields):
            return Progress.NOT_STARTED if expected else Progress.OPTIONAL
        if len(rows) < expected or any(self.gaps(row) for row in rows):
            return Progress.STARTED
        return Progress.COMPLETE

    def _rows_expected(self, accident: Accident) -> int:
        if self.model is Person:  # the paper form asks for section III after a death or injury
            return int(bool(accident.deaths or accident.missing or accident.injured))
        if self.model is InvolvedVessel and accident.type == AccidentType.COLLISION:
            return 2 if accident.type_detail == TypeDetail.VESSELS else 1
        return 0 if self.is_optional else 1


def is_answered(row: Versioned, name: str) -> bool:
    """Zero and "nothing followed" are answers; an unticked box is not."""
    value = row.serializable_value(name)
    return value is not None and value is not False and value != ""


def _group(names: str, title: StrOrPromise = "") -> Group:
    return Group(title, tuple(names.split()))


EVENT = Section(
    "event",
    _("What happened, and when"),
    Accident,
    "21, 22, 25",
    (_group("date time type type_detail followed_by"),),
    essential=("date", "time", "type"),
)
PLACE = Section(
    "place",
    _("Where it happened"),
    Accident,
    "23, 24",
    (
        _group("place river district waters route route_class"),
        _group("latitude longitude", _("Position")),
        _group("landmark landmark_distance_m landmark_bearing_deg", _("Nearest landmark")),
    ),
    essential=("place", "district", "waters"),
)
#: Not on the paper form. They are read from the place and the route as recorded.
FROM_GAZETTEER = ("upazila", "named_river", "service_route")
VESSELS = Section(
    "vessels",
    _("Vessels"),
    InvolvedVessel,
    "1-20, 26",
    (
        _group("name registration_number vessel_type"),
        _group("operation departure destination operating_route speed_kn course_deg", _("Voyage")),
        _group(
            "length_m breadth_m depth_m draught_fore_m draught_aft_m gross_tonnage deadweight_t "
            "year_built hull_material propulsion",
            _("Size and build"),
        ),
        _group("nationality call_sign certificate_issued_at classed_by", _("Papers")),
        _group(
            "owner_name owner_address operator_name operator_address master_name master_address "
            "pilot_name",
            _("Owner and crew"),
        ),
    ),
    essential=("name", "vessel_type", "operation"),
)
TOLL = Section(
    "toll",
    _("Dead, missing and injured"),
    Accident,
    "31",
    (_group("deaths missing injured toll_stage persons_on_board licensed_capacity"),),
    essential=COUNTS,
)
PEOPLE = Section(
    "people",
    _("People"),
    Person,
    "32-39",
    (
        _group("name outcome date_of_death gender role job aboard address telephone"),
        _group(
            "activity place_on_vessel injury_event injury body_part equipment object_or_substance",
            _("How they were hurt"),
        ),
    ),
    essential=("outcome",),
)
CONDITIONS = Section(
    "conditions",
    _("Weather and water"),
    Accident,
    "27",
    (
        _group("light weather visibility water"),
        _group(
            "visibility_nm wind_speed_kn wind_direction_deg current_speed_kn "
            "current_direction_deg depth_m sea_state tide",
            _("Measurements, if known"),
        ),
    ),
    essential=("light", "weather", "visibility", "water"),
)
DAMAGE = Section(
    "damage",
    _("Damage and equipment"),
    Accident,
    "29, 30",
    (
        _group("vessel_damage cargo_damage property_damage pollution damage_description"),
        _group("fire_equipment lifesaving_equipment", _("Emergency equipment")),
    ),
    essential=("vessel_damage", "pollution"),
)
DESCRIPTION = Section(
    "description",
    _("Description"),
    Accident,
    "IV",
    (_group("narrative reporter_recommendations"),),
    essential=("narrative",),
)
CAUSES = Section("causes", _("Causes"), AccidentCause, "28", (_group("cause stated_weight"),))
STATEMENTS = Section(
    "statements",
    _("Witness statements"),
    WitnessStatement,
    "",
    (_group("name text given_on address telephone"),),
    is_optional=True,
)
ATTACHMENTS = Section(
    "attachments",
    _("Photographs, diagrams and documents"),
    Attachment,
    "IV",
    (_group("file kind caption"),),
    is_optional=True,
)
RECOMMENDATIONS = Section(
    "recommendations",
    _("Safety recommendations"),
    Recommendation,
    "",
    (_group("text addressee due_on status"),),
    is_optional=True,
)
REPORTER = Section(
    "reporter",
    _("Reporter and declaration"),
    Accident,
    "V",
    (
        _group(
            "reporter_name reporter_designation reporter_address reporter_telephone reported_on "
            "declared"
        ),
    ),
    essential=("reporter_name", "reporter_designation", "reported_on", "declared"),
)

SECTIONS = (
    *(EVENT, PLACE, VESSELS, TOLL, PEOPLE, CONDITIONS, DAMAGE, DESCRIPTION, CAUSES),
    *(STATEMENTS, ATTACHMENTS, RECOMMENDATIONS, REPORTER),
)
#: Not asked by the form. An import fills them, and the admin and the API can change them.
AS_RECORDED: dict[type[Versioned], tuple[str, ...]] = {
    Accident: (
        *("type_as_recorded", "route_as_recorded", "cause_as_recorded", "notes", "source_urls"),
    ),
    InvolvedVessel: ("type_as_recorded", "particulars_as_recorded"),
}
#: Not asked by the form either. The case file asks for them.
IN_CASE_FILE: dict[type[Versioned], tuple[str, ...]] = {
    Person: ("age", "taken_to", "body_number", "kin_name", "kin_relation", "kin_telephone"),
    InvolvedVessel: ("survey_expires_on", "survey", "route_permit", "master_certificate"),
}


def section_of(row: Versioned, field: str) -> Section | None:
    """The section in which a field of the accident, or any part of it, is edited."""
    for section in SECTIONS:
        if isinstance(row, section.model) and (section.is_list or field in section.fields):
            return section
    return None
