"""The filter form. It only draws a query; `Selection` and `listing` read and check it."""

import json
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass
from hashlib import sha256
from typing import Any, cast

from django import forms
from django.conf import settings
from django.core.cache import cache
from django.core.exceptions import ValidationError
from django.forms.utils import flatatt
from django.http import QueryDict
from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString
from django.utils.translation import get_language
from django.utils.translation import gettext as _
from django_stubs_ext import StrOrPromise

from accidents.choices import Status
from accidents.dimensions import DIMENSIONS, NOT_RECORDED, UNKNOWN, Category
from accidents.listing import is_on
from accidents.models import Cause, Source
from accidents.selection import INVOLVING, TICKED
from noupath.accounts.models import Office

Choices = Iterable[tuple[str, StrOrPromise]]


@dataclass(frozen=True)
class Chip:
    """A filter in force, and the query without it."""

    text: str
    without: str


class _Select(forms.Select):
    """Django renders a template for each option, and this form has over a thousand."""

    choices: Any = ()  # in place of Django's property, which inspects every one of them

    def render(self, name: str, value: Any, attrs: Any = None, renderer: Any = None) -> SafeString:
        chosen = self.format_value(value) or []
        options = format_html_join(
            "",
            '<option value="{}"{}>{}</option>',
            ((key, " selected" if key in chosen else "", text) for key, text in self.choices),
        )
        attrs = {**(attrs or {}), "name": name, "multiple": self.allow_multiple_selected}
        return format_html("<select{}>{}</select>", flatatt(attrs), options)


class _SelectMultiple(_Select, forms.SelectMultiple):
    pass


class _SourceTicks(forms.CheckboxSelectMultiple):
    """It also sends what was ticked unasked, so that leaving the ticks alone names no source."""

    def __init__(self, unasked: list[str]) -> None:
        super().__init__()
        self.unasked = " ".join(unasked)

    def render(self, name: str, value: Any, attrs: Any = None, renderer: Any = None) -> SafeString:
        hidden = forms.HiddenInput().render(TICKED, self.unasked, renderer=renderer)
        return super().render(name, value, attrs, renderer) + hidden


class _KeptField(forms.BoundField):
    """Drawing the fields is a third of a page's work, so each is kept by all that it shows."""

    def as_field_group(self) -> SafeString:
        if isinstance(self.field, forms.CharField) and self.initial:  # typed text seldom recurs
            return super().as_field_group()
        choices = list(getattr(self.field.widget, "choices", ()))
        unasked = getattr(self.field.widget, "unasked", "")
        shown = (get_language(), self.auto_id, self.label, self.initial, choices, unasked)
        key = f"filter:{sha256(json.dumps(shown, default=str).encode()).hexdigest()}"
        return cast(SafeString, cache.get_or_set(key, super().as_field_group, None))


def _reference_lists() -> list[tuple[str, str, Choices]]:
    lists: list[tuple[str, str, Choices]] = []
    for key, dimension in DIMENSIONS.items():
        if dimension.category_named:
            continue
        choices = [(category.key, str(category.label)) for category in dimension.categories()]
        lists.append((key, str(dimension.label), [*choices, (UNKNOWN, str(NOT_RECORDED))]))
        if key == "vessel-type":
            lists.append((INVOLVING, _("Any vessel involved"), lists[-1][2]))
    causes = sorted(Cause.objects.all(), key=str)
    return [*lists, ("cause", _("Cause"), [(cause.code, str(cause)) for cause in causes])]


def _named(category_named: Callable[[str], Category], keys: list[str]) -> Choices:
    for key in keys:
        with suppress(ValidationError):  # the page says what is wrong
            yield key, NOT_RECORDED if key == UNKNOWN else category_named(key).label


class SelectionForm(forms.Form):
    """Draw it with `accidents/_filters.html`."""

    #: Always in view. The rest are under "More filters".
    main = ["from", "to", "type", "district"]
    #: Names and values that a page wants to keep in the address when the filters change.
    kept: Iterable[tuple[str, str]] = ()
    use_required_attribute = False
    bound_field_class = _KeptField

    def __init__(self, query: QueryDict) -> None:
        super().__init__(auto_id="filter-%s")
        self.query = query
        sources = list(Source.objects.all())
        year = forms.TextInput({"inputmode": "numeric"})
        self._add("from", forms.CharField(label=_("From year"), widget=year))
        self._add("to", forms.CharField(label=_("To year"), widget=year))
        day = forms.DateInput({"type": "date"})
        self._add("since", forms.CharField(label=_("First day"), widget=day))
        self._add("until", forms.CharField(label=_("Last day"), widget=day))
        kept_s = settings.FILTER_LISTS_KEPT_S
        lists = cache.get_or_set(f"filter-lists:{get_language()}", _reference_lists, kept_s)
        for key, label, choices in lists or ():
            self._add_choice(key, label, choices)
        # These are reached from a chart's link. In the form, other fields say the same.
        for key, dimension in DIMENSIONS.items():
            if dimension.category_named and (chosen := self._chosen(key)):
                self._add_choice(key, dimension.label, _named(dimension.category_named, chosen))
        self._add_tick("fiscal", _("Years run from July to June"))
        named = self._named_sources()
        usual = [] if named else [source.slug for source in sources if source.counted_by_default]
        self.fields["source"] = forms.MultipleChoiceField(
            label=_("Sources"),
            choices=[(source.slug, str(source)) for source in sources],
            help_text=_(
                "If you change the ticks, every accident of each ticked source is counted."
            ),
            widget=_SourceTicks(usual),
            initial=named or usual,
        )

    def main_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in self.main]

    def more_lists(self) -> list[forms.BoundField]:
        kinds = (_Select, forms.DateInput)
        return [f for f in self if isinstance(f.field.widget, kinds) and f.name not in self.main]

    def more_ticks(self) -> list[forms.BoundField]:
        return [field for field in self if isinstance(field.field, forms.BooleanField)]

    def chips(self) -> list[Chip]:
        """The filters in force. Sources are left to the page, which always names them."""
        return [
            Chip(self._describe(name, value), self._without(name, value))
            for name, field in self.fields.items()
            if field.initial and name not in ("source", "sort", "q")
            for value in self._chosen(name)
        ]

    def usual_sources(self) -> str | None:
        """The query that leads back to the usual sources, if others are named."""
        if not self._named_sources():
            return None
        query = self.query.copy()
        for name in ("source", TICKED, "page"):
            query.pop(name, None)
        return query.urlencode()

    def _named_sources(self) -> list[str]:
        chosen = self._chosen("source")
        return [] if set(chosen) == set(self.query.get(TICKED, "").split()) else chosen

    def _describe(self, name: str, value: str) -> str:
        field = self.fields[name]
        if isinstance(field, forms.BooleanField):
            return str(field.label)
        return f"{field.label}: {dict(getattr(field.widget, 'choices', ())).get(value, value)}"

    def _without(self, name: str, value: str) -> str:
        query = QueryDict(mutable=True)
        for key in self.query.keys() - {"page"}:
            query.setlist(key, [kept for kept in self._chosen(key) if (key, kept) != (name, value)])
        return query.urlencode()

    def _chosen(self, name: str) -> list[str]:
        return [value for value in self.query.getlist(name) if value]

    def _add(self, name: str, field: forms.Field, initial: Any = None) -> None:
        field.initial = self.query.get(name) if initial is None else initial
        self.fields[name] = field

    def _add_tick(self, name: str, label: str) -> None:
        widget = forms.CheckboxInput({"value": "1"})
        try:
            is_ticked = is_on(self.query, name)
        except ValidationError:  # the page says what is wrong
            is_ticked = False
        self._add(name, forms.BooleanField(label=label, widget=widget), is_ticked)

    def _add_choice(self, name: str, label: StrOrPromise, choices: Choices) -> None:
        chosen, options = self._chosen(name), {"": _("Any"), **dict(choices)}
        # Whatever a link asked for must survive the next press of the button.
        options |= {value: value for value in chosen if value not in options}
        widget = _SelectMultiple if len(chosen) > 1 else _Select
        field = forms.Field(label=label, widget=widget(choices=list(options.items())))
        self._add(name, field, chosen)


class ListForm(SelectionForm):
    """A selection, and what only the list can ask."""

    main = [*SelectionForm.main, "status"]

    def __init__(self, query: QueryDict) -> None:
        super().__init__(query)
        hint = _("A vessel, place, river or report number, in Bangla or English.")
        self._add("q", forms.CharField(label=_("Search"), help_text=hint, widget=forms.SearchInput))
        self._add_choice("status", _("Status"), Status.choices)
        self._add_choice("office", _("Office"), [(str(o.pk), str(o)) for o in Office.objects.all()])
        sorts = [("", _("Newest first")), ("oldest", _("Oldest first"))]
        self._add_choice("sort", _("Order"), [*sorts, ("deaths", _("Most deaths first"))])
        self._add_tick("counted", _("Only accidents that the statistics count"))
        if "left-out" in query:
            self._add_tick("left-out", _("Only accidents that the statistics leave out"))
