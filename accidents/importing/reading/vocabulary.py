"""The lists that a file's wording is looked up in. Only an exact name ever counts as a match."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

from django.conf import settings
from django.core.exceptions import ValidationError
from django.utils import translation
from django.utils.translation import gettext as _
from django_stubs_ext import StrOrPromise
from rapidfuzz import fuzz, process

from accidents.choices import AccidentType, TypeDetail
from accidents.exporting.schema import Field, list_entries
from accidents.importing.mapping import Mapping
from accidents.models import Cause
from accidents.parsing import bijoy_to_unicode
from accidents.text import search_key
from noupath.bundled import read_table

#: The one list of types and causes together, since old registers mix the two in one column.
HAPPENING = "happening"
NEAR_ENOUGH = 78
NOISE = re.compile(r" (?:district|zill?a|জেলা)$")
# Not the slash or "or": "fire/explosion" does not say that both happened.
JOINS = re.compile(r" *[;,&+] *(?:and |then )*| (?:and then|and|then|due to|ও|এবং) ", re.IGNORECASE)


def wording_key(text: str) -> str:
    return NOISE.sub("", search_key(text.replace("_", " "))).replace(" ", "")


def in_each_language(label: StrOrPromise) -> list[str]:
    names = []
    for language, _name in settings.LANGUAGES:
        with translation.override(language):
            names.append(str(label))
    return names


@dataclass
class Vocabulary:
    name: str
    label: str
    #: By key: what to store, and what to show.
    values: dict[str, Any] = field(default_factory=dict)
    labels: dict[str, str] = field(default_factory=dict)
    _keys: dict[str, str] = field(default_factory=dict)
    _mapped: dict[str, list[str]] = field(default_factory=dict)

    def add(self, key: str, value: object, label: object, names: Iterable[str]) -> None:
        self.values[key], self.labels[key] = value, str(label)
        for name in filter(None, [key, *names]):
            self._keys.setdefault(wording_key(name), key)

    def add_wordings(self, key: str, wordings: Iterable[str]) -> None:
        if key in self.values:  # an administrator may have deleted the entry
            self.add(key, self.values[key], self.labels[key], wordings)

    def map(self, wording: str, keys: str) -> None:
        chosen = [key.strip() for key in keys.split(";") if key.strip()]
        if unknown := [key for key in chosen if key not in self.values]:
            message = _(
                "The mapping gives “%(key)s” for “%(wording)s”, but %(list)s has no such key."
            )
            raise ValidationError(
                message % {"key": unknown[0], "wording": wording, "list": self.name}
            )
        self._mapped[wording_key(wording)] = chosen

    def find(self, text: str) -> list[str] | None:
        """The keys that the text names, or None if any part of it is not known."""
        return self._find(text) if self._find(text) is not None else self._find_bijoy(text)

    def nearest(self, text: str) -> str:
        """The key of a similar name, to propose to a person."""
        names = [name for name in self._keys if len(name) > 3]
        key = wording_key(text)
        near = process.extractOne(key, names, scorer=fuzz.ratio, score_cutoff=NEAR_ENOUGH)
        within = max((name for name in names if name in key), key=len, default="")
        return self._keys.get(near[0] if near else within, "")

    def _find(self, text: str) -> list[str] | None:
        key = wording_key(text)
        if key in self._mapped:
            return self._mapped[key]
        if key in self._keys:
            return [self._keys[key]]
        if self.name != HAPPENING or len(pieces := JOINS.split(text)) < 2:
            return None
        found = [self._find(piece) for piece in pieces if piece]
        return None if None in found else [key for keys in found for key in keys or []] or None

    def _find_bijoy(self, text: str) -> list[str] | None:
        # Too few words to tell Bijoy from English, unless they convert to a name on the list.
        return self._find(bijoy_to_unicode(text)) if len(text) > 2 else None


class Vocabularies:
    """Each list is loaded when a column first needs it."""

    def __init__(self, mapping: Mapping) -> None:
        self._mapping = mapping
        self._loaded: dict[str, Vocabulary] = {}
        self._wordings = read_table("mappings/wordings.csv")

    def of_field(self, model_field: Field) -> Vocabulary:
        if model_field.name not in self._loaded:
            vocabulary = Vocabulary(model_field.name, str(model_field.verbose_name))
            _add_choices(vocabulary, model_field.flatchoices)
            if model_field.is_relation:
                _add_entries(vocabulary, list_entries(model_field))
            self._finish(vocabulary)
        return self._loaded[model_field.name]

    @property
    def happenings(self) -> Vocabulary:
        if HAPPENING not in self._loaded:
            vocabulary = Vocabulary(HAPPENING, _("type or cause"))
            _add_choices(vocabulary, [*AccidentType.choices, *TypeDetail.choices])
            _add_entries(vocabulary, {cause.code: cause for cause in Cause.objects.all()})
            self._finish(vocabulary)
        return self._loaded[HAPPENING]

    def _finish(self, vocabulary: Vocabulary) -> None:
        for row in self._wordings:
            if row["list"] == vocabulary.name:
                vocabulary.add_wordings(row["key"], row["wordings"].split(";"))
        for wording, keys in self._mapping.values.get(vocabulary.name, {}).items():
            vocabulary.map(wording, keys)
        self._loaded[vocabulary.name] = vocabulary


def _add_choices(vocabulary: Vocabulary, choices: Iterable[tuple[Any, Any]]) -> None:
    for value, label in choices:
        vocabulary.add(str(value), value, label, in_each_language(label))


def _add_entries(vocabulary: Vocabulary, entries: dict[str, Any]) -> None:
    for key, entry in entries.items():
        others = [*getattr(entry, "all_names", []), *getattr(entry, "all_codes", [])]
        vocabulary.add(key, entry, entry, [entry.name, entry.name_bn, *others])
