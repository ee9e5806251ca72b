"""One pass over a file's accidents, which is the same whether it stores them or only checks."""

from collections import defaultdict
from dataclasses import dataclass
from itertools import islice

from django.db import transaction
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from accidents import rules, services
from accidents.choices import Action
from accidents.importing.files import cell_text
from accidents.importing.models import Import, ImportedRecord
from accidents.importing.problems import Problem
from accidents.importing.reading.entries import Entry, Register
from accidents.importing.writing import matching
from accidents.importing.writing.building import build_report, check_report, located
from accidents.importing.writing.destinations import Destinations
from accidents.importing.writing.outcome import Outcome
from accidents.importing.writing.updating import Update
from accidents.models import Accident, Source
from accidents.report import Report
from accidents.services.inserting import insert_rows, new_row, tuned_for_bulk
from noupath.jobs.progress import report_progress

AT_A_TIME = 1000
KEPT_FOR_PREVIEW = 2000


@dataclass(frozen=True)
class Options:
    dry_run: bool = False
    skip_rejected: bool = False
    overwrite_edits: bool = False


@dataclass(slots=True)
class _Item:
    entry: Entry
    source: Source
    digest: str
    match: matching.Match | None
    may_keep_cells: bool = True


def load(register: Register, batch: Import, options: Options) -> Outcome:
    """Check every accident and, unless this is a dry run or is refused, store them all."""
    with tuned_for_bulk():
        if options.dry_run:
            return _Loader(register, batch, options).run()
        with transaction.atomic():
            outcome = _Loader(register, batch, options).run()
            transaction.set_rollback(outcome.is_refused)
    return outcome


class _Loader:
    def __init__(self, register: Register, batch: Import, options: Options) -> None:
        self.register, self.batch, self.options = register, batch, options
        self.destinations = Destinations(register, batch)
        self.outcome = Outcome(register.row_count, skipped=register.skipped)
        self.outcome.errors += register.errors
        self.outcome.warnings += register.warnings
        self.outcome.is_unreadable = self.outcome.is_refused = bool(register.errors)
        self.reason = _("Imported from %(file)s") % {"file": batch.filename}
        self.refs: set[tuple[str, str]] = set()
        self.numbers = set(Accident.objects.filter(number__gt="").values_list("number", flat=True))
        self.first_rows: dict[str, int] = {}

    @property
    def is_storing(self) -> bool:
        return not (self.options.dry_run or self.outcome.is_refused)

    def run(self) -> Outcome:
        if self.is_storing:
            self._lock_sources()
        matches, done = self._match(), 0
        entries = enumerate(self.register.entries())
        while some := list(islice(entries, AT_A_TIME)):
            items = [
                _Item(
                    entry,
                    self.destinations.settle(entry),
                    matching.digest_of(entry),
                    matches.get(n),
                )
                for n, entry in some
            ]
            self._take(items)
            done += sum(len(entry.rows) for _place, entry in some)
            words = _("%(done)s of %(rows)s rows") % {"done": done, "rows": self.outcome.rows}
            report_progress(done, self.outcome.rows, words)
        return self.outcome

    def _lock_sources(self) -> None:
        """Two imports of one file at once would each find it new."""
        sources = self.destinations.sources
        Source.objects.bulk_create([s for s in sources.values() if not s.pk], ignore_conflicts=True)
        locked = Source.objects.select_for_update(no_key=True).filter(slug__in=sources)
        sources |= {source.slug: source for source in locked}

    def _match(self) -> dict[int, matching.Match]:
        sources = [source for source in self.destinations.sources.values() if source.pk]
        stored = {source.slug: matching.stored_marks(source) for source in sources}
        if not any(stored.values()):
            return {}
        report_progress(message=_("Comparing the file with the register"))
        given: dict[str, dict[int, matching.Marks]] = defaultdict(dict)
        for place, entry in enumerate(self.register.entries()):
            given[self.destinations.settle(entry).slug][place] = matching.marks_of(entry)
        matches: dict[int, matching.Match] = {}
        for slug, marks in stored.items():
            self.refs |= {(slug, each.ref) for each in marks}
            matcher = matching.Matcher(given[slug], marks)
            matches |= matcher.matches
            if count := matcher.left_out:
                message = ngettext(
                    "%(count)d accident of an earlier import is not in this file. It is kept.",
                    "%(count)d accidents of an earlier import are not in this file. They are kept.",
                    count,
                )
                self.outcome.warnings.append(Problem(message % {"count": count}))
        return matches

    def _take(self, items: list[_Item]) -> None:
        stored = Report.load_many(
            [i.match.stored.pk for i in items if i.match and self._may_differ(i)]
        )
        outcome, new, records = self.outcome, [], []
        for item in items:
            entry = item.entry
            if item.match and item.match.is_clash:
                message = _(
                    "Another accident in this source has the number %(number)s. "
                    "Correct the number, or import the file into a source of its own."
                )
                entry.reject(message % {"number": item.match.stored.ref})
            if entry.errors:
                pass
            elif not item.match:
                new += [(item, report)] if (report := self._new(item)) else []
            elif report := stored.get(item.match.stored.pk):
                records += [(item, report)] if self._update(item, report) else []
            else:
                outcome.unchanged += 1
            outcome.accidents += 1
            outcome.warnings += entry.warnings
            if entry.errors:
                outcome.errors += entry.errors
                outcome.rejected_rows += len(entry.rows)
                outcome.is_refused |= not self.options.skip_rejected
        if self.is_storing:
            reports = [report for _item, report in new]
            services.create_many(reports, by=self.batch.by, reason=self.reason, status=None)
            insert_rows([self._record(item, report.accident) for item, report in new + records])

    def _may_differ(self, item: _Item) -> bool:
        assert item.match
        stored = item.match.stored
        is_to_revert = self.options.overwrite_edits and not stored.is_untouched
        return not item.entry.errors and (item.digest != stored.digest or is_to_revert)

    def _new(self, item: _Item) -> Report | None:
        entry, row, slug = item.entry, item.entry.rows[0], item.source.slug
        if entry.is_only_causes and "year" not in entry.accident:
            message = _(
                "The source has no accident numbered %(number)s. Import its register first."
            )
            entry.reject(message % {"number": entry.source_ref})
            return None
        report = build_report(entry, item.source)
        accident, number = report.accident, entry.origin.get("number", "")
        if number in self.numbers or not services.is_report_number(number):
            accident.source_ref = accident.source_ref or number
        else:
            self.numbers.add(number)
            accident.number = number
        if not accident.source_ref and (slug, entry.serial) not in self.refs:
            accident.source_ref = entry.serial  # so that a table of causes can name it
        if accident.source_ref and (slug, accident.source_ref) in self.refs:
            entry.reject(_("An earlier record has the same number. Give each its own."))
        if entry.errors or not check_report(report, entry, self.register):
            return None
        self.refs.add((slug, accident.source_ref))
        accident.office = self.destinations.office_of(entry)
        entry.warnings += located(rules.warnings(report), entry, self.register)
        if (
            not entry.source_ref
            and (first := self.first_rows.setdefault(item.digest, row.number)) != row.number
        ):
            message = _("Row %(row)d says the same. Delete one if they are one accident.")
            entry.warnings.append(row.problem(message % {"row": first}))
        self.outcome.created += 1
        if self.options.dry_run and len(self.outcome.new) < KEPT_FOR_PREVIEW:
            self.outcome.new.append((row.number, report))
        return report

    def _update(self, item: _Item, stored: Report) -> bool:
        entry, outcome, accident = item.entry, self.outcome, stored.accident
        update = Update(entry, stored, self.register)
        update.work_out(self.batch.by, overwrite_edits=self.options.overwrite_edits)
        outcome.edits_kept += update.keeps_edits
        if not (amendment := update.amendment):
            outcome.unchanged += not entry.errors
            return False
        outcome.updated += 1
        item.may_keep_cells = update.may_keep_cells
        if item.match and item.match.is_loose:
            message = _("The row is read as a correction of %(record)s.") % {"record": accident}
            entry.warnings.append(entry.rows[0].problem(message))
        if self.is_storing:
            services.revise(
                accident,
                by=self.batch.by,
                version=accident.version,
                action=Action.IMPORTED,
                reason=self.reason,
                save=amendment.save,
                delete=amendment.delete,
            )
        elif len(outcome.changed) < KEPT_FOR_PREVIEW:
            outcome.changed.append((entry.rows[0].number, accident, update.changes))
        return True

    def _record(self, item: _Item, accident: Accident) -> ImportedRecord:
        rows = [
            {
                "sheet": row.table.sheet,
                "row": row.number,
                "cells": list(map(cell_text, row.original)) if item.may_keep_cells else [],
            }
            for row in item.entry.rows
        ]
        values = {
            "batch_id": self.batch.pk,
            "accident_id": accident.pk,
            "version": accident.version,
        }
        return new_row(ImportedRecord, **values, rows=rows, digest=item.digest)
