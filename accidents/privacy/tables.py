"""Where a person's details can be stored. It all follows from the fields' privacy classes."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from typing import Any

from django.db import models
from django.db.models import Q, QuerySet

from accidents.models import Accident
from noupath.privacy import Detail, Field, Privacy, declaration_of, fields_of, our_models


@dataclass(frozen=True)
class Table:
    """A model or its history, with the fields that erasure reaches."""

    model: type[models.Model]
    fields: tuple[Field, ...]

    @property
    def subject(self) -> type[models.Model]:
        """The model itself, or the one whose history it is."""
        return getattr(self.model, "instance_type", self.model)

    @property
    def accident_column(self) -> str | None:
        """None for what belongs to no report, such as a known vessel or a job."""
        if self.subject is Accident:
            return "id"
        has_accident = any(field.name == "accident" for field in self.model._meta.fields)
        return "accident_id" if has_accident else None

    def rows(self) -> QuerySet[Any]:
        return self.model._base_manager.order_by("pk")

    def may_hold(self, words: list[str]) -> Q:
        """Narrow the rows down. SQLite keeps JSON with its Bangla escaped, so all JSON is read."""
        if any(isinstance(field, models.JSONField) for field in self.fields):
            return Q()
        each = (Q(*((f"{f.name}__icontains", word) for word in words)) for f in self.fields)
        return Q(*each, _connector=Q.OR)


@dataclass(frozen=True)
class Capacity:
    """The fields that describe somebody in one capacity, such as a vessel's owner."""

    model: type[models.Model]
    name: Field
    contacts: tuple[str, ...]
    others: tuple[str, ...]

    @property
    def tables(self) -> list[Table]:
        return [table for table in tables() if table.subject is self.model]


@cache
def erasable_fields(model: type[models.Model]) -> tuple[Field, ...]:
    return tuple(fields_of(model, Privacy.PERSONAL, Privacy.ERASABLE))


@cache
def tables() -> list[Table]:
    return [Table(model, fields) for model in our_models() if (fields := erasable_fields(model))]


@cache
def capacities() -> dict[str, Capacity]:
    return dict(found for table in tables() if table.model is table.subject for found in _in(table))


def _in(table: Table) -> Iterator[tuple[str, Capacity]]:
    people: dict[str, dict[Detail, list[Field]]] = {}
    for field in table.fields:
        if (declared := declaration_of(field)) and declared.whose:
            people.setdefault(declared.whose, {}).setdefault(declared.detail, []).append(field)
    for whose, fields in people.items():
        contacts, others = (
            tuple(field.name for field in fields.get(detail, ()))
            for detail in (Detail.CONTACT, Detail.OTHER)
        )
        yield whose, Capacity(table.model, fields[Detail.NAME][0], contacts, others)
