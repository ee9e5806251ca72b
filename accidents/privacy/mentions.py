"""Finding a name in every report as it stands, as it ever stood, and as it was imported."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from django.db.models import Q

from accidents.importing.models import ImportedRecord
from accidents.models import Revision
from accidents.privacy.places import CAPACITIES, FREE_TEXT, accident_column
from accidents.text import clean_text

_LETTER = "[^\\W_]|[\u0980-\u09ff]"


@dataclass(frozen=True)
class Mention:
    accident_id: int
    #: As it is spelt there.
    name: str
    #: A key of `CAPACITIES` and its row, or "" and 0 for a name in free text or imported cells.
    capacity: str = ""
    row_id: int = 0


def find_mentions(name: str) -> list[Mention]:
    """Where the name stands, with every other name that the same entry has had."""
    name = clean_text(name)
    found = [mention for capacity in CAPACITIES for mention in _in_entries(capacity, name)]
    found += [Mention(pk, name) for pk in set(_in_text(name))]
    return sorted(found, key=lambda mention: mention.accident_id)


def pattern_of(texts: Iterable[str]) -> re.Pattern[str]:
    """Match any of the texts as whole words, in any case and spacing, the longest first."""
    choices = []
    for text in sorted(texts, key=len, reverse=True):
        # Bangla joins its endings to the name, as in রহিমের.
        end = "" if "\u0980" <= text[-1] <= "\u09ff" else f"(?!{_LETTER})"
        choices.append(r"[\s_-]+".join(map(re.escape, text.split())) + end)
    return re.compile(f"(?<!{_LETTER})(?:{'|'.join(choices)})", re.IGNORECASE)


def _in_entries(key: str, name: str) -> list[Mention]:
    capacity = CAPACITIES[key]
    history = capacity.model.history
    rows = history.filter(_holding(capacity.name, name)).values("id")
    states = history.filter(id__in=rows).exclude(**{capacity.name: ""}).order_by("history_id")
    names: dict[tuple[int, int], dict[str, None]] = defaultdict(dict)
    for accident_id, pk, spelt in states.values_list(
        accident_column(capacity.model), "id", capacity.name
    ):
        names[accident_id, pk][spelt] = None
    pattern = pattern_of([name])
    return [
        Mention(accident_id, spelt, key, pk)
        for (accident_id, pk), spellings in names.items()
        if any(map(pattern.search, spellings))
        for spelt in spellings
    ]


def _in_text(name: str) -> Iterator[int]:
    pattern = pattern_of([name])
    columns = [(Revision.objects.all(), "accident_id", "reason")]
    for model, fields in FREE_TEXT.items():
        columns += [(model.history.all(), accident_column(model), field) for field in fields]
    for rows, accident, field in columns:
        for pk, text in rows.filter(_holding(field, name)).values_list(accident, field):
            if pattern.search(text):
                yield pk
    # SQLite keeps JSON with its Bangla escaped, so SQL cannot search the cells.
    for pk, imported in ImportedRecord.objects.values_list("accident", "rows").iterator():
        if any(pattern.search(clean_text(cell)) for row in imported for cell in row["cells"]):
            yield pk


def _holding(field: str, name: str) -> Q:
    return Q(*((f"{field}__icontains", word) for word in name.split()))
