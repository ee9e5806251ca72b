"""What a result rests on, and must be read with. It passes to every model that draws on it.

Conditions are worked out when they are shown, so they are in the reader's language, and runs
of any age have them.
"""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any, NamedTuple

from django.http import QueryDict
from django.utils.translation import gettext as _
from pydantic import TypeAdapter

from accidents.models import Source
from analysis.blocks import Note, format_number, local_digits
from analysis.engines.quantities import Quantity
from analysis.models import Run
from analysis.workbench import paths, quantities
from analysis.workbench.assumptions import unused_by
from analysis.workbench.listing import Listing
from analysis.workbench.objections import objections_to
from analysis.workbench.problems import Problem, validate
from analysis.workbench.register import FIGURES, QUANTITIES
from analysis.workbench.registry import get_kind

#: A figure from fewer accidents, or a rate from fewer years, is called weak.
FEW_ACCIDENTS, FEW_YEARS = 10, 3


class Condition(NamedTuple):
    text: str
    #: False where it only says what the result is of.
    is_warning: bool = True


def conditions_of(run: Run, unsaved: Mapping[int, Run] | None = None) -> list[Condition]:
    """The run's own, and then those of each model behind it, under that model's name."""
    found: list[Condition] = []
    seen: set[tuple[int, str]] = set()

    def visit(each: Run, key: str) -> None:
        unused = unused_by(each, key)
        draws = [draw for draw in each.draws if not paths.is_within(draw["path"], unused)]
        behind = _runs_behind(draws, unsaved or {})
        for text, is_warning in _own(
            each, draws, behind, has_output=each.pk not in (unsaved or {})
        ):
            passed_on = _("From “%(model)s”: %(result)s") % {"model": each.model, "result": text}
            found.append(Condition(text if each is run else passed_on, is_warning))
        for draw in draws:
            other = behind.get(draw.get("run", 0))
            # A study's later runs of a model try its options, and are not the model as it stands.
            if other and (result := (other.version.model_id, draw.get("key", ""))) not in seen:
                seen.add(result)
                visit(other, result[1])

    visit(run, "")
    return list(dict.fromkeys(found))


def as_notes(conditions: Iterable[Condition]) -> list[Note]:
    """A note for each warning, and one for all the rest."""
    conditions = list(conditions)
    rest = " ".join(text for text, is_warning in conditions if not is_warning)
    warnings = [Note(text, warning=True) for text, is_warning in conditions if is_warning]
    return warnings + [Note(rest)] * bool(rest)


def _runs_behind(draws: list[dict[str, Any]], unsaved: Mapping[int, Run]) -> dict[int, Run]:
    numbers = [draw["run"] for draw in draws if "run" in draw]
    stored = Run.objects.select_related("version__model").defer("output").in_bulk(numbers)
    return {**stored, **unsaved}


def _own(
    run: Run, draws: list[dict[str, Any]], behind: Mapping[int, Run], has_output: bool
) -> Iterator[Condition]:
    kind, version = get_kind(run.model.kind), run.version
    linked = [draw for draw in draws if draw["path"] in version.links]
    faults = [Problem(draw["path"], _link_fault(run, draw, behind)) for draw in linked]
    if faults := [fault for fault in (*faults, *objections_to(version)) if fault.message]:
        listing = Listing(version)
        yield from (Condition(f"{listing.label_at(path)}: {text}") for path, text in faults)
    if kind.conditions:
        yield from map(Condition, kind.conditions(validate(kind.inputs, run.inputs)))
    if kind.output_conditions and has_output:
        output = TypeAdapter(kind.output).validate_python(run.output)
        yield from map(Condition, kind.output_conditions(output))
    for draw in draws:
        if "query" in draw:
            yield from _of_the_register(draw)


def _link_fault(run: Run, draw: dict[str, Any], behind: Mapping[int, Run]) -> str:
    wanted = quantities.wanted_at(get_kind(run.model.kind), run.inputs, draw["path"])
    if "figure" in draw:
        fault = quantities.disagreement(wanted, QUANTITIES[draw["figure"]])
    else:
        other = behind[draw["run"]]
        kind = get_kind(other.model.kind)
        given = {m.key: m.quantity for m in kind.measures(validate(kind.inputs, other.inputs))}
        fault = quantities.disagreement(wanted, given.get(draw["key"]))
        if not fault and wanted is Quantity.MONEY_AN_ACCIDENT:
            fault = _currency_fault(run, other)
    advice = _("Do not rely on the results until the link is corrected.")
    return fault and f"{fault} {advice}"


def _currency_fault(run: Run, other: Run) -> str:
    ours, theirs = (next(quantities.currencies(each.inputs), "") for each in (run, other))
    sentence = _("This input is in %(ours)s, but its link gives %(theirs)s.")
    is_same = not (ours and theirs) or ours.casefold() == theirs.casefold()
    return "" if is_same else sentence % {"ours": ours, "theirs": theirs}


def _of_the_register(draw: dict[str, Any]) -> Iterator[Condition]:
    if draw.get("synthetic"):
        yield Condition(_("These results rest on synthetic records, which are not real."))
    if draw.get("unverified"):
        yield Condition(_("Some of the accidents counted are from an unverified source."))
    if figure := draw.get("figure"):
        names = {"figure": _(FIGURES[figure]), "count": format_number(draw["of"])}
        if figure.endswith("-a-year") and draw["of"] < FEW_YEARS:
            yield Condition(_("“%(figure)s” rests on a short record. Years: %(count)s.") % names)
        elif not figure.endswith("-a-year") and draw["of"] < FEW_ACCIDENTS:
            sentence = _("“%(figure)s” rests on a short record. Accidents: %(count)s.")
            yield Condition(sentence % names)
    if unknown := draw.get("tolls_unknown"):
        sentence = _("Accidents whose deaths are not known, and so not counted: %(count)s.")
        yield Condition(sentence % {"count": format_number(unknown)})
    if draw.get("published"):
        sentence = _("The published totals stand for the accidents of 1981–2018.")
        yield Condition(sentence, is_warning=False)
    counted = {slug: records for slug, records in draw["records"].items() if records}
    sources = {source.slug: str(source) for source in Source.objects.filter(slug__in=counted)}
    named = "; ".join(
        f"{sources.get(slug, slug)} ({format_number(n)})" for slug, n in counted.items()
    )
    query = QueryDict(draw["query"])
    ends = draw.get("years") or [query.get("from"), query.get("to")]
    if named and all(ends):
        years = local_digits("–".join(dict.fromkeys(map(str, ends))))
        sentence = _("The register's records of %(years)s were used: %(sources)s.")
        yield Condition(sentence % {"years": years, "sources": named}, is_warning=False)
    elif named:
        sentence = _("These records of the register were used: %(sources)s.")
        yield Condition(sentence % {"sources": named}, is_warning=False)
