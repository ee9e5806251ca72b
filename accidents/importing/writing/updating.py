"""What a file changes in an accident that the register already holds."""

from contextlib import suppress

from django.utils.translation import gettext as _

from accidents import access, rules, services
from accidents.choices import Action, Status
from accidents.importing.reading.entries import Entry, Register, Scope
from accidents.importing.writing import amending
from accidents.importing.writing.amending import Amendment, Change, Slot
from accidents.importing.writing.building import build_report, check_report
from accidents.models import Accident, AccidentCause, InvolvedVessel
from accidents.parsing.cells import shown
from accidents.report import Report
from noupath.accounts import roles
from noupath.accounts.models import User

WORDINGS = {Slot(Accident, 0, "type_as_recorded"), Slot(Accident, 0, "cause_as_recorded")}


class Update:
    """`amendment` is None where nothing is to be stored. The entry is told why."""

    def __init__(self, entry: Entry, stored: Report, register: Register) -> None:
        self.entry, self.stored, self.register = entry, stored, register
        self.amendment: Amendment | None = None
        self.changes: list[Change] = []
        self.keeps_edits = False
        self.may_keep_cells = True

    def work_out(self, by: User | None, *, overwrite_edits: bool) -> None:
        entry, stored = self.entry, self.stored
        wanted = build_report(entry, stored.accident.source)
        # Only to tidy it. It may be a part of a report, so the rules judge the result instead.
        with suppress(rules.InvalidReportError):
            services.prepare(wanted)
        before = amending.state_of(stored)
        slots = self._in_scope(amending.differences(before, amending.state_of(wanted)))
        if not slots or not self._is_open(by):
            return
        if stored.accident.revisions.filter(action=Action.ERASED).exists():
            slots = self._without_personal_details(slots)
        if not overwrite_edits:
            slots = self._without_edits(slots)
        texts = {slot: slot.text_in(stored) for slot in slots}
        amendment = amending.amend(stored, wanted, slots)
        if not check_report(stored, entry, self.register):
            return
        if changed := amending.differences(before, amending.state_of(stored)):
            self.amendment = amendment
            self.changes = [
                Change(slot.label, texts[slot], slot.text_in(stored))
                for slot in changed
                if slot in texts
            ]

    def _in_scope(self, slots: list[Slot]) -> list[Slot]:
        entry, causes = self.entry, self.stored.causes
        scope: Scope = {AccidentCause: frozenset()} if entry.is_only_causes else entry.scope
        slots = [s for s in slots if s.model in scope and (not s.name or s.name in scope[s.model])]
        # "Overloading" in a register's column never replaces causes that somebody has weighed.
        is_reworded = not WORDINGS.isdisjoint(slots) and not any(c.stated_weight for c in causes)
        if entry.has_implied_causes and causes and not is_reworded:
            return [slot for slot in slots if slot.model is not AccidentCause]
        return slots

    def _is_open(self, by: User | None) -> bool:
        accident, entry = self.stored.accident, self.entry
        if by and not (
            by.has_perm(roles.REVIEW_REPORTS) or access.sees_personal_details(by, accident)
        ):
            message = _("This would change %(record)s, which is not your office's. Ask a reviewer.")
            entry.reject(message % {"record": accident})
            return False
        if accident.merged_into_id or accident.status == Status.WITHDRAWN:
            message = _("%(record)s is withdrawn or merged into another, so it is not changed.")
            entry.warnings.append(entry.rows[0].problem(message % {"record": accident}))
            return False
        return True

    def _without_personal_details(self, slots: list[Slot]) -> list[Slot]:
        """An old copy of the file must not bring back what somebody asked to have erased."""
        self.may_keep_cells = False
        others = [
            s for s in slots if not (s.model.IS_PERSONAL or s.name in s.model.PERSONAL_FIELDS)
        ]
        if others != slots:
            message = _(
                "Personal details were erased from this record, so the file's are not read."
            )
            self.entry.warnings.append(self.entry.rows[0].problem(message))
        return others

    def _without_edits(self, slots: list[Slot]) -> list[Slot]:
        edited = amending.edited_by_people(self.stored)
        staying = {s.vessel for s in slots if s in edited and s.vessel and not s.name}
        kept = [slot for slot in slots if slot in edited]
        for slot in kept:
            message = _("A person has edited %(item)s to “%(value)s”, and that is kept.")
            details = {"item": slot.label, "value": shown(slot.text_in(self.stored))}
            name = slot.name or ("name" if slot.model is InvolvedVessel else "")
            problem = self.register.locate(self.entry, slot.model, name, message % details)
            self.entry.warnings.append(problem)
        self.keeps_edits = bool(kept)
        return [slot for slot in slots if slot not in edited and slot.vessel not in staying]
