"""Every name that can be read, by its key.

Districts, upazilas, rivers and local names come from the database, where administrators edit
them. The thousands of unions and ghats stay in their file: no accident points to one.
"""

from collections import defaultdict
from collections.abc import Iterable
from enum import IntEnum
from functools import cache, lru_cache
from typing import Any, NamedTuple

from django.utils.text import slugify

from accidents.models import District, River, Upazila
from accidents.places.models import LocalName
from accidents.places.spelling import key_of, letters_of, sounds_of
from noupath.bundled import read_table

Rows = tuple[tuple[Any, ...], ...]


class Kind(IntEnum):
    """Of the places that share a name, people are likeliest to mean the first kind."""

    DISTRICT = 1
    UPAZILA = 2
    GHAT = 3
    MUNICIPALITY = 4
    #: Also a small town. Many a village that the gazetteer lacks has the name of one.
    UNION = 5
    RIVER = 6


class Entry(NamedTuple):
    kind: Kind
    name: str
    name_bn: str
    #: Slugs, and the upazila's place code. Each is "" where the kind has none.
    district: str = ""
    upazila: str = ""
    river: str = ""

    @property
    def is_well_known(self) -> bool:
        return self.kind <= Kind.GHAT


_KINDS = {"union": Kind.UNION, "town": Kind.UNION, "municipality": Kind.MUNICIPALITY}
_NAMES = ("name", "name_bn", "other_names")


class Gazetteer:
    def __init__(self, districts: Rows, upazilas: Rows, rivers: Rows, local_names: Rows) -> None:
        self.division_of: dict[str, str] = {slug: division for slug, division, *_ in districts}
        self.district_of: dict[str, str] = {pcode: district for pcode, district, *_ in upazilas}
        #: A district's own upazila, which people call just "Sadar".
        self.sadar_of: dict[str, str] = {
            district: pcode for pcode, district, name, *_ in upazilas if name.endswith(" Sadar")
        }
        #: The upazilas that each bundled river passes.
        self.courses: dict[str, set[str]] = defaultdict(set)
        for row in _table("river-upazilas"):
            self.courses[slugify(row["river"])].add(row["upazila_pcode"])
        self._districts_on = {
            river: {self.district_of[upazila] for upazila in course}
            for river, course in self.courses.items()
        }
        self.by_key: dict[str, list[Entry]] = {}
        self.by_letters: dict[str, list[Entry]] = {}

        named = [(Entry(Kind.DISTRICT, n, bn, slug), more) for slug, _, n, bn, more in districts]
        named += [(Entry(Kind.UPAZILA, n, bn, d, u), more) for u, d, n, bn, more in upazilas]
        named += [(Entry(Kind.RIVER, n, bn, river=slug), more) for slug, n, bn, more in rivers]
        for pcode, name, name_bn, more in local_names:
            named.append((Entry(Kind.GHAT, name, name_bn, self.district_of[pcode], pcode), more))
        for row in _table("places"):
            kind, pcode = _KINDS.get(row["kind"], Kind.GHAT), row["upazila_pcode"]
            entry = Entry(kind, row["name"], row["name_bn"], self.district_of[pcode], pcode)
            named.append((entry, row["other_spellings"]))
        self._index(named)
        #: What a misspelt word is compared with.
        self.known_keys = [
            key
            for key, entries in self.by_key.items()
            if entries[0].is_well_known or entries[0].kind == Kind.RIVER
        ]

    def _index(self, named: Iterable[tuple[Entry, str]]) -> None:
        pairs = [
            (entry, name)
            for entry, more in named
            for name in (entry.name, entry.name_bn, *more.replace("\n", ";").split(";"))
            if name
        ]
        # One pass over all the names is several times quicker than one for each.
        letters = letters_of("\n".join(name.replace("\n", " ") for _entry, name in pairs))
        keys = sounds_of(letters)
        for index, lines in [(self.by_letters, letters), (self.by_key, keys)]:
            for (entry, _name), line in zip(pairs, lines.split("\n"), strict=True):
                if line and entry not in (entries := index.setdefault(line, [])):
                    entries.append(entry)

    def passes(self, river: str, upazila: str) -> bool:
        return upazila in self.courses.get(river, ())

    def may_pass(self, river: str, district: str) -> bool:
        """The course of a river that an administrator added is not known, so it may be anywhere."""
        return district in self._districts_on.get(river, [district])


def current_gazetteer() -> Gazetteer:
    """The index is built again only after an administrator has changed a name."""
    queries = [
        District.objects.values_list("slug", "division__slug", *_NAMES),
        Upazila.objects.values_list("slug", "district__slug", *_NAMES),
        River.objects.values_list("slug", *_NAMES),
        LocalName.objects.values_list("upazila__slug", *_NAMES),
    ]
    return _built(*(tuple(query.order_by("pk")) for query in queries))


_built = lru_cache(maxsize=2)(Gazetteer)


@cache
def _table(name: str) -> list[dict[str, str]]:
    return read_table(f"gazetteer/{name}.csv")


#: The roles in words.csv that describe names. The others are those of the words around a name.
_TRAITS = ("unsure", "widespread", "everyday", "river-first", "place-first")


@cache
def cues() -> dict[str, str]:
    """The role of each word that says how the name beside it is meant."""
    rows = [row for row in _table("words") if row["role"] not in _TRAITS]
    return {letters_of(word): row["role"] for row in rows for word in row["words"].split(";")}


@cache
def names_that_are(trait: str) -> frozenset[str]:
    """Their keys."""
    (row,) = [row for row in _table("words") if row["role"] == trait]
    return frozenset(key_of(letters_of(name)) for name in row["words"].split(";"))
