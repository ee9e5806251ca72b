"""What a kept record takes from its duplicate: whatever it lacks, and nothing that it has."""

from collections import Counter, defaultdict
from collections.abc import Iterator

from accidents import rules
from accidents.choices import AccidentType, Action, Outcome
from accidents.duplicates.case_file import take_case_file
from accidents.duplicates.changes import Change, copy_part, differ, fill, is_known
from accidents.duplicates.likeness import LIKE_NAMES, UNLIKE_NAMES, name_ratio
from accidents.models import (
    Accident,
    InvolvedVessel,
    Part,
    Person,
    Recommendation,
    WitnessStatement,
)
from accidents.report import Report
from accidents.search import spoken_words
from accidents.text import search_key

#: The surest first: the field that two entries share, and those in which they must not differ.
_SAME_PERSON = (
    ("name", ("body_number", "age", "gender", "address")),
    ("name", ("age",)),
    ("name", ()),
    ("body_number", ("name",)),
)


def take(kept: Report, duplicate: Report) -> Change:
    """Fill the gaps of `kept`, in memory. A file stays with the record that it was attached to."""
    change = Change(kept)
    # An empty field may be one that somebody asked to have erased.
    personal = not kept.accident.revisions.filter(action=Action.ERASED).exists()
    accident = kept.accident
    lacking = [name for name in duplicate.accident.derived_fields if not is_known(accident, name)]
    fill(change, accident, duplicate.accident, personal=personal)
    derived = [name for name in lacking if is_known(accident, name)]  # and so they stay
    accident.derived = ";".join([*accident.derived_fields, *derived])
    vessels = _take_vessels(change, duplicate, personal=personal)
    if duplicate.causes and not kept.causes:  # their weights add up to 1, so they come as a set
        change.add(*map(copy_part, duplicate.causes))
    _take_texts(change, duplicate, Recommendation)
    if personal:
        _take_texts(change, duplicate, WitnessStatement)
    people = _take_people(change, duplicate, vessels) if personal else {}
    take_case_file(change, duplicate, people, personal=personal)
    return change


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
                fill(change, vessel, other, personal=personal)
    # If one of ours is left over, theirs may be that one under another name. In a collision,
    # though, each record may well name only one side.
    is_collision = change.report.accident.type == AccidentType.COLLISION
    is_other_side = is_collision and not same and len(ours) == len(theirs) == 1
    if not ours or (is_other_side and 0 <= _likeness(ours[0], theirs[0]) < UNLIKE_NAMES):
        for other in theirs:
            vessel = copy_part(other, personal=personal)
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
    return not (one.name and other.name) and not any(differ(one, other, name) for name in marks)


def _likeness(one: InvolvedVessel, other: InvolvedVessel) -> float:
    """From 0 to 100, or -1 if either has no name."""
    names = spoken_words(one.name), spoken_words(other.name)
    return name_ratio(*names) if all(names) else -1


def _take_people(
    change: Change, duplicate: Report, vessels: dict[int, InvolvedVessel]
) -> dict[int, Part]:
    """A person with no name may be anybody on the kept list, so only an empty list takes one.

    Returns the kept record's person for the key of each of the duplicate's that it has.
    """
    same: dict[int, Part] = {}
    accident, ours = change.report.accident, change.report.people
    pairs = _pair_people(ours, duplicate.people)
    listed = Counter(person.outcome for person in ours)
    for other in duplicate.people:
        if person := pairs.get(other.pk):
            same[other.pk] = person
            if person.outcome or _has_room(accident, listed, other.outcome):
                listed[other.outcome] += not person.outcome
                fill(change, person, other, personal=True)
        elif (spoken_words(other.name) or not ours) and _has_room(accident, listed, other.outcome):
            listed[other.outcome] += 1
            person = copy_part(other)
            person.aboard = vessels.get(other.aboard_id or 0)
            if change.add(person):
                same[other.pk] = person
    return same


def _pair_people(ours: list[Person], theirs: list[Person]) -> dict[int, Person]:
    """By the key of each of theirs. Sources differ on ages, so a name is enough in the end."""
    pairs: dict[int, Person] = {}
    for field, marks in _SAME_PERSON:
        key = spoken_words if field == "name" else search_key
        paired, free = set(map(id, pairs.values())), defaultdict(list)
        for person in ours:
            if id(person) not in paired and (value := key(getattr(person, field))):
                free[value].append(person)
        for other in theirs:
            alike = [] if other.pk in pairs else free[key(getattr(other, field))]
            for person in alike:
                if not any(differ(person, other, mark) for mark in marks):
                    pairs[other.pk] = person
                    alike.remove(person)
                    break
    return pairs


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
            change.add(copy_part(part))
