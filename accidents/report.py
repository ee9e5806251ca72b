"""An accident with all its parts, in memory: what the rules check and the services write."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass, field
from typing import Self, TypeVar

from django.db.models import Q

from accidents.casework.models import CasePart
from accidents.models import (
    Accident,
    AccidentCause,
    InvolvedVessel,
    Part,
    Person,
    Versioned,
)
from accidents.parts import links_of, part_models

P = TypeVar("P", bound=Part)


@dataclass
class Report:
    accident: Accident
    parts: list[Part] = field(default_factory=list)
    #: Set by `services.prepare`, so that a bulk write does not check the same report twice.
    is_prepared: bool = field(default=False, init=False)

    @classmethod
    def load(cls, accident: Accident) -> Self:
        models = part_models([accident])
        report = cls(accident, [part for model in models for part in _stored(model, accident)])
        report.join_links()
        return report

    @classmethod
    def load_many(cls, keys: Collection[int]) -> dict[int, Self]:
        """By key, with a few queries for up to some thousands of accidents."""
        if not keys:
            return {}
        accidents = Accident.objects.filter(pk__in=keys).prefetch_related(
            "source", "district", "upazila", "named_river", "route"
        )
        reports = {accident.pk: cls(accident) for accident in accidents}
        for model in part_models(accidents):
            for part in model._default_manager.filter(Q(accident__in=keys)):
                reports[part.accident_id].parts.append(part)
        for report in reports.values():
            report.join_links()
        return reports

    def join_links(self) -> None:
        """Point each link between stored parts at this report's own row, without a query."""
        rows = {(type(part), part.pk): part for part in self.parts if part.pk}
        for part in self.parts:
            for name, model in links_of(type(part)).items():
                if row := rows.get((model, vars(part)[f"{name}_id"])):
                    part._state.fields_cache[name] = row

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
    def case_file(self) -> list[CasePart]:
        return [part for part in self.parts if isinstance(part, CasePart)]

    @property
    def causes(self) -> list[AccidentCause]:
        return self.of(AccidentCause)


def _stored(model: type[Part], accident: Accident) -> Iterable[Part]:
    joined = {"accident", *links_of(model)}
    links = [f.name for f in model._meta.fields if f.is_relation and f.name not in joined]
    parts = model._default_manager.filter(Q(accident=accident))
    if model is Person:  # most links are empty, and a query with all these joins is slow
        return parts.prefetch_related(*links)
    return parts.select_related(*links) if links else parts
