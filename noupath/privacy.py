"""Every text field says who may read it, where it is defined. The rest of privacy follows from it.

    narrative = personal(paragraph(_("sequence of events")))
    landmark = erasable(line(_("landmark")))
    sha256 = public(models.CharField(max_length=64))

A system check refuses a text field without a class. Keys and fields with choices need none.
"""

from dataclasses import dataclass
from enum import Enum, auto
from typing import Any, TypeVar

from django.apps import apps
from django.core import checks
from django.db import models

Field = models.Field[Any, Any]
F = TypeVar("F", bound=Field)

_OUR_PACKAGES = {"noupath", "accidents", "analysis", "reports"}


class Privacy(Enum):
    #: Withheld from users who may not see personal details, never searched, and erased on request.
    PERSONAL = auto()
    #: Shown to everybody. Somebody may have typed a name into it, so erasure reaches it.
    ERASABLE = auto()
    #: Written by the program, or published under the office's name. Erasure leaves it alone.
    PUBLIC = auto()


class Detail(Enum):
    NAME = auto()
    #: An address or a telephone number. Erasure looks for it in the report's texts too.
    CONTACT = auto()
    OTHER = auto()


@dataclass(frozen=True)
class Declaration:
    privacy: Privacy
    #: Ties the fields that describe one person in a row, such as a vessel's "owner".
    whose: str = ""
    detail: Detail = Detail.OTHER


def personal(field: F, *, of: str = "") -> F:
    """With `of`, the field is emptied when that person is erased."""
    return _declare(field, Declaration(Privacy.PERSONAL, of))


def name_of(whose: str, field: F) -> F:
    return _declare(field, Declaration(Privacy.PERSONAL, whose, Detail.NAME))


def contact_of(whose: str, field: F) -> F:
    return _declare(field, Declaration(Privacy.PERSONAL, whose, Detail.CONTACT))


def erasable(field: F) -> F:
    return _declare(field, Declaration(Privacy.ERASABLE))


def public(field: F) -> F:
    return _declare(field, Declaration(Privacy.PUBLIC))


def _declare(field: F, declaration: Declaration) -> F:
    # Not an argument of the field, so that a change of class needs no migration.
    field.__dict__["declaration"] = declaration
    return field


def declaration_of(field: Field) -> Declaration | None:
    declaration: Declaration | None = field.__dict__.get("declaration")
    return declaration


def fields_of(model: type[models.Model], *classes: Privacy) -> list[Field]:
    return [
        field
        for field in model._meta.fields
        if (declaration := declaration_of(field)) and declaration.privacy in classes
    ]


class PersonalFields:
    """As a model's attribute, gives the names of its personal fields."""

    def __get__(self, instance: object, model: type[models.Model]) -> frozenset[str]:
        if "_personal_fields" not in model.__dict__:
            names = frozenset(field.name for field in fields_of(model, Privacy.PERSONAL))
            model._personal_fields = names  # type: ignore[attr-defined]
        return model.__dict__["_personal_fields"]  # type: ignore[no-any-return]


def our_models() -> list[type[models.Model]]:
    """Those that have tables, history included."""
    return [
        model
        for model in apps.get_models()
        if model._meta.app_config.name.split(".")[0] in _OUR_PACKAGES and not model._meta.proxy
    ]


def check_text_fields(**_: object) -> list[checks.Error]:
    return [error for model in our_models() for error in undeclared_fields(model)]


def undeclared_fields(model: type[models.Model]) -> list[checks.Error]:
    if hasattr(model, "instance_type"):
        return []  # a history table copies each field with its class
    return [
        checks.Error(
            "This text field has no privacy class.",
            hint="Wrap it in personal(), erasable() or public() from noupath.privacy.",
            obj=field,
            id="noupath.E001",
        )
        for field in model._meta.local_fields
        if _holds_free_text(field) and not declaration_of(field)
    ]


def _holds_free_text(field: Field) -> bool:
    is_text = isinstance(field, models.CharField | models.TextField | models.JSONField)
    return is_text and not field.choices and not isinstance(field, models.SlugField)
