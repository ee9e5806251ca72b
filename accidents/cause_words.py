"""Proposing causes from what a record says, by each cause's name and everyday words.

A phrase is found if its words stand close together in one clause, in any order and with any usual
ending. Every word for "no" or "too little" counts as one word, so "no life jackets" also finds
"life jackets were insufficient". A proposal is for a person to confirm.
"""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import lru_cache

from accidents.models import Accident, Cause
from accidents.text import clean_text, search_key

_NO = "¬"
_DENIALS = frozenset(
    search_key(
        "no not never without nobody didn't wasn't weren't couldn't lack lacked lacking absence "
        "insufficient inadequate shortage "
        "না নেই নাই নয় ছিলনা ছাড়া ছাড়াই হয়নি অভাব অভাবে অপর্যাপ্ত"
    ).split()
)
_FILLERS = frozenset(
    search_key(
        "a an the of to in on at by for from was were is are had has have been did do could "
        "any its enough very ছিল ছিলেন থাকা থাকায় কোনো কোন পর্যাপ্ত"
    ).split()
)
_CLAUSE_END = re.compile(r"[,;:।!?\n]|\.(?:\s|$)|\s(?:and|but|ও|এবং|কিন্তু)\s", re.IGNORECASE)
_ENDING = re.compile(clean_text("(?:ing|ed|ure|s|e|জনিত|গুলো|টি|তে|য়|ে|র|ই)$"))
#: How many other words may stand among those of a phrase.
_MOST_BETWEEN = 2


@dataclass(frozen=True)
class Proposal:
    cause: Cause
    #: The clause of the text that suggests it.
    words: str


class CauseReader:
    """Reads the catalogue once, and then any number of texts."""

    def __init__(self, causes: Iterable[Cause] | None = None) -> None:
        self._phrases: dict[str, list[tuple[frozenset[str], Cause]]] = defaultdict(list)
        for cause in Cause.objects.all() if causes is None else causes:
            for phrase in (cause.name, cause.name_bn, *re.split("[,;\n]", cause.everyday_words)):
                if (stems := frozenset(_stems(phrase))) - {_NO}:
                    self._phrases[min(stems - {_NO})].append((stems, cause))

    def propose(self, *texts: str) -> list[Proposal]:
        """Each cause once, in the order that the texts mention them."""
        proposals: dict[str, Proposal] = {}
        for clause in _CLAUSE_END.split("\n".join(texts)):
            for cause in self._causes_in(_stems(clause)):
                proposals.setdefault(cause.code, Proposal(cause, clause.strip()))
        return list(proposals.values())

    def propose_for(self, accident: Accident) -> list[Proposal]:
        return self.propose(
            accident.cause_as_recorded, accident.type_as_recorded, accident.narrative
        )

    def _causes_in(self, stems: list[str]) -> Iterator[Cause]:
        found = [
            (places, cause)
            for at, stem in enumerate(stems)
            for phrase, cause in self._phrases.get(stem, [])
            if (places := _places(phrase, stems, at))
        ]
        # A "no" that is part of one phrase does not deny the next: "no lights in fog".
        used = {at for places, _cause in found for at in places}
        for places, cause in sorted(found, key=lambda pair: min(pair[0])):
            if any(places < others for others, _cause in found):
                continue
            # English denies before the words, and Bangla after them.
            beside = min(places) - 1 if stems[max(places)].isascii() else max(places) + 1
            if beside in used or not 0 <= beside < len(stems) or stems[beside] != _NO:
                yield cause


def _places(phrase: frozenset[str], stems: list[str], at: int) -> frozenset[int]:
    """Where the phrase's words stand around the one at `at`. Empty if they are not all near."""
    reach = len(phrase) - 1 + _MOST_BETWEEN
    near = sorted(
        range(max(at - reach, 0), min(at + reach + 1, len(stems))), key=lambda i: -abs(i - at)
    )
    nearest = {stems[i]: i for i in near if stems[i] in phrase}
    if len(nearest) < len(phrase) or max(nearest.values()) - min(nearest.values()) > reach:
        return frozenset()
    return frozenset(nearest.values())


def _stems(text: str) -> list[str]:
    return [_stem(word) for word in search_key(text).split() if word not in _FILLERS]


@lru_cache(maxsize=4096)
def _stem(word: str) -> str:
    if word in _DENIALS:
        return _NO
    shortest = 3 if word.isascii() else 2
    while len(shorter := _ENDING.sub("", word)) >= shortest and shorter != word:
        word = shorter
    return word
