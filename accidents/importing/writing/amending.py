"""A report as a set of items, which can be compared and copied one by one."""

from collections import defaultdict
from collections.abc import Iterable
from functools import cache
from typing import Any, NamedTuple

from django.utils.translation import gettext as _

from accidents import display
from accidents.exporting.schema import PARTS, stated_fields
from accidents.models import Accident, Attachment, InvolvedVessel, Part, Person, Versioned
from accidents.parts import identity, linked, links_of
from accidents.report import Report
from accidents.sections import COUNTS
from accidents.services.bulk_revising import copy_row


class Slot(NamedTuple):
    """One thing that a report says. Without a name: that a vessel was there, or a whole list."""

    model: type[Versioned]
    vessel: int = 0
    name: str = ""

    @property
    def key(self) -> str:
        return f"{self.model._meta.model_name}.{self.vessel}.{self.name}"

    @property
    def label(self) -> str:
        options: Any = self.model._meta
        if not self.vessel:
            field = self.name and options.get_field(self.name)
            return str(field.verbose_name if field else options.verbose_name_plural)
        vessel = _("vessel %(number)d") % {"number": self.vessel}
        return f"{vessel}: {options.get_field(self.name).verbose_name}" if self.name else vessel

    def text_in(self, report: Report) -> str:
        rows = report.of(self.model) if issubclass(self.model, Part) else [report.accident]
        rows = rows[self.vessel - 1 : self.vessel] if self.vessel else rows
        return "; ".join(
            display.answer(row, self.name) if self.name else _named(row) for row in rows
        )


class Change(NamedTuple):
    label: str
    before: str
    after: str


#: What is not known is left out. So is a derived value, which neither a file nor a person stated.
State = dict[Slot, Any]

#: Each group is one statement. A person's year with a file's day would be nobody's date.
_TOGETHER = {
    Slot(Accident, 0, name): [Slot(Accident, 0, each) for each in names]
    for names in [
        ("year", "month", "day"),
        ("latitude", "longitude"),
        ("type", "type_detail"),
        *((count, f"{count}_approximate", f"{count}_at_least") for count in COUNTS),
    ]
    for name in names
}


def state_of(report: Report) -> State:
    state = _known(report.accident)
    for name in report.accident.derived_fields:
        state.pop(Slot(Accident, 0, name), None)
    for place, vessel in enumerate(vessels := report.vessels, start=1):
        state[Slot(InvolvedVessel, place)] = True
        state |= _known(vessel, place)
    for model in PARTS.values() if len(vessels) < len(report.parts) else ():
        if model is not InvolvedVessel and (parts := report.of(model)):
            state[Slot(model)] = sorted(repr(_described(part, report)) for part in parts)
    return state


def differences(one: State, other: State) -> list[Slot]:
    return [slot for slot in one | other if one.get(slot) != other.get(slot)]


def with_companions(slots: Iterable[Slot]) -> set[Slot]:
    return {companion for slot in slots for companion in _TOGETHER.get(slot, [slot])}


def unedited(slots: list[Slot], then: State, now: State) -> list[Slot]:
    """Those of the slots that nobody has changed between two states."""
    edited = with_companions(differences(then, now))
    # A vessel that somebody has said more about is not to be taken away, nor one put back.
    whole = {Slot(InvolvedVessel, slot.vessel) for slot in edited if slot.vessel}
    disputed = {slot.vessel for slot in whole.intersection(slots)}
    return [slot for slot in slots if slot not in edited and slot.vessel not in disputed]


def amend(report: Report, wanted: Report, slots: Iterable[Slot]) -> None:
    """Change `report`, in memory, to agree with `wanted` in these slots."""
    slots = list(slots)
    vessels, others = dict(enumerate(report.vessels, 1)), dict(enumerate(wanted.vessels, 1))
    for place in (slot.vessel for slot in slots if slot.vessel and not slot.name):
        if place in others:
            vessels.setdefault(place, InvolvedVessel())
        else:
            vessels.pop(place, None)
    parts = [part for part in report.parts if not isinstance(part, InvolvedVessel)]
    for slot in slots:
        if slot.model is Accident:
            _copy_value(slot.name, wanted.accident, report.accident)
        elif slot.name and slot.vessel in vessels and slot.vessel in others:
            setattr(vessels[slot.vessel], slot.name, getattr(others[slot.vessel], slot.name))
        elif not slot.vessel and issubclass(slot.model, Part):
            parts = [part for part in parts if not isinstance(part, slot.model)]
            parts += [_copy_part(part, wanted, vessels) for part in wanted.of(slot.model)]
    report.parts = [*(vessels[place] for place in sorted(vessels)), *parts]
    for person in report.people:
        if person.aboard not in vessels.values():
            person.aboard = None
    _link_copies(report)
    report.is_prepared = False


@cache
def _slots(model: type[Versioned], vessel: int) -> list[tuple[Slot, str]]:
    return [(Slot(model, vessel, field.name), field.attname) for field in stated_fields(model)]


def _known(row: Versioned, vessel: int = 0) -> State:
    values = row.__dict__
    return {
        slot: value
        for slot, attribute in _slots(type(row), vessel)
        if (value := values[attribute]) is not None and value is not False and value != ""
    }


def _described(part: Part, report: Report) -> dict[str, Any]:
    values = {slot.name: value for slot, value in _known(part).items()}
    if isinstance(part, Person):
        values.pop("aboard", None)
        values["aboard"] = _place_of_vessel(part, report)
    elif isinstance(part, Attachment):
        values["file"] = part.sha256
    else:
        for name in links_of(type(part)):
            values.pop(name, None)
        values |= {n: (row := linked(part, n)) and identity(row) for n in links_of(type(part))}
    return values


def _named(row: Versioned) -> str:
    weight = getattr(row, "stated_weight", None)
    return f"{row} ({weight:g})" if weight else str(row)


def _place_of_vessel(person: Person, report: Report) -> int:
    for place, vessel in enumerate(report.vessels, start=1):
        if vessel.pk == person.aboard_id if vessel.pk else vessel is person.aboard:
            return place
    return 0


def _copy_value(name: str, origin: Accident, target: Accident) -> None:
    setattr(target, name, None if name in origin.derived_fields else getattr(origin, name))
    target.derived = ";".join(other for other in target.derived_fields if other != name)


def _link_copies(report: Report) -> None:
    """A copied entry of the case file points into the report that it came from. Bring it home."""
    if not (copies := [part for part in report.case_file if not part.pk]):
        return
    own, alike = {id(part) for part in report.parts}, defaultdict(list)
    for part in report.parts:
        alike[identity(part)].append(part)
    for part in copies:
        for name in links_of(type(part)):
            if (row := linked(part, name)) and id(row) not in own and alike[identity(row)]:
                wanted = _described(row, report)
                rows = alike[identity(row)]  # among namesakes, the one that agrees in all else
                setattr(part, name, max(rows, key=lambda it: _described(it, report) == wanted))


def _copy_part(part: Part, wanted: Report, vessels: dict[int, InvolvedVessel]) -> Part:
    new = copy_row(part)
    new.pk, new._state.adding = None, True
    if isinstance(part, Person) and isinstance(new, Person):
        new.aboard = vessels.get(_place_of_vessel(part, wanted))
    return new
