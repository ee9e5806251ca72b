"""A report's answers as text, for the accident page, the history and the printed form."""

import datetime
from collections.abc import Iterable
from typing import Any

from django.db.models import Field
from django.template.defaultfilters import floatformat
from django.utils.formats import localize
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from accidents.choices import AccidentType
from accidents.models import Accident, Attachment, Versioned
from accidents.sections import COUNTS, QUALIFIERS


def readable(model: type[Versioned], names: Iterable[str], *, personal: bool) -> list[str]:
    """Those of the fields that a reader may see, with or without the right to personal details."""
    if personal:
        return list(names)
    return [] if model.IS_PERSONAL else [n for n in names if n not in model.PERSONAL_FIELDS]


def label(model: type[Versioned], name: str) -> str:
    if name == "date":
        return _("Date")
    return str(capfirst(getattr(model._meta.get_field(name), "verbose_name", name)))


def answer(row: Versioned, name: str) -> str:
    """One field in words, or "" where it is not recorded."""
    if isinstance(row, Attachment) and name == "file":
        return row.filename
    value = getattr(row, name, None)  # an old version may link to an entry deleted since
    if value is None or value == "":
        return ""
    if name in COUNTS:
        return toll(row, name)
    if isinstance(row, Accident) and (text := _accident_answer(row, name, value)):
        return text
    field = row._meta.get_field(name)
    if isinstance(field, Field) and field.choices:
        return str(dict(field.flatchoices).get(value, value))
    return _plain(value)


def count(value: int | None, *, is_approximate: bool, is_at_least: bool = False) -> str:
    if value is None:
        return ""
    if is_at_least:
        bound = _("more than %(count)d") if is_approximate else _("at least %(count)d")
        return bound % {"count": value}
    return _("about %(count)d") % {"count": value} if is_approximate else str(value)


def toll(row: Any, name: str) -> str:
    """One of the counts of an accident, or of a query's row that has its flags too."""
    is_approximate, is_at_least = (getattr(row, flag) for flag in QUALIFIERS[name])
    return count(getattr(row, name), is_approximate=is_approximate, is_at_least=is_at_least)


def _accident_answer(accident: Accident, name: str, value: Any) -> str:
    if name == "date":
        return str(value)
    if name == "derived":
        return ", ".join(label(Accident, field) for field in accident.derived_fields)
    if name == "followed_by":
        return ", ".join(str(AccidentType(type_).label) for type_ in value) or _("Nothing")
    if name in ("latitude", "longitude"):
        hemisphere = ("NS" if name == "latitude" else "EW")[value < 0]
        degrees, tenths = divmod(round(abs(value) * 600), 600)
        return f"{degrees}° {tenths / 10:04.1f}′ {hemisphere} ({_plain(value)})"
    return ""


def _plain(value: Any) -> str:
    if isinstance(value, bool):
        return _("Yes") if value else _("No")
    if isinstance(value, float):
        return floatformat(value, "6u").rstrip("0").rstrip(".")
    return str(localize(value) if isinstance(value, datetime.date | datetime.time) else value)
