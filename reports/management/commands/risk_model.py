from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.files import File
from django.core.management.base import CommandError
from django.utils import translation

from analysis.blocks import Note
from analysis.engines.errors import ModelError
from analysis.models import Run, StoredModel
from analysis.workbench import presenting
from analysis.workbench.listing import Listing
from analysis.workbench.modelfiles import read_model
from analysis.workbench.running import DEFAULT_SEED, calculate, run_model
from noupath.commands import NoupathCommand
from noupath.files import output_file


class Command(NoupathCommand):
    help = "Run a stored risk model, or one in a file."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("model", nargs="?", help="a stored model's key, or a file")
        parser.add_argument("--seed", type=int, default=DEFAULT_SEED, metavar="K")
        parser.add_argument("--kind", default="", help="the kind, if several read such a file")
        parser.add_argument("--out", type=Path, metavar="F", help="also write F.pdf or F.xlsx")
        parser.add_argument("--language", choices=dict(settings.LANGUAGES), default="en")
        parser.add_argument("--list", action="store_true", help="list the stored models")
        parser.add_argument("--json", action="store_true")

    def handle(self, *args: Any, **options: Any) -> None:
        if options["list"] == bool(options["model"]):
            raise CommandError("Name one model or file, or give --list to see the models.")
        if (out := options["out"]) and out.suffix.lower() not in (".pdf", ".xlsx"):
            raise CommandError("--out takes a name that ends in .pdf or .xlsx.")
        with translation.override(options["language"]):
            if options["list"]:
                self._list(options["json"])
                return
            try:
                run = _run(options["model"], options["kind"], options["seed"])
            except ModelError as error:
                raise CommandError(str(error)) from error
            if out:
                _write(run, out)
            if options["json"]:
                result = presenting.run_json(run)
                result["warnings"] += _warnings_among_findings(run)
                self.print_json(result)
            else:
                self._print(run)

    def _list(self, as_json: bool) -> None:
        models = StoredModel.objects.filter(is_archived=False).order_by("kind", "slug")
        rows = [{"key": model.slug, "kind": model.kind, "name": str(model)} for model in models]
        if as_json:
            self.print_json({"models": rows})
            return
        for row in rows:
            self.stdout.write("{key:28} {kind:22} {name}".format(**row))

    def _print(self, run: Run) -> None:
        write = self.stdout.write
        write(f"{run.model} (seed {run.seed})")
        width = max(map(len, run.results), default=0)
        for measure in presenting.measures_of_run(run):
            value = run.results[measure.key]
            shown = "-" if value is None else f"{value:.7g}"
            write(f"{measure.key:{width}}  {shown:>14}  {measure.label}")
        for note in presenting.cautions(run):
            write(note.text)
        for text in _warnings_among_findings(run):
            write(text)
        listing = Listing(run.version)
        for path in run.version.assumed:
            write(f"Assumed: {listing.label_at(path)}")


def _warnings_among_findings(run: Run) -> list[str]:
    blocks = presenting.findings(run)
    return [block.text for block in blocks if isinstance(block, Note) and block.warning]


def _run(name: str, kind: str, seed: int) -> Run:
    """A stored model's run is stored. A file's is not."""
    path = Path(name)
    if not path.suffix and path.name == name:
        return run_model(name, seed=seed)
    try:
        with path.open("rb") as file:
            found = read_model(File(file, path.name), kind)
    except OSError as error:
        raise CommandError(f"Cannot read {path}: {error.strerror or error}.") from error
    return calculate(found.unsaved(), seed)


def _write(run: Run, out: Path) -> None:
    from reports import pdf, workbook

    if out.suffix.lower() == ".pdf":
        content = pdf.render(presenting.document(run))
    else:
        content = workbook.render(presenting.document(run, most_rows=None))
    with output_file(out) as file:
        file.write(content)
