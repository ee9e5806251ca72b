"""Form fields that read what a clerk types, through `accidents.parsing`."""

import datetime
from collections.abc import Callable
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.html import format_html_join
from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from accidents import parsing
from accidents.choices import AccidentType
from accidents.text import clean_text

NOTHING = "nothing"


class TextField(forms.CharField):
    def to_python(self, value: Any) -> str:
        return clean_text(str(value or "").replace("\r\n", "\n"))

    def widget_attrs(self, widget: forms.Widget) -> dict[str, Any]:
        return {}  # with `maxlength`, a browser cuts pasted text short and says nothing


class ParsedField(forms.Field):
    """A text box whose initial value is text too, so that it shows just as it would be typed."""

    def __init__(self, parse: Callable[[str], Any], *, size: int = 10, **options: Any) -> None:
        super().__init__(widget=forms.TextInput({"size": size}), **options)
        self.parse = parse

    def to_python(self, value: Any) -> Any:
        try:
            return self.parse(value or "")
        except parsing.ParseError as error:
            raise ValidationError(str(error), code="invalid") from None

    def has_changed(self, initial: Any, data: Any) -> bool:
        try:
            return initial != data and bool(self.to_python(initial) != self.to_python(data))
        except ValidationError:
            return True


class SelectsInOrder(forms.SelectMultiple):
    """Several lists under one name. Unlike tick boxes, they keep the order of the answers."""

    use_fieldset = True

    def render(self, name: str, value: Any, attrs: Any = None, renderer: Any = None) -> SafeString:
        chosen = [item for item in value or [] if item]
        steps = []
        for index, item in enumerate(chosen + [""] * max(1, 3 - len(chosen))):
            label = _("Then") if index else _("First")
            choices: list[Any] = [("", "—" if index else _("Not known"))]
            choices += [pair for pair in self.choices if not index or pair[0] != NOTHING]
            own = {} if index else attrs
            steps.append((label, forms.Select(choices=choices).render(name, item, own, renderer)))
        return format_html_join("", '<label class="step"><span>{}</span> {}</label>', steps)


class FollowedByField(forms.MultipleChoiceField):
    widget = SelectsInOrder

    def __init__(self, **options: Any) -> None:
        choices = [(NOTHING, _("Nothing followed")), *AccidentType.choices]
        super().__init__(choices=choices, **options)

    def to_python(self, value: Any) -> list[str]:
        return [item for item in value or [] if item]

    def clean(self, value: Any) -> list[str] | None:
        types = super().clean(value)
        if NOTHING in types and len(types) > 1:
            raise ValidationError(_("Choose either what followed or “Nothing followed”."))
        return [] if NOTHING in types else types or None

    def has_changed(self, initial: Any, data: Any) -> bool:
        return self.to_python(initial) != self.to_python(data)


def read_day(text: str) -> datetime.date | None:
    date = parsing.parse_date(text)
    if date and not date.day:
        raise parsing.ParseError(_("Give the day, month and year, like 25/11/2024."))
    return date.earliest if date else None


def read_number(text: str) -> float | None:
    return _float(parsing.parse_decimal(text, "."))


def read_length_m(text: str) -> float | None:
    return _float(parsing.parse_length_m(text, "m", "."))


def read_tonnage(text: str) -> float | None:
    return _float(parsing.parse_tonnage(text, "."))


def read_whole_number(text: str) -> int | None:
    number = parsing.parse_decimal(text, ".")
    if number is not None and number != int(number):
        raise parsing.ParseError(_("Type a whole number."))
    return None if number is None else int(number)


def read_weight(text: str) -> float | None:
    """A share, as 0.4 or as 40%."""
    is_percentage = text.strip().endswith("%")
    number = parsing.parse_decimal(text.strip().removesuffix("%"), ".")
    if number is None:
        return None
    share = number / 100 if is_percentage else number
    if not 0 < share <= 1:
        raise parsing.ParseError(_("Type a weight above 0 and up to 1, like 0.4 or 40%."))
    return float(share)


def _float(number: Any) -> float | None:
    return None if number is None else float(number)
