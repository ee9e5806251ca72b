"""From a column of the register to a question on the form, and from its value back to text."""

import datetime
from collections.abc import Callable
from itertools import zip_longest
from typing import Any

from django import forms
from django.db import models
from django.utils.translation import gettext as _

from accidents import display, parsing
from accidents.dates import PartialDate
from accidents.filing import fields, wording
from accidents.models import Versioned
from accidents.sections import COUNTS, QUALIFIERS
from noupath.saving.conflicts import Typed

_MOST_RADIO_BUTTONS = 5
_READERS: dict[str, Callable[[str], Any]] = {
    "latitude": parsing.parse_latitude,
    "longitude": parsing.parse_longitude,
    "gross_tonnage": fields.read_tonnage,
    "deadweight_t": fields.read_tonnage,
}
_READER_OF_KIND: dict[type, Callable[[str], Any]] = {
    models.DateField: fields.read_day,
    models.TimeField: parsing.parse_time,
    models.IntegerField: fields.read_whole_number,
    models.FloatField: fields.read_number,
}


def question(model: type[Versioned], name: str) -> forms.Field:
    label = wording.LABELS.get(name) or display.label(model, name)
    hint = wording.HINTS.get(name, "")
    if name == "date":
        return fields.ParsedField(parsing.parse_date, size=16, label=label, help_text=hint)
    column = model._meta.get_field(name)
    assert isinstance(column, models.Field)
    is_required = not column.blank and not isinstance(column, models.BooleanField)
    return _field(column, label=label, help_text=hint or column.help_text, required=is_required)


def _field(column: "models.Field[Any, Any]", **options: Any) -> forms.Field:
    name = column.name
    if name == "followed_by":
        return fields.FollowedByField(**options)
    if name in COUNTS:
        return fields.ParsedField(parsing.parse_count, **options)
    if isinstance(column, models.ForeignKey):
        return _listed(column, **options)
    if column.choices:
        return _choice(column, **options)
    if isinstance(column, models.BooleanField):
        return forms.BooleanField(**options)
    if isinstance(column, models.TextField):
        return fields.TextField(widget=forms.Textarea({"rows": 6}), **options)
    if isinstance(column, models.CharField):
        is_telephone = name.endswith("telephone")
        widget = forms.TextInput({"type": "tel", "size": 20} if is_telephone else {})
        return fields.TextField(max_length=column.max_length, widget=widget, **options)
    read = fields.read_length_m if name.endswith("_m") else _READER_OF_KIND[type(column)]
    size = 16 if name in ("latitude", "longitude") else 12
    read = _READERS.get(name, read)
    return fields.ParsedField(read, size=size, validators=column.validators, **options)


def _choice(column: "models.Field[Any, Any]", **options: Any) -> forms.Field:
    choices = list(column.flatchoices)
    unknown = [("", _("Not known"))] if column.blank else []
    as_buttons = len(choices) <= _MOST_RADIO_BUTTONS
    return forms.TypedChoiceField(
        choices=choices + unknown if as_buttons else unknown + choices,
        widget=forms.RadioSelect if as_buttons else forms.Select,
        coerce=column.to_python,
        empty_value=None if column.null else "",
        **options,
    )


def _listed(column: "models.ForeignKey[Any, Any]", **options: Any) -> forms.Field:
    entries = column.related_model._default_manager.complex_filter(column.get_limit_choices_to())
    return forms.ModelChoiceField(entries, empty_label=_("Not known"), **options)


def typed(row: Versioned, name: str) -> Typed:
    """A stored answer as the form shows it."""
    value = row.serializable_value(name)
    if name == "followed_by":
        return [] if value is None else value or [fields.NOTHING]
    if value is None or isinstance(value, bool):
        return "on" if value else ""
    if name in COUNTS:
        is_approximate, is_least = (getattr(row, flag) for flag in QUALIFIERS[name])
        if is_least:
            return f"{value}+" if is_approximate else f"≥{value}"
        return f"~{value}" if is_approximate else str(value)
    if isinstance(value, PartialDate | datetime.date):
        return typed_date(value)
    if isinstance(value, datetime.time):
        return value.isoformat("seconds" if value.second else "minutes")
    return f"{value:.6f}".rstrip("0").rstrip(".") if isinstance(value, float) else str(value)


def typed_date(date: PartialDate | datetime.date) -> str:
    return "/".join(f"{part:02}" for part in (date.day, date.month, date.year) if part)


def store(row: Versioned, name: str, value: Any) -> None:
    """Put a cleaned answer on a row, in memory."""
    if name in COUNTS:
        value, *flags = value or (None,)
        for flag, is_set in zip_longest(QUALIFIERS[name], flags, fillvalue=False):
            setattr(row, str(flag), is_set)
    setattr(row, name, value)
