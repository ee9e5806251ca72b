"""Which fields an export holds, and under what names. The importer reads by the same names."""

from functools import cache
from typing import Any

from django.db import models

from accidents.models import (
    Accident,
    AccidentCause,
    Attachment,
    Cause,
    InvolvedVessel,
    Part,
    Person,
    Recommendation,
    Versioned,
    WitnessStatement,
)
from accidents.parts import CASE_LISTS

Field = models.Field[Any, Any]

FORMAT, FORMAT_VERSION = "noupath-register", 1
#: The lists inside a JSON record, named as the accident's relations are.
PARTS: dict[str, type[Part]] = {
    "vessels": InvolvedVessel,
    "causes": AccidentCause,
    "people": Person,
    "statements": WitnessStatement,
    "recommendations": Recommendation,
    "attachments": Attachment,
    **CASE_LISTS,
}
SOURCE_FIELDS = (
    *("name", "name_bn", "credit", "credit_bn", "first_year", "last_year", "covers_type"),
    *("is_verified", "is_selection", "is_synthetic", "counted_by_default"),
)
#: What an attachment's content decides.
ATTACHMENT_FACTS = ("filename", "content_type", "size_bytes", "sha256")
#: Columns that an import works out again, or decides for itself.
DERIVED_COLUMNS = ("reference", "office", "division", "severity", "derived_overloading")
#: Names the values that were worked out from others. A new record takes it; an update does not.
MARKS = "derived"
#: In a heading, before a number: the column holds more of a text that is too long for one cell.
CONTINUED = "_continued_"
#: A spreadsheet takes text that starts so for a formula. An apostrophe before it keeps it text.
FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")

_LINKS = {"id", "accident", "source", "source_ref", "office", "vessel"}
# Left as they are, these would be taken for something else in another register's heading.
_RENAMED: dict[tuple[type[models.Model], str], str] = {
    (Accident, "depth_m"): "water_depth_m",
    (InvolvedVessel, "vessel_type"): "type",
}


@cache
def stated_fields(model: type[Versioned], *, personal: bool = True) -> tuple[Field, ...]:
    """What a report says, as against what the register adds to it."""
    return tuple(
        field
        for field in model._meta.concrete_fields
        if field.editable
        and field.name not in _LINKS
        and (personal or field.name not in model.PERSONAL_FIELDS)
    )


@cache
def exported_fields(model: type[Versioned], *, personal: bool = True) -> tuple[Field, ...]:
    marks = [field for field in model._meta.concrete_fields if field.name == MARKS]
    return (*stated_fields(model, personal=personal), *marks)


def column_name(field: Field, vessel: int = 0) -> str:
    name = _RENAMED.get((field.model, field.name), field.name)
    return f"vessel{vessel}_{name}" if vessel else name


def list_entries(field: Field) -> dict[str, models.Model]:
    """The entries that a link can point to, by the key that stands for each in a file."""
    model: Any = field.related_model
    key = "code" if model is Cause else "slug"
    link: Any = field.remote_field
    entries = model.objects.filter(**link.limit_choices_to)
    return {getattr(entry, key): entry for entry in entries}


def looks_like_formula(text: str) -> bool:
    return text.lstrip("'").startswith(FORMULA_STARTS)
