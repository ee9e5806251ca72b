"""Finding a name in every report as it stands, as it ever stood, and as it was imported."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

from accidents.importing.models import Import
from accidents.privacy.details import WORD, Details, squeezed
from accidents.privacy.tables import Capacity, Table, capacities, tables
from accidents.privacy.uploads import uploads_holding
from accidents.text import clean_text


@dataclass(frozen=True)
class Mention:
    #: 0 where the name stands outside the reports.
    accident_id: int
    #: As it is spelt there.
    name: str
    #: A key of `capacities()` and its row, or "" and 0 for a name in any other text.
    capacity: str = ""
    row_id: int = 0
    #: Outside the reports, the label of the model that holds the name.
    model: str = ""


def find_mentions(name: str) -> list[Mention]:
    """Where the name stands, with every other name that the same entry has had."""
    name = clean_text(name)
    details, words = Details.of({squeezed(name)}), WORD.findall(name)
    found = [
        mention
        for key, capacity in capacities().items()
        for mention in _in_entries(key, capacity, details, words)
    ]
    in_text = {mention for table in tables() for mention in _in_text(table, name, details, words)}
    if any(uploads_holding(details)):
        in_text.add(Mention(0, name, model=Import._meta.label))
    found += sorted(in_text, key=lambda mention: mention.model)
    return sorted(found, key=lambda mention: (not mention.accident_id, mention.accident_id))


def _in_entries(key: str, capacity: Capacity, details: Details, words: list[str]) -> list[Mention]:
    field = capacity.name.name
    names: dict[tuple[int, int], dict[str, None]] = defaultdict(dict)
    for table in reversed(capacity.tables):
        rows = table.rows().filter(Table(table.model, (capacity.name,)).may_hold(words))
        states = table.rows().filter(id__in=rows.values("id"))
        for accident_id, pk, spelt in states.values_list(str(table.accident_column), "id", field):
            if squeezed(spelt):
                names[accident_id, pk][spelt] = None
    return [
        Mention(accident_id, spelt, key, pk)
        for (accident_id, pk), spellings in names.items()
        if details.are_in(list(spellings))
        for spelt in sorted(spellings, key=lambda spelt: not details.are_in(spelt))
    ]


def _in_text(table: Table, name: str, details: Details, words: list[str]) -> Iterator[Mention]:
    entries = {it.name.name for it in capacities().values() if it.model is table.subject}
    fields = [field.name for field in table.fields if field.name not in entries]
    rows = table.rows().filter(table.may_hold(words))
    for pk, *values in rows.values_list(table.accident_column or "pk", *fields).iterator():
        if details.are_in(values):
            is_in_report = table.accident_column and pk
            yield (
                Mention(pk, name)
                if is_in_report
                else Mention(0, name, model=table.subject._meta.label)
            )
