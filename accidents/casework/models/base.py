from __future__ import annotations

import datetime
from typing import Any, ClassVar

from django.db import models
from django.utils.formats import date_format
from django_stubs_ext import StrOrPromise

from accidents.models import Part
from accidents.models.fields import whole_number

MOST_TAKA = 2_000_000_000


class CasePart(Part):
    """A part of a report that the form does not ask for, and that statistics do not read."""

    IS_PERSONAL = True
    #: The dates that record something done: not before the accident, and not in the future.
    PAST_DATES: ClassVar[tuple[str, ...]] = ()

    class Meta:
        abstract = True


def taka(label: StrOrPromise, **extra: Any) -> models.IntegerField[int | None, int | None]:
    return whole_number(label, 0, MOST_TAKA, **extra)


def optional_date(
    label: StrOrPromise, **extra: Any
) -> models.DateField[datetime.date | None, datetime.date | None]:
    return models.DateField(label, null=True, blank=True, **extra)


def day(date: datetime.date | None) -> str:
    return date_format(date) if date else ""
