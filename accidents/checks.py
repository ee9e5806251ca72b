"""System checks that catch a new field which some door would drop or misread in silence."""

from collections.abc import Iterator
from typing import Any

from django.core import checks
from django.db import models

from accidents import sections
from accidents.casework.sections import CASE_SECTIONS
from accidents.models import Accident, Versioned
from accidents.models.fields import SUPPORTED_KINDS
from accidents.parts import ALL_PARTS

#: They have code of their own at each door, and stand in no section under these names.
_SPECIAL = {
    *("id", "accident", "source", "source_ref", "office", "vessel", "year", "month", "day"),
    *(flag for flags in sections.QUALIFIERS.values() for flag in flags),
}
#: The only field of each of these kinds that the doors know.
_ONE_OF_A_KIND = {"id", "followed_by", "file"}
_GUIDE = "See docs/adding-a-field.md."


def check_report_fields(**_: object) -> list[checks.Error]:
    versioned: list[type[Versioned]] = [Accident, *ALL_PARTS]
    return [
        error
        for model in versioned
        for field in [*model._meta.concrete_fields, *model._meta.many_to_many]
        for error in faults_of(model, field)
    ]


def faults_of(model: type[Versioned], field: "models.Field[Any, Any]") -> Iterator[checks.Error]:
    def error(number: int, message: str, hint: str) -> checks.Error:
        return checks.Error(message, f"{hint} {_GUIDE}", field, f"accidents.E{number:03}")

    if field.editable and type(field) not in SUPPORTED_KINDS and field.name not in _ONE_OF_A_KIND:
        message = f"The form, the import and the export cannot handle a {type(field).__name__}."
        yield error(1, message, "Use a shorthand of accidents.models.fields.")
    is_timestamp = getattr(field, "auto_now", False) or getattr(field, "auto_now_add", False)
    if is_timestamp or field.has_db_default() or (field.has_default() and callable(field.default)):
        message = "The bulk insert fills in only a default that is a constant."
        yield error(2, message, "Set the value in services.prepare.")
    if field.editable and field.name not in _SPECIAL | _asked(model):
        message = "This field is in no section, so no page, form or API would show it."
        yield error(3, message, "Name it in accidents.sections, or set editable=False.")


def _asked(model: type[Versioned]) -> set[str]:
    every = (*sections.SECTIONS, *CASE_SECTIONS)
    in_form = [name for section in every if section.model is model for name in section.fields]
    in_form += sections.IN_CASE_FILE.get(model, ())
    derivable = sections.FROM_GAZETTEER if model is Accident else ()
    return {*in_form, *derivable, *sections.AS_RECORDED.get(model, ())}
