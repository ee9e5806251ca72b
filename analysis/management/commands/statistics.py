from argparse import ArgumentParser
from typing import Any

from accidents.dimensions import DIMENSIONS
from accidents.management.selecting import add_selection_arguments, selection_from
from accidents.selection import INVOLVING
from analysis.published import published_json, refuse_narrowing
from analysis.statistics import TOLLS, statistics_json
from analysis.vessels import involvement_json
from noupath.commands import NoupathCommand


class Command(NoupathCommand):
    help = "Count accidents, deaths, missing and injured by one dimension."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--by", choices=[*DIMENSIONS, INVOLVING], default="type")
        add_selection_arguments(parser)
        parser.add_argument(
            "--published", action="store_true", help="the published totals of 1981-2018 instead"
        )
        parser.add_argument("--json", action="store_true")

    def handle(self, *args: Any, **options: Any) -> None:
        selection = selection_from(options)
        if options["published"]:
            refuse_narrowing(bool(selection.to_query()))
            result = published_json(options["by"])
        elif options["by"] == INVOLVING:
            result = involvement_json(selection)
        else:
            result = statistics_json(selection, options["by"])
        if options["json"]:
            self.print_json(result)
        elif options["published"]:
            self._print_table(result, ["accidents", "percent", "deaths"])
            self.stdout.write(f"{result['credit']}. - is not published. {result['note']}")
        else:
            vessels = ["as_first", "vessels"] if options["by"] == INVOLVING else []
            self._print_table(result, ["accidents", *vessels, *TOLLS, "deaths_unknown"])
            self._print_sources(result)

    def _print_table(self, result: dict[str, Any], columns: list[str]) -> None:
        heading = {"label": result["by"]} | {column: column.replace("_", " ") for column in columns}
        rows = [heading, *result["rows"], {"label": "Total"} | result["total"]]
        width = max(len(row["label"]) for row in rows)
        for row in rows:
            cells = (_figure(row, column) for column in columns)
            self.stdout.write(row["label"].ljust(width) + "".join(f"{cell:>15}" for cell in cells))
        self.stdout.write("")

    def _print_sources(self, result: dict[str, Any]) -> None:
        if result["by"] == INVOLVING:
            self.stdout.write("An accident stands under each type of vessel that it involved.")
        elif note := DIMENSIONS[result["by"]].note:
            self.stdout.write(str(note))
        self.stdout.write(
            f"Records by source, read {result['read_at']} (- is not known, + is at least):"
        )
        for source in result["sources"]:
            mark = (
                "synthetic" if source["synthetic"] else "" if source["verified"] else "unverified"
            )
            self.stdout.write(f"  {source['key']}: {source['records']:,} {mark}".rstrip())
        if result["left_out"]:
            self.stdout.write(result["basis"])


def _figure(row: dict[str, Any], column: str) -> str:
    if row.get(column) is None:
        return "-"
    return f"{row[column]}{'+' if row.get(f'{column}_at_least') else ''}"
