"""One pass over a file's accidents, which is the same whether it stores them or only checks."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from itertools import islice

from django.db import transaction
from django.utils.translation import gettext as _

from accidents import rules, services
from accidents.importing.models import Import, ImportedRecord
from accidents.importing.reading.entries import Entry, Register
from accidents.importing.writing.building import build_report, check_report, located
from accidents.importing.writing.destinations import Destinations
from accidents.importing.writing.marks import Record, digest_of
from accidents.importing.writing.matching import Match
from accidents.importing.writing.outcome import Changed, Outcome, Question
from accidents.importing.writing.planning import make_plan
from accidents.importing.writing.storing import Writer, trace_of
from accidents.importing.writing.summaries import in_a_line, summary_of
from accidents.importing.writing.timelines import Timeline, read_timelines
from accidents.importing.writing.updating import Update
from accidents.models import Accident, Source
from accidents.places.deriving import Deriver
from accidents.privacy.guard import Guard
from accidents.services.bulk_revising import Draft, open_drafts
from accidents.services.inserting import tuned_for_bulk
from accidents.text import ascii_digits
from noupath.jobs.progress import report_progress

AT_A_TIME = 1000
NEW_FOR_PREVIEW = 2000
CHANGES_FOR_PREVIEW = 1000


@dataclass(frozen=True)
class Options:
    dry_run: bool = False
    skip_rejected: bool = False
    overwrite_edits: bool = False
    #: For each doubtful row, by `matching.row_label`: SAME, NEW or a record's key.
    answers: Mapping[str, str] = field(default_factory=dict)
    #: That of the preview. Nothing is stored unless this pass comes to the same.
    plan: str = ""


class PlanChangedError(Exception):
    """The register has moved since the preview."""


@dataclass(slots=True)
class _Item:
    index: int
    entry: Entry
    source: Source
    digest: str
    match: Match


def load(register: Register, batch: Import, options: Options) -> Outcome:
    """Check every accident and, unless this is a dry run or is refused, store them all."""
    with tuned_for_bulk():
        if options.dry_run:
            return _Loader(register, batch, options).run()
        with transaction.atomic():
            outcome = _Loader(register, batch, options).run()
            if options.plan and options.plan != outcome.plan:
                raise PlanChangedError
            transaction.set_rollback(outcome.is_refused)
    return outcome


class _Loader:
    def __init__(self, register: Register, batch: Import, options: Options) -> None:
        self.register, self.batch, self.options = register, batch, options
        self.outcome = Outcome(register.row_count, skipped=register.skipped)
        self.outcome.sheets = register.sheet_counts
        self.outcome.errors += register.errors
        self.outcome.is_unreadable = self.outcome.is_refused = bool(register.errors)
        self.destinations = Destinations(register, batch)
        is_storing = not (options.dry_run or self.outcome.is_refused)
        if is_storing:
            self.destinations.lock()
        self.plan = make_plan(register, self.destinations, options.answers)
        self.outcome.warnings += register.warnings + self.plan.warnings
        self.guard, self.deriver = Guard(), Deriver(is_storing=is_storing)
        #: None where nothing is to be stored, or no longer is.
        self.writer = Writer(batch, self.plan.moved) if is_storing else None
        self.refs: set[tuple[str, str]] = set()
        self.numbers = set(Accident.objects.filter(number__gt="").values_list("number", flat=True))
        self.first_rows: dict[int, int] = {}

    def run(self) -> Outcome:
        outcome, moved = self.outcome, self.plan.moved
        outcome.renumbered = len(moved)
        outcome.note([source.is_verified for source in self.destinations.sources.values()])
        outcome.note([(record.pk, number) for record, number in moved.items()])
        entries, done = enumerate(self.register.entries()), 0
        while some := list(islice(entries, AT_A_TIME)):
            self._take([self._item(index, entry) for index, entry in some])
            done += sum(len(entry.rows) for _index, entry in some)
            words = _("%(done)s of %(rows)s rows") % {"done": done, "rows": outcome.rows}
            report_progress(done, outcome.rows, words)
        if self.writer:
            self.writer.finish()
        return outcome

    def _item(self, index: int, entry: Entry) -> _Item:
        source = self.destinations.settle(entry)
        self.batch.has_event_numbers |= bool(entry.source_ref) and not entry.is_only_causes
        return _Item(
            index, entry, source, digest_of(entry), self.plan.matches.get(index) or Match()
        )

    def _take(self, items: list[_Item]) -> None:
        differing = [r for item in items if (r := item.match.record) and self._may_differ(item, r)]
        asked = [record for item in items for record in item.match.candidates]
        drafts = open_drafts({record.pk for record in differing + asked})
        # Somebody may have saved an edit since the first pass.
        timelines = read_timelines(
            [
                r.pk
                for r in differing
                if r.is_touched or drafts[r.pk].stored.accident.version > r.version
            ]
        )
        outcome = self.outcome
        for item in items:
            entry, match = item.entry, item.match
            if match.is_clash:
                message = _(
                    "Another accident in this source has the number %(number)s. "
                    "Correct the number, or import the file into a source of its own."
                )
                entry.reject(message % {"number": entry.source_ref or entry.origin["number"]})
            if match.candidates and not entry.errors:
                self._ask(item, drafts)
            if entry.errors:
                outcome.note(item.index, "rejected")
            elif match.is_open:
                outcome.doubtful_rows += len(entry.rows)
            elif not (record := match.record):
                self._add(item)
            elif self._may_differ(item, record):
                self._update(item, record, drafts[record.pk], timelines.get(record.pk))
            else:
                outcome.unchanged += 1
            outcome.accidents += 1
            outcome.warnings += entry.warnings
            if entry.errors:
                outcome.errors += entry.errors
                outcome.rejected_rows += len(entry.rows)
                outcome.is_refused |= not self.options.skip_rejected
        if outcome.is_refused:
            self.writer = None
        elif self.writer:
            self.writer.flush()

    def _may_differ(self, item: _Item, record: Record) -> bool:
        is_changed = item.digest != record.digest or record in self.plan.moved
        return not item.entry.errors and (is_changed or record.is_touched)

    def _ask(self, item: _Item, drafts: dict[int, Draft]) -> None:
        entry, match, row = item.entry, item.match, item.entry.rows[0]
        self.outcome.note(item.index, [each.pk for each in match.candidates], match.answer)
        report = build_report(entry, item.source)
        self.guard.apply(report)
        candidates = [summary_of(drafts[r.pk].stored, self.batch.by) for r in match.candidates]
        question = Question(
            row.table.sheet, row.number, in_a_line(report), candidates, match.answer
        )
        self.outcome.questions.append(question)
        if match.is_open:
            message = _(
                "Is this the same accident as %(record)s, or a new one? "
                "The row is left out until you say."
            )
            entry.warnings.append(doubt := row.problem(message % {"record": candidates[0]}))
            self.outcome.doubts.append(doubt)

    def _add(self, item: _Item) -> None:
        entry, outcome = item.entry, self.outcome
        if entry.is_only_causes and "year" not in entry.accident:
            message = _(
                "The source has no accident numbered %(number)s. Import its register first."
            )
            entry.reject(message % {"number": entry.source_ref})
            return
        report, trace = build_report(entry, item.source), trace_of(entry.rows, item.digest)
        self._number(item, report.accident)
        if self.guard.apply(report, trace):
            _warn_of_erasure(entry)
        if not self.register.source_keys:  # an export of ours comes back as it was
            self.deriver.fill(report.accident)
        if entry.errors or not check_report(report, entry, self.register):
            return
        self.refs.add((item.source.slug, report.accident.source_ref))
        report.accident.office = self.destinations.office_of(entry)
        entry.warnings += located(rules.warnings(report), entry, self.register)
        self._warn_of_twin(item, trace)
        outcome.note(item.index, item.digest, report.accident.source_ref)
        outcome.created += 1
        if self.options.dry_run and len(outcome.new) < NEW_FOR_PREVIEW:
            outcome.new.append((entry.rows[0].number, report))
        if self.writer:
            self.writer.add(report, trace)

    def _number(self, item: _Item, accident: Accident) -> None:
        entry, slug = item.entry, item.source.slug
        own = entry.source_ref or entry.serial  # the latter so that a table of causes can name it
        planned = self.plan.numbers[slug].get(item.index, "") if slug in self.plan.numbers else own
        accident.source_ref = "" if (slug, planned) in self.refs else planned
        if entry.source_ref and not accident.source_ref:
            entry.reject(_("An earlier record has the same number. Give each its own."))
        if not (number := entry.origin.get("number", "")):
            return
        if number not in self.numbers and services.is_report_number(number):
            self.numbers.add(number)
            accident.number = number
        elif not accident.source_ref:
            accident.source_ref = number
            is_stored = item.source.pk and item.source.accidents.filter(source_ref=number).exists()
            if is_stored or (slug, number) in self.refs:
                entry.reject(_("An earlier record has the same number. Give each its own."))

    def _warn_of_twin(self, item: _Item, trace: ImportedRecord) -> None:
        """Rows that differ in any cell but the serial number, read or not, are not twins."""
        entry, row = item.entry, item.entry.rows[0]
        if entry.source_ref:
            return
        cells = [cell for each in trace.rows for cell in each["cells"]]
        serial = next((c for c in cells if ascii_digits(c).strip(".।()") == entry.serial), None)
        if entry.serial and serial:
            cells.remove(serial)
        first = self.first_rows.setdefault(hash((item.digest, *cells)), row.number)
        if first != row.number:
            message = _("Row %(row)d says the same. Delete one if they are one accident.")
            entry.warnings.append(row.problem(message % {"row": first}))

    def _update(self, item: _Item, record: Record, draft: Draft, timeline: Timeline | None) -> None:
        entry, outcome, by = item.entry, self.outcome, self.batch.by
        row, is_news = entry.rows[0], item.digest != record.digest
        draft.stored.accident.source_ref = draft.report.accident.source_ref = record.source_ref
        update = Update(entry, draft, timeline, self.guard)
        if update.news or update.edits:
            outcome.note(item.index, item.digest, record.pk, update.accident.version)
        if update.is_closed or not self.destinations.may_change(record.pk):
            if is_news and (update.news or update.edits):
                _refuse_change(entry, update)
            outcome.unchanged += not entry.errors
            return
        update.apply(self.register, by, self.deriver, overwrite_edits=self.options.overwrite_edits)
        if entry.errors:
            return
        outcome.updated += bool(update.changed)
        outcome.unchanged += not update.changed
        outcome.edits_kept += bool(update.edits)
        if is_news:
            update.warn_of_edits(self.register)
        if is_news and update.holds_erased:
            _warn_of_erasure(entry)
        if update.changed and item.match.is_corrected:
            message = _("The row is read as a correction of %(record)s.")
            entry.warnings.append(row.problem(message % {"record": summary_of(draft.stored, by)}))
        if self.options.dry_run:
            self._list(row.number, update)
        # A row that changes nothing is still noted if the next file would have to ask again.
        is_notable = is_news and (update.edits or update.adopted or item.match.answer)
        if self.writer and (update.changed or is_notable or record in self.plan.moved):
            trace = trace_of(entry.rows, item.digest, with_cells=not update.was_erased)
            trace.adopted = update.adopted
            self.guard.apply(draft.report, trace)
            self.writer.revise(draft, record, trace)

    def _list(self, row: int, update: Update) -> None:
        for listed, slots, describe in [
            (self.outcome.changed, update.changed, update.describe_changes),
            (self.outcome.edited, update.edits, update.describe_edits),
        ]:
            if slots and len(listed) < CHANGES_FOR_PREVIEW:
                summary = summary_of(update.draft.stored, self.batch.by)
                listed.append(Changed(row, summary, describe()))


def _refuse_change(entry: Entry, update: Update) -> None:
    if update.is_closed:
        message = _("%(record)s is withdrawn or merged into another, so it is not changed.")
        entry.warnings.append(entry.rows[0].problem(message % {"record": update.accident}))
    else:
        message = _("This would change %(record)s, which is not your office's. Ask a reviewer.")
        entry.reject(message % {"record": update.accident})


def _warn_of_erasure(entry: Entry) -> None:
    message = _("Personal details were erased from this record, so the file's are not read.")
    entry.warnings.append(entry.rows[0].problem(message))
