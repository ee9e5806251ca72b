from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management.base import CommandError

from accidents.importing import marking, services
from accidents.importing.mapping import Mapping
from accidents.importing.problems import Problem, gather
from accidents.importing.writing.loading import Options
from accidents.importing.writing.outcome import Outcome
from accidents.parsing import DateOrder
from noupath.commands import NoupathCommand
from noupath.files import output_file
from noupath.jobs.progress import Progress, listener

MOST_SENTENCES = 40
PERCENT_STEP = 10


class Command(NoupathCommand):
    help = "Import a register from CSV, TSV, XLSX, XLS or ODS, or from an export of Noupath."

    def add_arguments(self, parser: ArgumentParser) -> None:
        add = parser.add_argument
        add("file", type=Path)
        add(
            "--source",
            default="",
            metavar="KEY",
            help="made if it is new; without it, an export's records return to their own sources",
        )
        add("--mapping", help="a saved mapping's name, or a JSON file")
        add("--date-order", choices=[order.value for order in DateOrder])
        add("--decimal-mark", choices=[".", ","])
        add("--encoding", help="of a text file that is not Unicode, such as cp1250")
        add("--dry-run", action="store_true", help="say what would happen, and store nothing")
        add("--skip-rejected", action="store_true", help="import the rows that have no error")
        add("--overwrite-edits", action="store_true", help="replace what people have edited")
        add("--problems", type=Path, metavar="F", help="write the rows with their problems here")
        add("--save-mapping", metavar="NAME")
        add("--json", action="store_true")

    def handle(self, *args: Any, **options: Any) -> None:
        mapping = services.find_mapping(options["mapping"]) if options["mapping"] else Mapping()
        settings = ("date_order", "decimal_mark", "encoding")
        mapping = mapping.changed(**{name: options[name] for name in settings if options[name]})
        how = Options(options["dry_run"], options["skip_rejected"], options["overwrite_edits"])
        self.next_percent = PERCENT_STEP
        token = listener.set(self._show_progress)
        try:
            batch, register, outcome = services.import_file(
                options["file"], source=options["source"], mapping=mapping, options=how
            )
        finally:
            listener.reset(token)
        if options["json"]:
            self.print_json(outcome.as_json() | {"import": batch.pk, "dry_run": how.dry_run})
        else:
            self._tell(outcome, batch.pk, dry_run=how.dry_run)
        if options["problems"]:
            with output_file(options["problems"]) as file:
                marking.write_marked_copy(file, register, outcome)
        if outcome.is_refused:
            advice = "" if outcome.is_unreadable else " --skip-rejected imports the other rows."
            raise CommandError(f"Nothing was imported: {gather(outcome.errors[:1])[0]}{advice}")
        if options["save_mapping"]:
            services.save_mapping(options["save_mapping"], mapping, by=None)

    def _show_progress(self, progress: Progress) -> None:
        if self.next_percent <= (percent := progress.percent or 0) < 100:
            self.next_percent = percent + PERCENT_STEP
            self.stderr.write(progress.message, style_func=str)

    def _tell(self, outcome: Outcome, number: int | None, *, dry_run: bool) -> None:
        self._list("Not a record", outcome.skipped)
        self._list("Warning", outcome.warnings)
        self._list("Error", outcome.errors)
        if outcome.is_refused:
            return
        self.stdout.write(
            f"Rows: {outcome.rows:,} read, {outcome.rejected_rows:,} rejected. Accidents: "
            f"{outcome.created:,} created, {outcome.updated:,} updated, "
            f"{outcome.unchanged:,} unchanged."
        )
        if outcome.edits_kept:
            self.stdout.write("People's edits were kept. --overwrite-edits replaces them.")
        if dry_run:
            self.stdout.write("This was a dry run: nothing was stored.")
        elif number:
            self.stdout.write(f"“undo_import {number}” takes it back.")

    def _list(self, kind: str, problems: list[Problem]) -> None:
        complaints = gather(problems)
        for complaint in complaints[:MOST_SENTENCES]:
            self.stdout.write(f"{kind}: {complaint}")
        if more := len(complaints[MOST_SENTENCES:]):
            self.stdout.write(f"{kind}: {more:,} more. --problems or --json gives them all.")
