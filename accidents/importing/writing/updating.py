"""What a row changes in its record.

Three things are compared, item by item: the row as last imported, the row now and the record now.
Where the record still says what was imported, it follows the row. Otherwise a person has edited
it, and the edit is kept.
"""

from contextlib import suppress

from django.utils.translation import gettext as _

from accidents import access, rules, services
from accidents.choices import Status
from accidents.importing.reading.entries import Entry, Register, Scope
from accidents.importing.reading.targets import CAUSES
from accidents.importing.writing import amending
from accidents.importing.writing.amending import Change, Slot
from accidents.importing.writing.building import build_report, check_report, derive_again
from accidents.importing.writing.timelines import Timeline
from accidents.models import Accident, AccidentCause, InvolvedVessel
from accidents.parsing.cells import shown
from accidents.places.deriving import Deriver
from accidents.privacy.details import ERASED
from accidents.privacy.guard import Guard
from accidents.services.bulk_revising import Draft
from noupath.accounts.models import User

WORDINGS = {Slot(Accident, 0, "type_as_recorded"), Slot(Accident, 0, "cause_as_recorded")}


class Update:
    """Only a record that something other than an import has written to needs a timeline."""

    def __init__(self, entry: Entry, draft: Draft, timeline: Timeline | None, guard: Guard) -> None:
        self.entry, self.draft, self.accident = entry, draft, draft.report.accident
        self.was_erased = bool(timeline and timeline.was_erased)
        self.wanted = build_report(entry, self.accident.source)
        self.wanted.accident.pk = self.accident.pk
        self.holds_erased = guard.apply(self.wanted)
        # Only to tidy it. It may be a part of a report, so the rules judge the result instead.
        with suppress(rules.InvalidReportError):
            services.prepare(self.wanted)
        row, self.now = amending.state_of(self.wanted), amending.state_of(draft.report)
        last = timeline.as_imported() if timeline else self.now

        # A cell that was blank and still is says nothing against what has been added since.
        slots = amending.differences(self.now, row)
        meant = amending.with_companions(s for s in slots if s in row or s in last)
        slots = self._without_erased(self._stated([s for s in slots if s in meant]))
        if all(self._is_derived_as(slot, row.get(slot)) for slot in slots):
            slots = []  # as in an export of this very record
        #: Where only the row has changed, and where it differs from a person's edit.
        self.news = amending.unedited(slots, last, self.now)
        self.edits = [slot for slot in slots if slot not in self.news]
        #: The keys of the edits that the row has caught up with.
        edited = amending.differences(last, self.now)
        self.adopted = sorted(s.key for s in edited if s in row and row[s] == self.now.get(s))
        self.changed: list[Slot] = []

    @property
    def is_closed(self) -> bool:
        return bool(self.accident.merged_into_id) or self.accident.status == Status.WITHDRAWN

    def apply(
        self, register: Register, by: User | None, deriver: Deriver, *, overwrite_edits: bool
    ) -> None:
        """Change the draft. If the rules refuse the result, the entry is told why."""
        if overwrite_edits and (by is None or access.can_edit(by, self.accident)):
            self.news, self.edits = self.news + self.edits, []
        if self.news:
            amending.amend(self.draft.report, self.wanted, self.news)
            derive_again(self.draft, deriver)
            if check_report(self.draft.report, self.entry, register, self.draft):
                self.changed = amending.differences(self.now, amending.state_of(self.draft.report))

    def warn_of_edits(self, register: Register) -> None:
        message = _("A person has edited %(item)s to “%(value)s”, and that is kept.")
        for slot in self.edits:
            details = {"item": slot.label, "value": shown(slot.text_in(self.draft.stored))}
            name = slot.name or ("name" if slot.model is InvolvedVessel else "")
            problem = register.locate(self.entry, slot.model, name, message % details)
            self.entry.warnings.append(problem)

    def describe_changes(self) -> list[Change]:
        stored, report = self.draft.stored, self.draft.report
        return [Change(s.label, s.text_in(stored), s.text_in(report)) for s in self.changed]

    def describe_edits(self) -> list[Change]:
        stored = self.draft.stored
        return [Change(s.label, s.text_in(stored), s.text_in(self.wanted)) for s in self.edits]

    def _is_derived_as(self, slot: Slot, value: object) -> bool:
        is_derived = slot.model is Accident and slot.name in self.accident.derived_fields
        return is_derived and self.accident.serializable_value(slot.name) == value

    def _stated(self, slots: list[Slot]) -> list[Slot]:
        """Those that the file has a column for, and whose cell could be read."""
        entry, causes = self.entry, self.draft.report.causes
        scope: Scope = {AccidentCause: frozenset()} if entry.is_only_causes else entry.scope
        slots = [s for s in slots if s.model in scope and (not s.name or s.name in scope[s.model])]
        if entry.unread:
            # A vessel whose only cell could not be read is still there.
            unread = entry.unread | {(vessel, "") for vessel, _name in entry.unread if vessel}
            slots = [
                s
                for s in slots
                if (s.vessel, CAUSES if s.model is AccidentCause else s.name) not in unread
                or self.now.get(s) is None
            ]
        # "Overloading" in a register's column never replaces causes that somebody has weighed.
        is_reworded = not WORDINGS.isdisjoint(slots) and not any(c.stated_weight for c in causes)
        if entry.has_implied_causes and causes and not is_reworded:
            return [slot for slot in slots if slot.model is not AccidentCause]
        return slots

    def _without_erased(self, slots: list[Slot]) -> list[Slot]:
        """The guard knows nothing of erasures made before it, so these items are never read."""
        if not self.was_erased:
            return slots
        others = [
            s
            for s in slots
            if not (s.model.IS_PERSONAL or s.name in s.model.PERSONAL_FIELDS)
            and ERASED not in str(self.now.get(s))
        ]
        self.holds_erased |= others != slots
        return others
