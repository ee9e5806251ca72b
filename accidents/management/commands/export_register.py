from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from accidents.exporting.formats import FORMATS, dictionary_as_csv
from accidents.exporting.records import Export
from accidents.management.selecting import add_selection_arguments, selection_from
from accidents.models import Accident
from accidents.privacy.access_log import log
from accidents.privacy.models import Access
from noupath.commands import NoupathCommand
from noupath.files import output_file


class Command(NoupathCommand):
    help = "Write the accidents that the statistics count to a file."

    def add_arguments(self, parser: ArgumentParser) -> None:
        add = parser.add_argument
        add("--format", choices=list(FORMATS), required=True)
        add("--out", type=Path, required=True, metavar="F")
        add_selection_arguments(parser)
        add("--all-statuses", action="store_true", help="also drafts, withdrawn and merged records")
        add("--no-personal-details", action="store_true", help="for a file that is to be shared")
        add("--dictionary", type=Path, metavar="F", help="write the columns' meanings here, as CSV")
        add("--json", action="store_true")

    def handle(self, *args: Any, **options: Any) -> None:
        selection = selection_from(options)
        every = options["all_statuses"]
        accidents = selection.apply(Accident.objects.all()) if every else selection.accidents()
        accidents = accidents.order_by("date_key", "id")
        export = Export(accidents, personal=not options["no_personal_details"])
        command = f"export_register --format {options['format']}"
        log(Access.Kind.EXPORT, command)
        with output_file(options["out"]) as file:
            file.writelines(FORMATS[options["format"]].write(export))
        if options["dictionary"]:
            with output_file(options["dictionary"]) as file:
                file.writelines(dictionary_as_csv(export))
        sources = {source.slug: count for source, count in export.sources.items()}
        if options["json"]:
            written = {"accidents": len(export.keys), "sources": sources}
            self.print_json(written | {"personal_details": export.personal})
        else:
            counts = ", ".join(f"{slug}: {count:,}" for slug, count in sources.items()) or "none"
            self.stdout.write(
                f"Wrote {len(export.keys):,} accidents ({counts}) to {options['out']}, "
                f"{'with' if export.personal else 'without'} personal details."
            )
