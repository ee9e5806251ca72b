"""An accident with all its parts, in memory: what the rules check and the services write."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass, field
from typing import Self, TypeVar

from django.db.models import Q

from accidents.models import (
    PART_MODELS,
    Accident,
    AccidentCause,
    InvolvedVessel,
    Part,
    Person,
    Versioned,
)

P = TypeVar("P", bound=Part)


@dataclass
class Report:
    accident: Accident
    parts: list[Part] = field(default_factory=list)
    #: Set by `services.prepare`, so that a bulk write does not check the same report twice.
    is_prepared: bool = field(default=False, init=False)

    @classmethod
    def load(cls, accident: Accident) -> Self:
        return cls(accident, [part for model in PART_MODELS for part in _stored(model, accident)])

    @classmethod
    def load_many(cls, keys: Collection[int]) -> dict[int, Self]:
        """By key, with a few queries for up to some thousands of accidents."""
        if not keys:
            return {}
        accidents = Accident.objects.filter(pk__in=keys).prefetch_related(
            "source", "district", "upazila", "named_river", "route"
        )
        reports = {accident.pk: cls(accident) for accident in accidents}
        for model in PART_MODELS:
            for part in model._default_manager.filter(Q(accident__in=keys)):
                reports[part.accident_id].parts.append(part)
        return reports

    def of(self, model: type[P]) -> list[P]:
        return [part for part in self.parts if isinstance(part, model)]

    @property
    def rows(self) -> list[Versioned]:
        return [self.accident, *self.parts]

    @property
    def vessels(self) -> list[InvolvedVessel]:
        return self.of(InvolvedVessel)

    @property
    def people(self) -> list[Person]:
        return self.of(Person)

    @property
    def causes(self) -> list[AccidentCause]:
        return self.of(AccidentCause)


def _stored(model: type[Part], accident: Accident) -> Iterable[Part]:
    links = [f.name for f in model._meta.fields if f.is_relation and f.name != "accident"]
    parts = model._default_manager.filter(Q(accident=accident))
    if model is Person:  # most links are empty, and a query with all these joins is slow
        return parts.prefetch_related(*links)
    return parts.select_related(*links) if links else parts
