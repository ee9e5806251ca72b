"""Writing what an import has decided, each accident with a trace of the rows that said it."""

from collections.abc import Iterable

from django.utils.translation import gettext as _

from accidents import services
from accidents.choices import Action
from accidents.importing.files import cell_text
from accidents.importing.models import Import, ImportedRecord
from accidents.importing.reading.tables import Row
from accidents.importing.writing.marks import Record
from accidents.report import Report
from accidents.services.bulk_revising import Draft, free_numbers, open_drafts, renumber, revise_many
from accidents.services.inserting import insert_rows, new_row

AT_A_TIME = 1000


def trace_of(rows: Iterable[Row], digest: str, *, with_cells: bool = True) -> ImportedRecord:
    described = [
        {
            "sheet": row.table.sheet,
            "row": row.number,
            "cells": list(map(cell_text, row.original)) if with_cells else [],
        }
        for row in rows
    ]
    return new_row(ImportedRecord, rows=described, digest=digest)


class Writer:
    """Collects accidents, and stores them together at each `flush`."""

    def __init__(self, batch: Import, moved: dict[Record, str]) -> None:
        self._batch, self._moved = batch, dict(moved)
        self._new: list[tuple[Report, ImportedRecord]] = []
        self._revised: list[tuple[Draft, ImportedRecord]] = []
        free_numbers([record.pk for record in moved])

    def add(self, report: Report, trace: ImportedRecord) -> None:
        self._new.append((report, trace))

    def revise(self, draft: Draft, record: Record, trace: ImportedRecord) -> None:
        if (number := self._moved.pop(record, None)) is not None:
            trace.number_before = record.source_ref
            renumber(draft, number)
        self._revised.append((draft, trace))

    def flush(self) -> None:
        by, reason = self._batch.by, _("Imported from %(file)s") % {"file": self._batch.filename}
        if reports := [report for report, _trace in self._new]:
            services.create_many(reports, by=by, reason=reason, status=None)
        drafts = [draft for draft, _trace in self._revised]
        revise_many(drafts, by=by, action=Action.IMPORTED, reason=reason)
        for draft, trace in self._revised:
            trace.made_version = draft.report.accident.version > draft.stored.accident.version
        traced = self._new + [(draft.report, trace) for draft, trace in self._revised]
        for report, trace in traced:
            trace.batch_id, trace.accident_id = self._batch.pk, report.accident.pk
            trace.version = report.accident.version
        insert_rows([trace for _report, trace in traced])
        self._new, self._revised = [], []

    def finish(self) -> None:
        """Renumber the records that no row has revised."""
        records = list(self._moved)
        for start in range(0, len(records), AT_A_TIME):
            some = {record.pk: record for record in records[start : start + AT_A_TIME]}
            for pk, draft in open_drafts(some).items():
                self.revise(draft, some[pk], trace_of([], some[pk].digest))
            self.flush()
