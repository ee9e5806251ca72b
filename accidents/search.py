"""Finding a name whichever script, and whichever of its Latin spellings, it was written in.

Beside its words, a record's search text holds a rough key of how each one sounds, so that
"Shitalakkhya", "Sitalakhya" and "শীতলক্ষ্যা" meet. It transliterates; it does not translate.
"""

import re
from collections.abc import Iterable
from functools import lru_cache
from typing import Any

from django.db.models import F, Q
from django.db.models.lookups import Contains

from accidents.text import search_key

MAX_WORDS = 12
#: People type these around a name, but a register seldom holds them in the same way.
_TITLES = frozenset({"mv", "ml", "mt", "ot", "এমভি", "এমএল", "এমটি", "ওটি", "river", "নদী"})
_WORD = re.compile(r"[0-9]+|[^0-9\s]+")

_HASANTA, _NUKTA, _CHANDRABINDU = "\u09cd", "\u09bc", "\u0981"
_BANGLA_SOUNDS = {
    **{"কখ": "k", "গঘ": "g", "ঙং": "ng", "চছ": "ch", "জঝয": "j", "ঞণন": "n", "টঠতথৎ": "t"},
    **{"ডঢদধ": "d", "প": "p", "ফ": "f", "বভ": "b", "ম": "m", "র": "r", "ল": "l", "শষস": "s"},
    **{"হ": "h", "অআাওো": "a", "ইঈিীএে": "i", "উঊুূ": "u", "ঐৈ": "ai", "ঔৌ": "au", "ঋৃ": "ri"},
}
_TO_LATIN = str.maketrans(
    {letter: sound for letters, sound in _BANGLA_SOUNDS.items() for letter in letters}
)
_BANGLA_RULES = [
    (f"[ডঢ]{_NUKTA}", "র"),
    (f"য{_NUKTA}", "y"),
    # The vowel that a bare consonant carries, which keeps two like consonants apart.
    ("([ক-হ])(?=[ক-হ])", r"\1a"),
    # Joined to another consonant, these two are glides: শ্ব in Dhaleshwari, ক্ষ্য in Shitalakkhya.
    (f"(?<![মবর]){_HASANTA}ব|(?<!র){_HASANTA}য", ""),
]
_LATIN_RULES = [
    *(("[^a-z]", ""), ("(?<=or)e$", "")),  # the silent e of Jashore and Natore
    *(("c(?=[eiy])", "s"), ("c(?!h)|q|x", "k"), ("ph", "f"), ("(?<=.)h", "")),
    *(("z", "j"), ("v", "b"), ("k+s", "k"), ("oo", "u"), ("(?<=[^aeiou])y(?![aeiou])", "i")),
    *(("[wy]", ""), ("o", "a"), ("e", "i"), (r"(.)\1+", r"\1")),
]
#: With fewer consonants than this, too many names would share a key, so vowels count too.
_ENOUGH_CONSONANTS = 4


class _Holds(Contains):
    """SQLite's LIKE would fold case again, which in a build with ICU takes ten times as long."""

    def as_sqlite(self, compiler: Any, connection: Any) -> tuple[str, list[Any]]:
        text, parameters = self.process_lhs(compiler, connection)
        return f"{text} GLOB %s", [*parameters, f"*{self.rhs}*"]  # no key or mark holds * ? or [


def index_text(texts: Iterable[str]) -> str:
    """What to store as a record's `search_text`."""
    plain = search_key(" ".join(texts))
    marks = dict.fromkeys(mark for word in _WORD.findall(plain) for mark in _marks(word))
    return f"{plain} {''.join(marks)}".strip()


def matching(query: str) -> Q:
    """Every word must be there: as part of a word, as a whole number, or by its sound."""
    words = _WORD.findall(search_key(query))[:MAX_WORDS]
    if query.strip() and not words:
        return Q(pk__in=[])
    condition = Q()
    for word in [word for word in words if word not in _TITLES] or words:
        forms = _marks(word) if _is_number(word) else (word, *_marks(word))
        condition &= Q(*(_Holds(F("search_text"), form) for form in forms), _connector=Q.OR)
    return condition


def sound_keys(word: str) -> set[str]:
    """Two keys where Latin spellings may or may not write a nasal vowel's n, as in Chandpur."""
    spellings = {word.replace(_CHANDRABINDU, nasal) for nasal in ("", "n")}
    return {key for spelling in spellings if len(key := _sound_key(spelling)) > 1}


@lru_cache(maxsize=20_000)
def spoken_words(name: str) -> tuple[str, ...]:
    """A name's words in a rough Latin spelling that both scripts share, without its title."""
    words = [word for word in _WORD.findall(search_key(name)) if word not in _TITLES]
    spelt = (word.lstrip("0") if _is_number(word) else _latin(word) for word in words)
    return tuple(filter(None, spelt))


def _latin(word: str) -> str:
    return _rewrite(_rewrite(word, _BANGLA_RULES).translate(_TO_LATIN), _LATIN_RULES)


def _sound_key(word: str) -> str:
    latin = _latin(word)
    consonants = re.sub("[aiu]", "", latin)
    if len(consonants) >= _ENOUGH_CONSONANTS:
        return consonants
    return re.sub("(?<=.)a(?=.)", "", latin)  # Bangla leaves most of these unwritten


def _rewrite(word: str, rules: list[tuple[str, str]]) -> str:
    for pattern, replacement in rules:
        word = re.sub(pattern, replacement, word)
    return word


@lru_cache(maxsize=20_000)
def _marks(word: str) -> tuple[str, ...]:
    # No typed word holds these signs, or a digit beside a letter, so none can match inside a mark
    # by chance. Signs between the letters would leave PostgreSQL no trigrams to index.
    if _is_number(word):
        return (f"#{word.lstrip('0')}/",)
    return tuple(f"~{'0'.join(key)}/" for key in sorted(sound_keys(word)))


def _is_number(word: str) -> bool:
    return word.isascii() and word.isdigit()
