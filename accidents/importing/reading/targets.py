"""Everything that a column can be read as."""

import re
from dataclasses import dataclass, replace
from enum import Enum, auto
from functools import cache
from typing import Any

from django.db import models
from django.utils.text import format_lazy
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from accidents import rules
from accidents.exporting.schema import Field, column_name, exported_fields
from accidents.models import Accident, InvolvedVessel
from accidents.sections import QUALIFIERS

TOLLS = ("deaths", "missing", "injured")
COUNTS = (*TOLLS, "persons_on_board")
DATE_PARTS = ("year", "month", "day")
TYPE_FIELDS = ("type", "type_detail", "followed_by")
#: Stands among an accident's values for its list of (cause, stated weight).
CAUSES = "causes"
#: Stand among a row's values until its other cells are read.
FISCAL_YEAR, OTHER_VESSEL = "fiscal_year", "other_vessel"
FLAGS_OF_COUNTS = frozenset(flag for flags in QUALIFIERS.values() for flag in flags)
#: Most routes in a register run between two ghats. They are on no list, and that is no fault.
OPEN_LISTS = ("route", "service_route")
WEIGHT_OF = "weight:"
VESSEL_KEY = re.compile(r"vessel([1-9][0-9]?)_(.+)")


class Kind(Enum):
    TEXT = auto()
    FLAG = auto()
    COUNT = auto()
    LOWER_LIMITS = auto()
    NUMBER = auto()
    LENGTH = auto()
    TONNAGE = auto()
    PARTICULARS = auto()
    DATE = auto()
    DAY = auto()  # a whole date that is not the accident's
    YEAR = auto()
    MONTH = auto()
    TIME = auto()
    LATITUDE = auto()
    LONGITUDE = auto()
    POSITION = auto()
    LISTED = auto()
    TYPE = auto()
    REASON = auto()
    SEQUEL = auto()
    CAUSES = auto()
    WEIGHT = auto()


@dataclass(frozen=True)
class Target:
    key: str
    label: StrOrPromise
    kind: Kind
    #: The value that the column is for, first, and then those that it may also imply.
    fills: tuple[str, ...]
    field: Field | None = None
    #: Which of the row's vessels it describes, from 1. It is 0 for the accident itself.
    vessel: int = 0

    @property
    def is_essential(self) -> bool:
        """Whether an unreadable value rejects its row, since the counts would be wrong without."""
        return self.kind in (Kind.DATE, Kind.YEAR, Kind.WEIGHT) or self.key in _ESSENTIAL


_ESSENTIAL = {
    *("month", "day", *TOLLS),
    *("source_ref", "source_key", "synthetic", "report_status", "report_number"),
}
_KIND_OF_FIELD = {
    "year": Kind.YEAR,
    "month": Kind.MONTH,
    "type": Kind.TYPE,
    "followed_by": Kind.SEQUEL,
    "latitude": Kind.LATITUDE,
    "longitude": Kind.LONGITUDE,
    "gross_tonnage": Kind.TONNAGE,
    "deadweight_t": Kind.TONNAGE,
}
_KIND_OF_CLASS = {
    models.BooleanField: Kind.FLAG,
    models.IntegerField: Kind.COUNT,
    models.FloatField: Kind.NUMBER,
    models.DateField: Kind.DAY,
    models.TimeField: Kind.TIME,
}
_IMPLIED: dict[str, tuple[str, ...]] = {
    "type": ("type_detail", "followed_by", "type_as_recorded", CAUSES),
    "route": ("route_as_recorded", "route_class"),
    "service_route": ("route_as_recorded",),
    "vessel_type": ("type_as_recorded",),
    **QUALIFIERS,
}


def find_target(key: str) -> Target | None:
    if key.startswith(WEIGHT_OF):
        code = key.removeprefix(WEIGHT_OF)
        return Target(
            key, format_lazy(_("weight of cause {code}"), code=code), Kind.WEIGHT, (CAUSES,)
        )
    if (vessel := VESSEL_KEY.fullmatch(key)) and 1 < (
        number := int(vessel[1])
    ) <= rules.MAX_VESSELS:
        first = targets().get(f"vessel1_{vessel[2]}")
        return first and replace(first, key=key, vessel=number)
    return targets().get(key)


@cache
def targets() -> dict[str, Target]:
    """The accident's targets and the first vessel's."""
    named: Any = Accident._meta.get_field
    sizes = ("particulars_as_recorded", "length_m", "breadth_m", "depth_m")
    wording = ("cause_as_recorded", *TYPE_FIELDS, "type_as_recorded", CAUSES)
    limits = tuple(at_least for _approximate, at_least in QUALIFIERS.values())
    found = [
        Target("source_ref", _("event number"), Kind.TEXT, ("source_ref",), named("source_ref")),
        Target("serial", _("serial number of the row"), Kind.TEXT, ("serial",)),
        Target("date", _("date of the accident"), Kind.DATE, ("date", *DATE_PARTS)),
        Target("position", _("latitude and longitude"), Kind.POSITION, ("latitude", "longitude")),
        Target("reason", _("reason: a type, a cause or both"), Kind.REASON, wording),
        Target("at_least", _("counts that are lower limits"), Kind.LOWER_LIMITS, limits),
        Target(CAUSES, _("causes"), Kind.CAUSES, (CAUSES,)),
        Target("weight", _("weight of the row's cause"), Kind.WEIGHT, ("weight", CAUSES)),
        *(_of_field(field) for field in exported_fields(Accident)),
        Target("source_key", _("key of the source"), Kind.TEXT, ("source_key",)),
        Target("merged_into", _("merged into"), Kind.TEXT, ("merged_into",)),
        Target("synthetic", _("synthetic"), Kind.FLAG, ("synthetic",)),
        Target("report_number", _("report number"), Kind.TEXT, ("number",), named("number")),
        Target("report_status", _("report status"), Kind.LISTED, ("status",), named("status")),
        Target("vessel1_particulars", _("principal particulars"), Kind.PARTICULARS, sizes, None, 1),
        *(_of_field(field, vessel=1) for field in exported_fields(InvolvedVessel)),
    ]
    return {target.key: target for target in found}


def _of_field(field: Field, vessel: int = 0) -> Target:
    if field.name in _KIND_OF_FIELD:
        kind = _KIND_OF_FIELD[field.name]
    elif field.is_relation or field.choices:
        kind = Kind.LISTED
    elif field.name.endswith("_m"):
        kind = Kind.LENGTH
    else:
        kind = _KIND_OF_CLASS.get(type(field), Kind.TEXT)
    fills = (field.name, *_IMPLIED.get(field.name, ()))
    return Target(column_name(field, vessel), field.verbose_name, kind, fills, field, vessel)
