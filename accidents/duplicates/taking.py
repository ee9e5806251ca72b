"""What a kept record takes from its duplicate: whatever it lacks, and nothing that it has."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cache
from typing import Any, TypeVar

from accidents import rules, sections
from accidents.choices import AccidentType, Action, Outcome
from accidents.duplicates.likeness import LIKE_NAMES, UNLIKE_NAMES, name_ratio
from accidents.models import (
    Accident,
    InvolvedVessel,
    Part,
    Recommendation,
    Versioned,
    WitnessStatement,
)
from accidents.models.vessels import registration_key
from accidents.report import Report
from accidents.search import spoken_words
from accidents.text import search_key
from noupath.privacy import Detail, declaration_of

P = TypeVar("P", bound=Part)

#: They say which record this is, not what happened.
_OWN = {"id", "accident", "source", "source_ref", "office", "vessel", "aboard"}
#: Fields that are one answer, and so move together.
_TOGETHER = {
    "latitude": ("longitude",),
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

    def add(self, *parts: Part) -> None:
        """All of them, or none."""
        if not rules.no_room_for(self.report, type(parts[0])) and self._allows(*parts):
            self.report.parts += parts
            self.save += parts

    def _allows(self, *rows: Versioned) -> bool:
        report = self.report
        if isinstance(rows[0], Part):  # the other parts have no bearing, and may be thousands
            parts = [row for row in rows if isinstance(row, Part) and row not in report.vessels]
            report = Report(report.accident, [*report.vessels, *parts])
        return not rules.errors(report)


def take(kept: Report, duplicate: Report) -> Change:
    """Fill the gaps of `kept`, in memory. A file stays with the record that it was attached to."""
    change = Change(kept)
    # An empty field may be one that somebody asked to have erased.
    personal = not kept.accident.revisions.filter(action=Action.ERASED).exists()
    accident = kept.accident
    lacking = [name for name in duplicate.accident.derived_fields if not _is_known(accident, name)]
    _fill(change, accident, duplicate.accident, personal=personal)
    derived = [name for name in lacking if _is_known(accident, name)]  # and so they stay
    accident.derived = ";".join([*accident.derived_fields, *derived])
    vessels = _take_vessels(change, duplicate, personal=personal)
    if duplicate.causes and not kept.causes:  # their weights add up to 1, so they come as a set
        change.add(*map(_copy, duplicate.causes))
    _take_texts(change, duplicate, Recommendation)
    if personal:
        _take_texts(change, duplicate, WitnessStatement)
        _take_people(change, duplicate, vessels)
    return change


@cache
def answers_of(model: type[Versioned]) -> list[tuple[str, ...]]:
    """Each answer that a row can hold, as the names of its fields."""
    followers = {name for names in _TOGETHER.values() for name in names}
    names = [field.name for field in model._meta.concrete_fields if field.editable]
    return [(name, *_TOGETHER.get(name, ())) for name in names if name not in _OWN | followers]


def _fill(change: Change, row: Versioned, other: Versioned, *, personal: bool) -> None:
    for names in answers_of(type(row)):
        name = names[0]
        if (
            _is_known(row, name)
            or not _is_known(other, name)
            or _would_count_twice(row, other, name)
        ):
            continue
        if not personal and name in row.PERSONAL_FIELDS:
            continue
        if not any(_differ(row, other, basis) for basis in _bases(type(row), name)):
            change.set(row, {each: getattr(other, each) for each in names})


def _is_known(row: Versioned, name: str) -> bool:
    if isinstance(row, InvolvedVessel) and name == "registration_number":
        return bool(registration_key(row.registration_number))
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


def _differ(row: Versioned, other: Versioned, name: str) -> bool:
    if not (_is_known(row, name) and _is_known(other, name)):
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


def _take_vessels(
    change: Change, duplicate: Report, *, personal: bool
) -> dict[int, InvolvedVessel]:
    """Returns the kept record's vessel for the key of each of the duplicate's."""
    ours, theirs = change.report.vessels, duplicate.vessels
    same: dict[int, InvolvedVessel] = {}
    for is_same in (_has_same_hull, _has_like_name, _could_be_same):
        for other in list(theirs):
            if vessel := next((each for each in ours if is_same(each, other)), None):
                ours.remove(vessel)
                theirs.remove(other)
                same[other.pk] = vessel
                _fill(change, vessel, other, personal=personal)
    # If one of ours is left over, theirs may be that one under another name. In a collision,
    # though, each record may well name only one side.
    is_collision = change.report.accident.type == AccidentType.COLLISION
    is_other_side = is_collision and not same and len(ours) == len(theirs) == 1
    if not ours or (is_other_side and 0 <= _likeness(ours[0], theirs[0]) < UNLIKE_NAMES):
        for other in theirs:
            vessel = _copy(other, personal=personal)
            vessel.vessel_id = other.vessel_id
            change.add(vessel)
            same[other.pk] = vessel
    return same


def _has_same_hull(one: InvolvedVessel, other: InvolvedVessel) -> bool:
    return one.vessel_id is not None and one.vessel_id == other.vessel_id


def _has_like_name(one: InvolvedVessel, other: InvolvedVessel) -> bool:
    return _likeness(one, other) >= LIKE_NAMES


def _could_be_same(one: InvolvedVessel, other: InvolvedVessel) -> bool:
    """One of them has no name, and nothing tells them apart."""
    marks = ("registration_number", "vessel_type")
    return not (one.name and other.name) and not any(_differ(one, other, name) for name in marks)


def _likeness(one: InvolvedVessel, other: InvolvedVessel) -> float:
    """From 0 to 100, or -1 if either has no name."""
    names = spoken_words(one.name), spoken_words(other.name)
    return name_ratio(*names) if all(names) else -1


def _take_people(change: Change, duplicate: Report, vessels: dict[int, InvolvedVessel]) -> None:
    """A person with no name may be anybody on the kept list, so only an empty list takes one."""
    accident, ours = change.report.accident, change.report.people
    namesakes = defaultdict(list)
    for person in ours:
        namesakes[spoken_words(person.name)].append(person)
    listed = Counter(person.outcome for person in ours)
    for other in duplicate.people:
        name = spoken_words(other.name)
        if name and namesakes[name]:
            person = namesakes[name].pop(0)
            if person.outcome or _has_room(accident, listed, other.outcome):
                listed[other.outcome] += not person.outcome
                _fill(change, person, other, personal=True)
        elif (name or not ours) and _has_room(accident, listed, other.outcome):
            listed[other.outcome] += 1
            person = _copy(other)
            person.aboard = vessels.get(other.aboard_id or 0)
            change.add(person)


def _has_room(accident: Accident, listed: Counter[str], outcome: str) -> bool:
    """Whether the kept record's total has a place for one more."""
    if outcome not in rules.TOTAL_OF_OUTCOME:
        return True
    name = rules.TOTAL_OF_OUTCOME[Outcome(outcome)]
    total: int | None = getattr(accident, name)
    return total is not None and (listed[outcome] < total or getattr(accident, f"{name}_at_least"))


def _take_texts(
    change: Change, duplicate: Report, model: type[Recommendation | WitnessStatement]
) -> None:
    def texts(report: Report) -> Iterator[tuple[str, Part]]:
        return ((search_key(vars(part)["text"]), part) for part in report.of(model))

    known = dict(texts(change.report))
    for text, part in texts(duplicate):
        if text not in known:
            change.add(_copy(part))


def _copy(part: P, *, personal: bool = True) -> P:
    names = [name for answer in answers_of(type(part)) for name in answer]
    withheld = () if personal else part.PERSONAL_FIELDS
    return type(part)(**{name: getattr(part, name) for name in names if name not in withheld})


def _assign(row: Versioned, values: dict[str, Any]) -> None:
    for name, value in values.items():
        setattr(row, name, value)
