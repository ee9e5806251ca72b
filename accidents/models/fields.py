"""Shorthands for the form's many optional items. Unknown is "" for text and NULL for the rest."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, Any, TypeVar

from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.db.models import Q
from django.utils.translation import gettext as _
from django_stubs_ext import StrOrPromise

if TYPE_CHECKING:
    from accidents.models.reference import Term

M = TypeVar("M", bound=type[models.Model])

#: What the form, the import, the export and the API all handle. A system check refuses any other.
SUPPORTED_KINDS = {
    *(models.CharField, models.TextField, models.BooleanField, models.IntegerField),
    *(models.FloatField, models.DateField, models.TimeField, models.ForeignKey),
}


def validate_finite(value: float) -> None:
    if not math.isfinite(value):
        raise ValidationError(_("Enter a number."), code="invalid")


def line(label: StrOrPromise, max_length: int = 200, **extra: Any) -> models.CharField[str, str]:
    return models.CharField(label, max_length=max_length, blank=True, **extra)


def paragraph(label: StrOrPromise, **extra: Any) -> models.TextField[str, str]:
    return models.TextField(label, blank=True, **extra)


def choice(
    label: StrOrPromise, choices: type[models.TextChoices], **extra: Any
) -> models.CharField[str, str]:
    return line(label, 24, choices=choices.choices, **extra)


def whole_number(
    label: StrOrPromise, least: int = 0, most: int = 100_000, **extra: Any
) -> models.IntegerField[int | None, int | None]:
    validators = [MinValueValidator(least), MaxValueValidator(most)]
    return models.IntegerField(label, null=True, blank=True, validators=validators, **extra)


def measure(
    label: StrOrPromise, least: float, most: float, **extra: Any
) -> models.FloatField[float | None, float | None]:
    validators: list[Any] = [validate_finite, MinValueValidator(least), MaxValueValidator(most)]
    return models.FloatField(label, null=True, blank=True, validators=validators, **extra)


def term(label: StrOrPromise, kind: str) -> models.ForeignKey[Term | None, Term | None]:
    """A choice from one of the lists that administrators edit."""
    return models.ForeignKey(
        "Term",
        models.PROTECT,
        "+",
        verbose_name=label,
        limit_choices_to={"kind": kind},
        null=True,
        blank=True,
        db_index=False,
    )


def constrained(model: M) -> M:
    """Make each field's choices and range a database constraint too, without saying them twice."""
    options = model._meta
    checks = [
        models.CheckConstraint(condition=condition, name=f"{options.model_name}_{field.name}_valid")
        for field in options.local_fields
        if (condition := _allowed_values(field))
    ]
    options.constraints = options.original_attrs["constraints"] = [*options.constraints, *checks]
    return model


def _allowed_values(field: models.Field[Any, Any]) -> Q:
    if field.generated or field.is_relation:
        return Q()
    if field.choices:
        values = [value for value, _label in field.flatchoices]
        unknown = [""] if field.blank and not field.null else []
        return Q((f"{field.name}__in", values + unknown))
    lookups = {MinValueValidator: "gte", MaxValueValidator: "lte"}
    # Only the stated validators: `field.validators` adds limits that differ between databases.
    stated = field.deconstruct()[3].get("validators", [])
    return Q(
        *(
            (f"{field.name}__{lookups[type(validator)]}", validator.limit_value)
            for validator in stated
            if type(validator) in lookups
        )
    )
