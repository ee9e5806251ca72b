"""The lists that a file's wording is looked up in. Only an exact name ever counts as a match."""

import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from django.conf import settings
from django.utils import translation
from django.utils.translation import gettext as _
from django_stubs_ext import StrOrPromise
from rapidfuzz import fuzz, process

from accidents.choices import AccidentType, TypeDetail
from accidents.exporting.schema import Field, column_name, list_entries
from accidents.importing.mapping import Mapping
from accidents.importing.problems import Problem
from accidents.models import Cause, InvolvedVessel, VesselType
from accidents.parsing import bijoy_to_unicode
from accidents.text import search_key
from noupath.bundled import read_table

#: The one list of types and causes together, since old registers mix the two in one column.
HAPPENING = "happening"
#: Before a key in that list: the other vessel's type, and a cause that has a type's key as code.
OTHER_VESSEL_IS, CAUSE_IS = "vessel:", "cause:"
NEAR_ENOUGH = 78
NOISE = re.compile(r" (?:district|zill?a|জেলা)$")
#: Letters that sound alike, which writers of Bangla use for each other.
SAME_SOUNDS = str.maketrans("ীূণ", "িুন")
# Not the slash or "or": "fire/explosion" does not say that both happened.
JOINS = re.compile(r" *[;,&+] *(?:and |then )*| (?:and then|and|then|due to|ও|এবং) ", re.IGNORECASE)


def wording_key(text: str) -> str:
    key = NOISE.sub("", search_key(text.replace("_", " "))).replace(" ", "")
    return (key if key.isascii() else key.translate(SAME_SOUNDS).replace("ঙ্গ", "ঙ")) or text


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
    #: By `wording_key`: the key that a name stands for, or "" if two entries have that name.
    keys: dict[str, str] = field(default_factory=dict)
    #: The same for words that only suggest an entry.
    hints: dict[str, str] = field(default_factory=dict)
    mapped: dict[str, list[str]] = field(default_factory=dict)

    def add(self, key: str, value: object, label: object) -> None:
        self.values[key], self.labels[key] = value, str(label)

    def add_names(self, names: Iterable[tuple[str, str]]) -> None:
        """Pairs of a name and its key. A name that an earlier call gave is not taken over."""
        pairs = {(wording_key(name), key) for name, key in names if name and key in self.values}
        claims = Counter(name for name, _key in pairs)
        for name, key in sorted(pairs):
            self.keys.setdefault(name, key if claims[name] == 1 else "")

    def find(self, text: str) -> list[str] | None:
        """The keys that the text names, or None if any part of it is not known."""
        found = self._find(text)
        # Too few words to tell Bijoy from English, unless they convert to a name on the list.
        return self._find(bijoy_to_unicode(text)) if found is None and len(text) > 2 else found

    def nearest(self, text: str) -> str:
        """The key of a similar name, to propose to a person."""
        names = [name for name in self.keys if len(name) > 3]
        key = wording_key(text)
        near = process.extractOne(key, names, scorer=fuzz.ratio, score_cutoff=NEAR_ENOUGH)
        within = max((name for name in names if name in key), key=len, default="")
        return self.keys.get(near[0] if near else within, "")

    def _find(self, text: str) -> list[str] | None:
        name = wording_key(text)
        if name in self.mapped:
            return self.mapped[name]
        if key := text if text in self.values else self.keys.get(name):
            return [key]
        if self.name != HAPPENING or len(pieces := JOINS.split(text)) < 2:
            return None
        found = [self._find(piece) for piece in pieces if piece]
        return None if None in found else [key for keys in found for key in keys or []] or None


class Vocabularies:
    """Each list is loaded when a column first needs it."""

    def __init__(self, mapping: Mapping, warnings: list[Problem]) -> None:
        self._mapping, self._warnings = mapping, warnings
        self._loaded: dict[str, Vocabulary] = {}
        self._wordings = read_table("mappings/wordings.csv")

    def of_field(self, model_field: Field) -> Vocabulary:
        if model_field.name not in self._loaded:
            vocabulary = Vocabulary(model_field.name, str(model_field.verbose_name))
            _add_choices(vocabulary, model_field.flatchoices)
            if model_field.is_relation:
                _add_entries(vocabulary, list_entries(model_field))
            self._finish(
                vocabulary, column_name(model_field, model_field.model is InvolvedVessel and 1)
            )
        return self._loaded[model_field.name]

    @property
    def vessel_types(self) -> Vocabulary:
        return self.of_field(InvolvedVessel._meta.get_field("vessel_type"))

    @cached_property
    def causes(self) -> dict[str, Cause]:
        return {cause.code: cause for cause in Cause.objects.all()}

    @cached_property
    def happenings(self) -> Vocabulary:
        vocabulary = Vocabulary(HAPPENING, _("type or cause"))
        _add_choices(vocabulary, [*AccidentType.choices, *TypeDetail.choices])
        # What old registers call a type stays one, whatever causes an administrator adds.
        vocabulary.add_names(self._bundled(HAPPENING))
        taken = set(vocabulary.values)
        _add_entries(vocabulary, {CAUSE_IS * (c in taken) + c: e for c, e in self.causes.items()})
        for kind in VesselType.objects.all():
            label = _("Other vessel: %(type)s") % {"type": kind}
            vocabulary.add(OTHER_VESSEL_IS + kind.slug, kind, label)
        vocabulary.hints = {wording_key(word): key for word, key in self._bundled("hint")}
        self._finish(vocabulary, "type", "reason", "causes", "followed_by")
        return vocabulary

    def _bundled(self, name: str) -> list[tuple[str, str]]:
        rows = [row for row in self._wordings if row["list"] == name]
        return [(wording, row["key"]) for row in rows for wording in row["wordings"].split(";")]

    def _finish(self, vocabulary: Vocabulary, *other_names: str) -> None:
        vocabulary.add_names(self._bundled(vocabulary.name))
        for name in dict.fromkeys([*other_names, vocabulary.name]):
            for wording, keys in self._mapping.values.get(name, {}).items():
                self._map(vocabulary, wording, [k.strip() for k in keys.split(";") if k.strip()])
        self._loaded[vocabulary.name] = vocabulary

    def _map(self, vocabulary: Vocabulary, wording: str, keys: list[str]) -> None:
        """An administrator may have deleted an entry since the mapping was made."""
        if unknown := [key for key in keys if key not in vocabulary.values]:
            message = _(
                "The mapping gives “%(key)s” for “%(wording)s”, but the list “%(list)s” has no "
                "such entry. Map the wording again."
            )
            details = {"key": unknown[0], "wording": wording, "list": vocabulary.label}
            self._warnings.append(Problem(message % details))
        else:
            vocabulary.mapped[wording_key(wording)] = keys


def _add_choices(vocabulary: Vocabulary, choices: Iterable[tuple[Any, Any]]) -> None:
    names = []
    for value, label in choices:
        vocabulary.add(str(value), value, label)
        names += [(name, str(value)) for name in [str(value), *in_each_language(label)]]
    vocabulary.add_names(names)


def _add_entries(vocabulary: Vocabulary, entries: dict[str, Any]) -> None:
    for key, entry in entries.items():
        vocabulary.add(key, entry, getattr(entry, "full_name", entry))
    vocabulary.add_names((key, key) for key in entries)
    vocabulary.add_names((n, key) for key, e in entries.items() for n in (e.name, e.name_bn))
    vocabulary.add_names(
        (name, key)
        for key, entry in entries.items()
        for name in [*getattr(entry, "all_names", []), *getattr(entry, "all_codes", [])]
    )
