"""Making a stored report say what another says, but for what people have edited."""

import copy
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from django.utils.translation import gettext as _

from accidents import display, history
from accidents.choices import Action
from accidents.exporting.schema import PARTS, stated_fields
from accidents.models import Accident, Attachment, InvolvedVessel, Part, Person, Versioned
from accidents.report import Report


class Slot(NamedTuple):
    """One thing that a report says. Without a name: that a vessel was there, or a whole list."""

    model: type[Versioned]
    vessel: int = 0
    name: str = ""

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


#: What is not known is left out.
State = dict[Slot, Any]


@dataclass
class Amendment:
    """`report` as it is to be, and the arguments that `services.revise` needs to make it so."""

    report: Report
    save: list[Part] = field(default_factory=list)
    delete: list[Part] = field(default_factory=list)


def state_of(report: Report) -> State:
    state = {Slot(Accident, 0, name): value for name, value in _known(report.accident).items()}
    for place, vessel in enumerate(report.vessels, start=1):
        state[Slot(InvolvedVessel, place)] = True
        state |= {Slot(InvolvedVessel, place, n): value for n, value in _known(vessel).items()}
    for model in PARTS.values():
        if model is not InvolvedVessel and (parts := report.of(model)):
            state[Slot(model)] = sorted(repr(_described(part, report)) for part in parts)
    return state


def differences(one: State, other: State) -> list[Slot]:
    return [slot for slot in one | other if one.get(slot) != other.get(slot)]


def edited_by_people(stored: Report, *, since: int = 0) -> set[Slot]:
    """What stands as a person left it, rather than an import, in the versions after `since`."""
    accident, edits = stored.accident, State()
    revisions = accident.revisions.filter(version__gt=since).exclude(action=Action.IMPORTED)
    for version in revisions.values_list("version", flat=True):
        before, after = (state_of(past(accident, v)) if v else {} for v in (version - 1, version))
        edits |= {slot: after.get(slot) for slot in differences(before, after)}
    now = state_of(stored)
    edited = {slot for slot, value in edits.items() if now.get(slot) == value}
    # A vessel that somebody has said more about is not to be taken away.
    return edited | {Slot(InvolvedVessel, slot.vessel) for slot in edited if slot.vessel}


def past(accident: Accident, version: int) -> Report:
    report = history.report_at(accident, version)
    report.parts.sort(key=lambda part: getattr(part, "position", 0))
    return report


def amend(stored: Report, wanted: Report, slots: Iterable[Slot]) -> Amendment:
    """Change `stored`, in memory, to agree with `wanted` in these slots."""
    amendment, slots = Amendment(stored), list(slots)
    vessels, others = dict(enumerate(stored.vessels, 1)), dict(enumerate(wanted.vessels, 1))
    for slot in sorted((s for s in slots if s.vessel and not s.name), key=lambda s: s.vessel):
        if slot.vessel in others:
            amendment.save.append(vessels.setdefault(slot.vessel, InvolvedVessel()))
        elif slot.vessel in vessels:
            amendment.delete.append(vessels.pop(slot.vessel))
    for slot in slots:
        if slot.model is Accident:
            _copy_value(slot.name, wanted.accident, stored.accident)
        elif slot.name and slot.vessel in vessels and slot.vessel in others:
            _copy_value(slot.name, others[slot.vessel], vessels[slot.vessel])
            if vessels[slot.vessel] not in amendment.save:
                amendment.save.append(vessels[slot.vessel])
        elif not slot.vessel and issubclass(slot.model, Part):
            amendment.delete += stored.of(slot.model)
            amendment.save += [_copy_part(part, wanted, vessels) for part in wanted.of(slot.model)]
    kept = [part for part in stored.parts if part not in amendment.delete]
    for person in kept:
        if isinstance(person, Person) and person.aboard in amendment.delete:
            person.aboard = None
    stored.parts = kept + [part for part in amendment.save if not part.pk]
    return amendment


def _known(row: Versioned) -> dict[str, Any]:
    values = row.__dict__
    return {
        field.name: value
        for field in stated_fields(type(row))
        if (value := values[field.attname]) is not None and value is not False and value != ""
    }


def _described(part: Part, report: Report) -> dict[str, Any]:
    values = _known(part)
    if isinstance(part, Person):
        values.pop("aboard", None)
        values["aboard"] = _place_of_vessel(part, report)
    elif isinstance(part, Attachment):
        values["file"] = part.sha256
    return values


def _named(row: Versioned) -> str:
    weight = getattr(row, "stated_weight", None)
    return f"{row} ({weight:g})" if weight else str(row)


def _place_of_vessel(person: Person, report: Report) -> int:
    for place, vessel in enumerate(report.vessels, start=1):
        if vessel.pk == person.aboard_id if vessel.pk else vessel is person.aboard:
            return place
    return 0


def _copy_value(name: str, origin: Versioned, target: Versioned) -> None:
    setattr(target, name, getattr(origin, name))


def _copy_part(part: Part, wanted: Report, vessels: dict[int, InvolvedVessel]) -> Part:
    new = copy.copy(part)
    new.pk, new._state.adding = None, True
    if isinstance(part, Person) and isinstance(new, Person):
        new.aboard = vessels.get(_place_of_vessel(part, wanted))
    return new
