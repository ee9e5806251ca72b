import re
from argparse import ArgumentParser, BooleanOptionalAction
from operator import itemgetter
from pathlib import Path
from typing import Any

from django.core.management.base import CommandError

from accidents.importing import marking, services, sources
from accidents.importing.mapping import Mapping
from accidents.importing.problems import Problem, gather
from accidents.importing.writing.loading import Options
from accidents.importing.writing.matching import EVERY_ROW, NEW, SAME
from accidents.importing.writing.outcome import Outcome
from accidents.models import Source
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
        for answer, meaning in [(SAME, "the accident that it was asked about"), (NEW, "new")]:
            add(
                f"--{answer}",
                action="extend",
                nargs="+",
                default=[],
                metavar="ROW",
                help=f"this doubtful row (12, Sheet2!12 or {EVERY_ROW}) is {meaning}",
            )
        add("--afresh", action="store_true", help="forget the settings of the source's last import")
        add("--covers", metavar="1981-2018", help="the source is complete for these years")
        add("--verified", action=BooleanOptionalAction, help="the source has been checked")
        add("--problems", type=Path, metavar="F", help="write the rows with their problems here")
        add("--save-mapping", metavar="NAME")
        add("--json", action="store_true")

    def handle(self, *args: Any, **options: Any) -> None:
        years = sources.read_years(options["covers"]) if options["covers"] is not None else None
        is_vouching = years or options["verified"] is not None
        if is_vouching and not options["source"]:
            raise CommandError("--covers and --verified need --source.")
        how = Options(
            options["dry_run"],
            options["skip_rejected"],
            options["overwrite_edits"],
            _answers(options),
        )
        mapping = _mapping(options)
        remembered = sources.remembered_mapping(options["source"]).definition
        names = sorted(remembered.keys() - mapping.model_fields_set - {"version"})
        if names and not options["afresh"]:
            message = f"As in the source's last import: {', '.join(names)}. --afresh forgets them."
            self.stderr.write(message, style_func=str)
        self.next_percent = PERCENT_STEP
        token = listener.set(self._show_progress)
        try:
            batch, register, outcome = services.import_file(
                options["file"],
                source=options["source"],
                mapping=mapping,
                options=how,
                afresh=options["afresh"],
            )
        finally:
            listener.reset(token)
        is_stored = not (how.dry_run or outcome.is_refused)
        source = Source.objects.filter(slug=options["source"]).first() if is_stored else None
        if source and is_vouching:
            sources.vouch_for(source, by=None, is_verified=options["verified"], years=years)
        if options["json"]:
            gaps = {gap.key: gap.accidents for gap in sources.gaps_of(source)} if source else {}
            more = {"import": batch.pk, "dry_run": how.dry_run, "not_recorded": gaps}
            self.print_json(outcome.as_json() | more | {"mapping": batch.mapping})
        else:
            self._tell(outcome, batch.pk, dry_run=how.dry_run)
            if source:
                self._tell_of_source(source)
        if options["problems"]:
            with output_file(options["problems"]) as file:
                marking.write_marked_copy(file, register, outcome)
        if outcome.is_refused:
            advice = "" if outcome.is_unreadable else " --skip-rejected imports the other rows."
            raise CommandError(f"Nothing was imported: {gather(outcome.errors[:1])[0]}{advice}")
        if options["save_mapping"]:
            services.save_mapping(options["save_mapping"], Mapping.read(batch.mapping), by=None)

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
        for sheet in filter(itemgetter("unread"), outcome.sheets):
            self.stdout.write("Not read: {unread:,} rows of “{sheet}”. {reason}".format(**sheet))
        if outcome.renumbered:
            self.stdout.write(f"Accidents whose number changes: {outcome.renumbered:,}.")
        if outcome.doubtful_rows:
            self.stdout.write(
                f"Doubtful rows left out: {outcome.doubtful_rows:,}. "
                "Import the file again with --same ROW or --new ROW for each."
            )
        if outcome.edits_kept:
            self.stdout.write("People's edits were kept. --overwrite-edits replaces them.")
        if dry_run:
            self.stdout.write("This was a dry run: nothing was stored.")
        elif number:
            self.stdout.write(f"“undo_import {number}” takes it back.")

    def _tell_of_source(self, source: Source) -> None:
        if not source.is_verified:
            self.stdout.write("The source is not verified. --verified says that it is.")
        if not source.first_year:
            self.stdout.write(
                "It gives no rates or trends until --covers states its complete years."
            )
        if years := sources.empty_years(source):
            self.stdout.write(f"Complete years with no accident: {', '.join(map(str, years))}.")
        if gaps := sources.gaps_of(source):
            listed = ", ".join(f"{gap.label.lower()} in {gap.accidents:,}" for gap in gaps)
            self.stdout.write(f"Still missing from its accidents: {listed}.")

    def _list(self, kind: str, problems: list[Problem]) -> None:
        complaints = gather(problems)
        for complaint in complaints[:MOST_SENTENCES]:
            self.stdout.write(f"{kind}: {complaint}")
        if more := len(complaints[MOST_SENTENCES:]):
            self.stdout.write(f"{kind}: {more:,} more. --problems or --json gives them all.")


def _mapping(options: dict[str, Any]) -> Mapping:
    """Only what is said here, since the source remembers the rest."""
    mapping = services.find_mapping(options["mapping"]) if options["mapping"] else Mapping()
    settings = {n: options[n] for n in ("date_order", "decimal_mark", "encoding") if options[n]}
    return Mapping.read(mapping.model_dump(mode="json", exclude_unset=True) | settings)


def _answers(options: dict[str, Any]) -> dict[str, str]:
    answers: dict[str, str] = {}
    for answer in (SAME, NEW):
        for row in map(str, options[answer]):
            if not re.fullmatch(rf"(.+!)?[0-9]+|{EVERY_ROW}", row):
                raise CommandError(f"“{row}” is not a row. Write 12, Sheet2!12 or {EVERY_ROW}.")
            if answers.setdefault(row, answer) != answer:
                raise CommandError(f"Row {row} cannot be both the same accident and a new one.")
    return answers
