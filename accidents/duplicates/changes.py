"""Changing a kept record in memory: filling a row's gaps from another row, and copying one."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cache
from typing import Any, TypeVar

from accidents import rules, sections
from accidents.casework import models as case
from accidents.casework.choices import Decision
from accidents.models import (
    Accident,
    InvolvedVessel,
    Part,
    Versioned,
)
from accidents.models.vessels import registration_key
from accidents.parts import linked, links_of
from accidents.report import Report
from accidents.search import spoken_words
from noupath.privacy import Detail, declaration_of

P = TypeVar("P", bound=Part)

#: They say which record this is, not what happened.
_OWN = {"id", "accident", "source", "source_ref", "office", "vessel"}
#: Fields that are one answer, and so move together.
_TOGETHER = {
    "latitude": ("longitude",),
    "days_allowed": ("day_kind",),
    "decision": ("decided_on", "fine_tk"),
    **sections.QUALIFIERS,
}
#: A field is not taken if the two records differ in what it depends on.
_DEPENDS_ON = {
    "month": ("year",),
    "day": ("year", "month"),
    "time": ("year", "month", "day"),
    "type_detail": ("type",),
    "followed_by": ("type",),
    "toll_stage": ("deaths",),
    "upazila": ("district",),
    "named_river": ("river",),
    "service_route": ("route_as_recorded",),
    "landmark_distance_m": ("landmark",),
    "landmark_bearing_deg": ("landmark",),
    "declared": ("reporter_name",),
    "reported_on": ("reporter_name",),
}


@dataclass
class Change:
    """A report that is being changed in memory, and never into one that the rules refuse."""

    report: Report
    save: list[Part] = field(default_factory=list)
    delete: list[Part] = field(default_factory=list)
    changes_accident: bool = False

    def __bool__(self) -> bool:
        return bool(self.changes_accident or self.save or self.delete)

    def set(self, row: Versioned, values: dict[str, Any]) -> None:
        before = {name: getattr(row, name) for name in values}
        _assign(row, values)
        if not self._allows(row):
            _assign(row, before)
        elif not isinstance(row, Part):
            self.changes_accident = True
        elif row not in self.save:
            self.save.append(row)

    def add(self, *parts: Part) -> bool:
        """All of them, or none."""
        if rules.no_room_for(self.report, type(parts[0])) or not self._allows(*parts):
            return False
        self.report.parts += parts
        self.save += parts
        return True

    def _allows(self, *rows: Versioned) -> bool:
        report = self.report
        if isinstance(rows[0], Part):  # the other parts have no bearing, and may be thousands
            parts = [row for row in rows if isinstance(row, Part) and row not in report.vessels]
            parts += [row for part in parts for row in _linked_rows(part)]
            report = Report(report.accident, [*report.vessels, *parts])
        return not rules.errors(report)


@cache
def answers_of(model: type[Versioned]) -> list[tuple[str, ...]]:
    """Each answer that a row can hold, as the names of its fields."""
    followers = {name for names in _TOGETHER.values() for name in names}
    names = [field.name for field in model._meta.concrete_fields if field.editable]
    others = {*_OWN, *followers, *links_of(model)}
    return [(name, *_TOGETHER.get(name, ())) for name in names if name not in others]


def fill(change: Change, row: Versioned, other: Versioned, *, personal: bool) -> None:
    for names in answers_of(type(row)):
        name = names[0]
        if is_known(row, name) or not is_known(other, name) or _would_count_twice(row, other, name):
            continue
        if not personal and name in row.PERSONAL_FIELDS:
            continue
        if not any(differ(row, other, basis) for basis in _bases(type(row), name)):
            change.set(row, {each: getattr(other, each) for each in names})


def is_known(row: Versioned, name: str) -> bool:
    if isinstance(row, InvolvedVessel) and name == "registration_number":
        return bool(registration_key(row.registration_number))
    if isinstance(row, case.Proceeding) and name == "decision":
        return row.decision != Decision.PENDING
    return sections.is_answered(row, name)


def _bases(model: type[Versioned], name: str) -> tuple[str, ...]:
    """An address, say, belongs to the person whom its row names."""
    declared = {field.name: declaration_of(field) for field in model._meta.fields}
    if (own := declared[name]) and own.whose:
        return tuple(
            other
            for other, theirs in declared.items()
            if theirs and (theirs.whose, theirs.detail) == (own.whose, Detail.NAME)
        )
    return _DEPENDS_ON.get(name, ())


def differ(row: Versioned, other: Versioned, name: str) -> bool:
    if not (is_known(row, name) and is_known(other, name)):
        return False
    one, two = (each.serializable_value(name) for each in (row, other))
    return bool(spoken_words(one) != spoken_words(two) if isinstance(one, str) else one != two)


def _would_count_twice(row: Versioned, other: Versioned, name: str) -> bool:
    """The missing of an early count are among the dead of a later one."""
    if not (isinstance(row, Accident) and isinstance(other, Accident)):
        return False
    if name == "missing" and other.missing and other.deaths is not None:
        return (row.deaths or 0) > other.deaths
    if name == "deaths" and other.deaths and other.missing is not None:
        return (row.missing or 0) > other.missing
    return False


def _linked_rows(part: Part) -> Iterator[Part]:
    for name, kind in links_of(type(part)).items():
        if kind is not InvolvedVessel and (row := linked(part, name)):
            yield from (row, *_linked_rows(row))


def copy_part(part: P, *, personal: bool = True) -> P:
    names = [name for answer in answers_of(type(part)) for name in answer]
    withheld = () if personal else part.PERSONAL_FIELDS
    return type(part)(**{name: getattr(part, name) for name in names if name not in withheld})


def _assign(row: Versioned, values: dict[str, Any]) -> None:
    for name, value in values.items():
        setattr(row, name, value)
