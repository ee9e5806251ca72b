"""Every kind of part that a report can have, and how one part points to another."""

from collections.abc import Hashable, Iterable
from functools import cache

from accidents.casework import models as case
from accidents.models import (
    PART_MODELS,
    Accident,
    Attachment,
    InvolvedVessel,
    Part,
    Person,
    Recommendation,
    Versioned,
)
from accidents.text import search_key

#: Those of the form, then those of the case file. A part comes after those that it links to.
ALL_PARTS: tuple[type[Part], ...] = (*PART_MODELS, *case.CASE_PARTS)
#: The case file's lists, by their names in JSON and as relations of the accident.
CASE_LISTS: dict[str, type[Part]] = {
    str(model._meta.get_field("accident").remote_field.related_name): model
    for model in case.CASE_PARTS
}
_IDENTITIES: dict[type[Part], tuple[str, ...]] = {
    InvolvedVessel: ("name",),
    Person: ("name",),
    Recommendation: ("text",),
    Attachment: ("sha256",),
    case.TollEntry: ("given_on", "given_at", "authority_id", *case.TOLLS, "rescued"),
    case.SituationReport: ("number", "issued_on", "issued_at", "wording"),
    case.Inquiry: ("authority_id", "appointed_on"),
    case.Extension: ("inquiry", "until"),
    case.Proceeding: ("kind", "case_number", "against"),
    case.Compensation: ("person", "authority_id", "purpose"),
    case.Answer: ("recommendation", "answered_on", "status"),
}


def part_models(accidents: Iterable[Accident]) -> tuple[type[Part], ...]:
    """The kinds of part that these accidents have, or ever had. Most have no case file."""
    return ALL_PARTS if any(accident.case_state for accident in accidents) else PART_MODELS


@cache
def links_of(model: type[Versioned]) -> dict[str, type[Part]]:
    """The fields that point to another part of the same report, such as a person's vessel."""
    return {
        field.name: linked
        for field in model._meta.fields
        if isinstance(linked := field.related_model, type) and issubclass(linked, Part)
    }


def linked(part: Versioned, name: str) -> Part | None:
    return getattr(part, name, None)  # a required link that is not set raises an AttributeError


def take_up_keys(part: Versioned) -> None:
    """Point to the rows that have just been inserted by the keys that they were given."""
    for name in links_of(type(part)):
        if row := part._state.fields_cache.get(name):
            setattr(part, name, row)


def identity(part: Part) -> Hashable:
    """What says that two rows are one thing, where their keys cannot: in a copy or a duplicate."""
    values = (getattr(part, name, None) for name in _IDENTITIES.get(type(part), ()))
    return type(part), *map(_comparable, values)


def _comparable(value: object) -> object:
    if isinstance(value, Part):
        return identity(value)
    return search_key(value) if isinstance(value, str) else value
