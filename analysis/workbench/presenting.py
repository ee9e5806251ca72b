"""A run as blocks, for its page, its PDF and its workbook, and as JSON."""

from typing import Any

from django.urls import reverse
from django.utils import formats, timezone
from django.utils.translation import gettext as _
from pydantic import TypeAdapter

from accidents.models import Source
from analysis.blocks import (
    Block,
    Cell,
    Column,
    Document,
    Figure,
    Heading,
    KeyFigures,
    Note,
    Paragraph,
    Table,
    format_number,
)
from analysis.blocks.tables import Row
from analysis.models import Run
from analysis.workbench.conditions import as_notes, conditions_of
from analysis.workbench.jsonable import strict_json
from analysis.workbench.kind import Measure
from analysis.workbench.listing import MOST_ROWS, Listing
from analysis.workbench.problems import validate
from analysis.workbench.quantities import label_of
from analysis.workbench.register import FIGURES
from analysis.workbench.registry import get_kind
from analysis.workbench.staleness import why_stale


def measures_of_run(run: Run) -> list[Measure]:
    """One for each result. A key that the kind does not describe stands for itself."""
    kind = get_kind(run.model.kind)
    described = {m.key: m for m in kind.measures(validate(kind.inputs, run.inputs))}
    keys = [key for key in {**described, **run.results} if key in run.results]
    return [described.get(key) or Measure(key, key) for key in keys]


def figure(run: Run, measure: Measure) -> Figure:
    return Figure(str(measure.label), run.results.get(measure.key), measure.format)


def headlines(run: Run) -> list[Figure]:
    measures = measures_of_run(run)
    return [figure(run, m) for m in [m for m in measures if m.headline] or measures[:3]]


def cautions(run: Run) -> list[Note]:
    sentences = []
    if run.pk and (reason := why_stale(run)):
        sentences.append(_("This run is stale. %(reason)s") % {"reason": reason})
    if run.changes:
        sentences.append(_("Some inputs were changed for this run alone, to ask “what if”."))
    if run.version.assumed:
        sentences.append(_("These results rest on assumed inputs, which are marked below."))
    elif run.rests_on_assumed:
        sentences.append(_("These results draw on another model that has assumed inputs."))
    return [Note(" ".join(sentences), warning=True)] * bool(sentences) + as_notes(
        conditions_of(run)
    )


def findings(run: Run) -> list[Block]:
    """The headlines, and then the kind's own account of the results."""
    kind = get_kind(run.model.kind)
    output = TypeAdapter(kind.output).validate_python(run.output)
    own = kind.present(validate(kind.inputs, run.inputs), output)
    return [KeyFigures(headlines(run)), *own]


def workings(run: Run, most_rows: int | None = MOST_ROWS) -> list[Block]:
    """Every result by its key, and all that went into them."""
    listing = Listing(run.version, run.inputs)
    results: list[Row] = [
        [str(m.label), m.key, Cell(run.results[m.key], format=m.format), label_of(m.quantity)]
        for m in measures_of_run(run)
    ]
    columns = [
        Column(_("Result")),
        Column(_("Key")),
        Column(_("Value"), ".3g"),
        Column(_("Quantity")),
    ]
    return [
        Heading(_("All results")),
        Table(_("Results by key"), columns, results),
        Heading(_("Inputs")),
        *[_changes(run)] * bool(run.changes),
        *([_draws(run, listing)] if run.draws else []),
        *listing.blocks(most_rows),
    ]


def _changes(run: Run) -> Table:
    rows = [
        [
            f"{change['model']}: {change['path']}".removeprefix(": "),
            str(change["value"])
            if change["factor"] is None
            else f"× {format_number(change['factor'], '.6g')}",
        ]
        for change in run.changes
    ]
    return Table(_("Changed for this run"), [Column(_("Input")), Column(_("Change"))], rows)


def _draws(run: Run, listing: Listing) -> Table:
    numbers = [draw["run"] for draw in run.draws if "run" in draw]
    runs = Run.objects.select_related("version__model").defer("inputs", "output").in_bulk(numbers)
    sources = {source.slug: str(source) for source in Source.objects.all()}
    rows: list[Row] = []
    for draw in run.draws:
        if "run" in draw:
            other = runs[draw["run"]]
            origin = Cell(str(other), other.get_absolute_url())
            detail = draw.get("key", "")
        else:
            counted = [
                f"{sources.get(slug, slug)} ({format_number(records)})"
                for slug, records in draw["records"].items()
                if records
            ]
            origin = Cell(
                _("The register"), f"{reverse('accidents:list')}?{draw['query']}&counted=1"
            )
            detail = "; ".join(counted)
            if "figure" in draw:
                ratio = f"{format_number(draw['counted'])} ÷ {format_number(draw['of'])}"
                detail = f"{_(FIGURES[draw['figure']])}: {ratio}\n{detail}"
        rows.append([origin, listing.label_at(draw["path"]), detail, draw.get("value", "")])
    columns = [Column(_("From")), Column(_("Input")), Column(_("What")), Column(_("Value"), ".4g")]
    return Table(_("What this run drew on"), columns, rows)


def details(run: Run) -> list[tuple[str, str]]:
    when = formats.date_format(timezone.localtime(run.created_at), "DATETIME_FORMAT")
    facts = [
        (_("Run"), run.pk and format_number(run.pk, "d")),
        (_("Version of the model"), run.pk and format_number(run.version.number, "d")),
        (_("Seed"), format_number(run.seed, "d")),
        (_("Run at"), when),
        (_("Run by"), str(run.created_by or "")),
        (_("Version of Noupath"), run.program_version),
    ]
    return [(label, str(value)) for label, value in facts if value]


def document(run: Run, most_rows: int | None = MOST_ROWS) -> Document:
    """Without `most_rows` it is for a workbook, which has no place for notes but its details."""
    model, description, notes = run.model, run.model.own_description, cautions(run)
    beside = [] if most_rows else [(_("Read with the results"), note.text) for note in notes]
    marks = [_("Synthetic data")] * run.is_synthetic + [_("Assumed inputs")] * run.rests_on_assumed
    return Document(
        str(model),
        [
            *[Paragraph(description)] * bool(description),
            *notes,
            *findings(run),
            *workings(run, most_rows),
        ],
        subtitle=str(get_kind(model.kind).label),
        details=[*beside, *details(run)],
        mark=" · ".join(marks),
    )


def same_as_original(run: Run) -> bool | None:
    """Whether a repeat gave its original's results to the last digit. None if it is no repeat."""
    if not run.repeat_of:
        return None
    # A later release may give more results.
    return (
        dict(strict_json(run.repeat_of.results)).items() <= dict(strict_json(run.results)).items()
    )


def run_json(run: Run) -> dict[str, Any]:
    """What the command prints. Infinity and NaN are null."""
    conditions = conditions_of(run)
    return {
        "results": strict_json(run.results),
        "quantities": {m.key: m.quantity and m.quantity.value for m in measures_of_run(run)},
        "warnings": [text for text, is_warning in conditions if is_warning],
        "conditions": [text for text, _is_warning in conditions],
        "kind": run.model.kind,
        "model": run.model.slug or None,
        "version": run.version.number if run.pk else None,
        "run": run.pk,
        "seed": run.seed,
        "assumed": run.version.assumed,
        "rests_on_assumed": run.rests_on_assumed,
        "synthetic": run.is_synthetic,
        "seconds": run.seconds,
    }


def whole_run_json(run: Run) -> dict[str, Any]:
    """What the API gives and the page offers for download."""
    return run_json(run) | {
        "stale": bool(why_stale(run)),
        "repeat_of": run.repeat_of_id,
        "same_as_original": same_as_original(run),
        "created_at": run.created_at.isoformat(),
        "program_version": run.program_version,
        **{
            name: strict_json(getattr(run, name))
            for name in ("changes", "draws", "inputs", "output")
        },
    }
