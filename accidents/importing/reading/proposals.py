"""What a wording that is on no list probably means. It is used only if a person agrees."""

import re
from collections.abc import Iterator

from accidents.choices import AccidentType, TypeDetail
from accidents.importing.reading.vocabulary import (
    HAPPENING,
    OTHER_VESSEL_IS,
    Vocabularies,
    Vocabulary,
    wording_key,
)
from accidents.text import search_key

LONGEST_NAME, MOST_WORDS = 5, 60
BANGLA_ENDING = re.compile("(?:ের|য়|তে|ে|র)$")
DENIAL = re.compile(r"\b(?:no|not|near miss|nearly|avoided|without)\b")
#: In English the other vessel follows one of these. In Bangla it comes before one.
OTHER_PARTY = re.compile(r"\b(?:with|by|hit|struck|rammed) (.+)|(.+) (?:সাথে|সঙ্গে|ধাক্কা)")


def propose(text: str, vocabulary: Vocabulary, lists: Vocabularies) -> list[str]:
    """For "Hit by cargo vessel in fog": a collision of vessels, the fog and the cargo vessel."""
    words = search_key(text)
    keys = []
    if vocabulary.name == HAPPENING:
        if DENIAL.search(words):
            return []
        keys = [key for key in _named_in(words, vocabulary) if key != AccidentType.OTHER]
        keys.sort(key=lambda key: key not in AccidentType.values)
    if AccidentType.COLLISION in keys and (party := OTHER_PARTY.search(words)):
        others = list(_named_in(party[1] or party[2], lists.vessel_types))
        if others:
            keys += [TypeDetail.VESSELS.value, OTHER_VESSEL_IS + others[0 if party[1] else -1]]
    return list(dict.fromkeys(keys)) or list(filter(None, [vocabulary.nearest(text)]))


def _named_in(text: str, vocabulary: Vocabulary) -> Iterator[str]:
    """From left to right, taking the longest name at each word."""
    words = text.split()[:MOST_WORDS]
    while words:
        for length in range(min(LONGEST_NAME, len(words)), 0, -1):
            if key := _key_of(" ".join(words[:length]), vocabulary):
                yield key
                break
        del words[:length]


def _key_of(phrase: str, vocabulary: Vocabulary) -> str:
    for name in (wording_key(phrase), wording_key(BANGLA_ENDING.sub("", phrase))):
        key = vocabulary.keys.get(name) or vocabulary.hints.get(name, "")
        # A cause's code, such as IF, is often an ordinary word too.
        is_code = name.upper() in getattr(vocabulary.values.get(key), "all_codes", ())
        if key in vocabulary.values and not is_code:
            return key
    return ""
