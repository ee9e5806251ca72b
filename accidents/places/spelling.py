"""One key for the usual spellings of a name, in either script."""

import re
import unicodedata
from collections.abc import Iterator
from functools import lru_cache

from accidents.text import ascii_digits

_UNSEEN = re.compile("[\u200b-\u200d\ufeff'’`]")
_WORD_OR_MARK = re.compile(r"[0-9]+(?:\.[0-9]+)?|(?:[^\W\d_]|[\u0980-\u09e3])+|[-–—−/→>,;()।\n]")
_NOT_LETTERS = re.compile(r"[^\w\n\u0980-\u09e3]+")

# Bangla has one vowel that is romanised as "a" or "o", and aspiration is written at will.
_SOUNDS = [
    (re.compile(pattern, re.MULTILINE), sound)
    for pattern, sound in [
        (r"g[aou]n[jgz]e?$", "ganj"),
        (r"c(?!h)|ksh?|x|q", "k"),
        (r"ph", "f"),
        (r"oo", "u"),
        (r"(?<=[bcdgjkstvz])h*w?", ""),
        ("\u09af(?!\u09bc)(?<!\u09cd\u09af)", "জ"),  # য sounds as জ, except in য় and ্য
        ("ঙ্গ|ঙ", "ং"),
    ]
]
_LETTERS = str.maketrans("oeyzvwীূঈঊণশষৎ", "aiijbuিুইউনসসত", "ঁ")
_DOUBLED = re.compile(r"([a-z])\1+")

_GENITIVE = ("য়ের", "ের", "র", "স্থ", "ধীন", "স্থিত")
_LOCATIVE = ("য়ে", "তে", "ে", "য়")
#: As in ঢাকাগামী, "bound for Dhaka".
BOUND = "গামী"
_ENDINGS = tuple(unicodedata.normalize("NFC", e) for e in (*_GENITIVE, *_LOCATIVE, BOUND))


def _tidy(text: str) -> str:
    return ascii_digits(unicodedata.normalize("NFC", _UNSEEN.sub("", text))).casefold()


def words_of(text: str) -> list[str]:
    """The words and numbers, and the marks that join or part them."""
    return _WORD_OR_MARK.findall(_tidy(text))


def letters_of(name: str) -> str:
    """The name without case, spaces or marks. Several names may be given, one a line."""
    return _NOT_LETTERS.sub("", _tidy(name))


def sounds_of(letters: str) -> str:
    """Makes "monpura" equal "manpura", and "narayangonj" equal "naraianganj"."""
    for pattern, sound in _SOUNDS:
        letters = pattern.sub(sound, letters)
    return _DOUBLED.sub(r"\1", letters.translate(_LETTERS))


key_of = lru_cache(maxsize=50_000)(sounds_of)


def stems_of(letters: str) -> Iterator[tuple[str, str]]:
    """The word itself, then the word without each Bangla case ending that it may have."""
    yield letters, ""
    if letters.endswith(_ENDINGS):
        for ending in _ENDINGS:
            if letters.endswith(ending) and len(letters) > len(ending) + 1:
                yield letters.removesuffix(ending), ending


def is_genitive(ending: str) -> bool:
    return ending in _ENDINGS[: len(_GENITIVE)]
