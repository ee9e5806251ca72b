"""Cutting a text into names, the words that qualify them, and the rest."""

import re
from dataclasses import dataclass
from functools import cache, lru_cache
from itertools import groupby

from rapidfuzz import process
from rapidfuzz.distance import OSA

from accidents.places.gazetteer import Entry, Gazetteer, cues
from accidents.places.spelling import key_of, stems_of, words_of

_MOST_WORDS = 4
#: Shorter keys are too easily made by chance: from two words joined, or by one slip.
_LONG_ENOUGH = 6
_UNMISTAKABLE = 10
_COMMAS = frozenset(",;()।\n")
_MARKS = dict.fromkeys("-–—−/→>", "dash") | dict.fromkeys(_COMMAS, "comma")
#: No name begins with a word of these roles, though "Char" and "Sadar" begin many.
_NEVER_FIRST = {"near", "river", "upazila", "district", "filler"}
_GLUED_GHAT = re.compile("(?<=...)(?:(?:launch|ferry)?ghat|(?:লঞ্চ|ফেরি)?ঘাট)$")
_VOWELS = re.compile("[aiu\u09be-\u09cc]")


@dataclass(frozen=True, slots=True)
class Token:
    #: Without the case ending.
    letters: str
    #: A role from words.csv, or "dash", "comma", "number", "name" or "unknown".
    role: str
    entries: tuple[Entry, ...] = ()
    key: str = ""
    ending: str = ""
    #: A name one slip away from the word. `is_slight` if the slip is in a vowel.
    is_misspelt: bool = False
    is_slight: bool = False

    @property
    def is_unmistakable(self) -> bool:
        """One vowel parts Ghosherhat from Gosairhat, so a misspelt name must also be long."""
        return not self.is_misspelt or (self.is_slight and len(self.key) >= _UNMISTAKABLE)


def tokens_of(text: str, gazetteer: Gazetteer) -> list[Token]:
    tokens: list[Token] = []
    for _is_comma, words in groupby(words_of(text), _COMMAS.__contains__):
        tokens += _clause(tuple(words), gazetteer)
    return tokens


@lru_cache(maxsize=20_000)
def _clause(words: tuple[str, ...], gazetteer: Gazetteer) -> list[Token]:
    tokens, start = [], 0
    while start < len(words):
        token, length = _longest(words[start : start + _MOST_WORDS], gazetteer)
        tokens.append(token)
        start += length
    return tokens


def _longest(words: tuple[str, ...], gazetteer: Gazetteer) -> tuple[Token, int]:
    first = words[0]
    if first in _MARKS:
        return Token(first, _MARKS[first]), 1
    if first[0].isdigit():
        return Token(first, "number"), 1
    for length in range(len(words), 1, -1):
        some = words[:length]
        if some[-1] not in _MARKS:
            # A hyphen may stand inside a name. Any other mark stays, and spoils the match.
            letters = "".join(some).replace("-", "")
            if cues().get(first) in _NEVER_FIRST and not letters.startswith(_phrases_from(first)):
                continue
            token = _listed(letters, gazetteer)
            if token and (token.role != "name" or _is_no_accident(token, gazetteer)):
                return token, length
    return _listed(first, gazetteer) or _unlisted(first, gazetteer), 1


@cache
def _phrases_from(word: str) -> tuple[str, ...]:
    return tuple(cue for cue in cues() if cue.startswith(word) and cue != word)


def _is_no_accident(token: Token, gazetteer: Gazetteer) -> bool:
    is_spelt_so = token.letters in gazetteer.by_letters
    return len(token.letters if is_spelt_so else token.key) >= _LONG_ENOUGH


@lru_cache(maxsize=50_000)
def _listed(letters: str, gazetteer: Gazetteer) -> Token | None:
    for stem, ending in stems_of(letters):
        key = key_of(stem)
        entries = tuple(gazetteer.by_key.get(key, ()))
        if entries or stem in cues():
            return Token(stem, cues().get(stem, "name"), entries, key, ending)
    return None


@lru_cache(maxsize=20_000)
def _unlisted(letters: str, gazetteer: Gazetteer) -> Token:
    stems = list(stems_of(letters))
    for stem, ending in stems:
        name = _GLUED_GHAT.sub("", stem)
        if entries := tuple(e for e in gazetteer.by_key.get(key_of(name), ()) if e.is_well_known):
            return Token(name, "name", entries, key_of(name), ending)
    for stem, ending in stems:
        if len(key := key_of(stem)) < _LONG_ENOUGH:
            continue
        near = process.extract(key, gazetteer.known_keys, scorer=OSA.distance, score_cutoff=1)
        if near:
            entries = tuple({e: None for found, *_ in near for e in gazetteer.by_key[found]})
            is_slight = all(_VOWELS.sub("", found) == _VOWELS.sub("", key) for found, *_ in near)
            return Token(stem, "name", entries, near[0][0], ending, True, is_slight)
    return Token(letters, "unknown")
