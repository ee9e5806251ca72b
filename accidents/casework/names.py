"""Finding a person or an owner by name, in either script and by sound.

Names are compared as they are read. An index would be one more copy for an erasure to miss.
"""

import re
from collections import Counter
from functools import lru_cache

from django.db.models import Q, QuerySet

from accidents.choices import Status
from accidents.models import Accident, InvolvedVessel, Person
from accidents.search import spoken_words
from accidents.text import search_key

MOST_FOUND = 100
#: The likeness of two whole names that differ only in their inner vowels.
SOUNDS_ALIKE = 0.9
#: One list has these before a name, and the next leaves them out.
_TITLES = frozenset(
    search_key(
        "md mohd mohammad mohammed muhammad mst most mosammat mr mrs ms dr haji alhaj late sri "
        "messrs ltd limited মো মোঃ মোহাম্মদ মুহাম্মদ মোসা মোসাঃ মোছাঃ মোসাম্মৎ জনাব হাজী আলহাজ্ব "
        "মৃত শ্রী মেসার্স লিঃ লিমিটেড"
    ).split()
)


def find_people(query: str) -> list[Person]:
    """The closest first, and among those the latest. One more than `MOST_FOUND` at most."""
    number = search_key(query)
    listed = Person.objects.exclude(accident__status=Status.WITHDRAWN).exclude(
        name="", body_number=""
    )
    scores = {
        pk: score
        for pk, name, body in listed.values_list("pk", "name", "body_number").iterator()
        if (score := 2.0 if body and search_key(body) == number else likeness(query, name))
    }
    best = sorted(scores, key=lambda pk: (-scores[pk], -pk))[: 2 * MOST_FOUND]
    rows = Person.objects.select_related("accident__source", "accident__office").in_bulk(best)
    kept = {(row.accident_id, spoken_words(row.name)) for row in rows.values()}
    found = [rows[pk] for pk in best]
    # A merge copies a person to the kept record, where their fate is then kept up to date.
    return [p for p in found if (p.accident.merged_into_id, spoken_words(p.name)) not in kept][
        : MOST_FOUND + 1
    ]


def vessels_of_owner(name: str, accidents: QuerySet[Accident]) -> list[InvolvedVessel]:
    """Each time that a vessel of an owner with this name was in one of the accidents."""
    owned = InvolvedVessel.objects.filter(~Q(owner_name=""), accident__in=accidents.values("pk"))
    owners = owned.order_by().values_list("owner_name", flat=True).distinct()
    spellings = [owner for owner in owners if likeness(name, owner) >= SOUNDS_ALIKE]
    found = owned.filter(owner_name__in=spellings).select_related("accident__source")
    return list(found.order_by("-accident__date_key", "-pk"))


def sound_of(name: str) -> str:
    """The same for whole names that sound alike, whatever their script and their titles."""
    return _outline("".join(_words(name)))


def likeness(one: str, other: str) -> float:
    """1 for the same sounds, less for other vowels or for only a part of the name, and else 0."""
    fewer, more = sorted((_words(one), _words(other)), key=len)
    if not fewer:
        return 0
    if sound_of(one) == sound_of(other):  # Abdur Rahman is Abdurrahman
        return 1 if fewer == more else SOUNDS_ALIKE
    if Counter(map(_outline, fewer)) - Counter(map(_outline, more)):
        return 0
    return SOUNDS_ALIKE * len(fewer) / len(more)


@lru_cache(maxsize=20_000)
def _words(name: str) -> tuple[str, ...]:
    every = search_key(name).split()
    words = [word for word in every if word not in _TITLES] or every
    return tuple(sound for word in words for sound in spoken_words(word))


@lru_cache(maxsize=20_000)
def _outline(sounds: str) -> str:
    """Without the inner vowels, which every clerk spells differently. Rahima is still not Rahim."""
    return re.sub(r"(\D)\1+", r"\1", re.sub("(?<=.)[aiu](?=.)", "", sounds))
