"""The two fault trees, on all the coded accidents up to the end of the period."""

from collections.abc import Iterator
from dataclasses import replace

from django.db.models import Q
from django.utils.translation import gettext as _

from accidents.models import Cause, Source
from accidents.selection import Selection
from analysis import inference
from analysis.blocks import (
    Block,
    Figure,
    Heading,
    KeyFigures,
    Note,
    Paragraph,
    format_number,
)
from analysis.causes import CauseEvidence
from analysis.diagrams import tree_tables
from analysis.diagrams.fault_tree import draw_tree_in_parts, label_of
from analysis.kinds.fault_tree.tracing import period_of
from analysis.trees import NoCodedCausesError, StoredTree, load_tree
from reports.wording import fill, percent
from reports.yearly.causes import by_group, shares_in_words
from reports.yearly.scope import Scope, Section
from reports.yearly.tallies import of_value

HIGHLIGHTED = 5
NAMED = 3
FEW_ACCIDENTS = 30


def collision(scope: Scope) -> Section:
    lead = _("In the collision tree (%(years)s) the causes that matter most are: %(causes)s.")
    return _section(scope, "collision", _("Fault tree of collisions"), lead)


def grounding(scope: Scope) -> Section:
    lead = _("In the grounding tree (%(years)s) the causes that matter most are: %(causes)s.")
    return _section(scope, "grounding", _("Fault tree of groundings"), lead)


def _section(scope: Scope, name: str, title: str, lead: str) -> Section:
    if name not in scope.selection.filters.get("type", [name]):
        return Section(title, [Paragraph(_("This report leaves out accidents of this type."))])
    blocks: list[Block] = []
    try:
        selection = replace(scope.selection, first_year=None, last_year=None)
        stored = load_tree(name, selection, until=scope.last_year)
    except NoCodedCausesError:
        try:
            stored = load_tree(name, Selection(), until=scope.last_year)
        except NoCodedCausesError as error:
            return Section(title, [Paragraph(str(error))])
        warning = _(
            "No accident chosen for this report has coded causes for this tree. It is drawn from "
            "the register's default sources instead, without any filter."
        )
        blocks.append(Note(warning, warning=True))
    if not (evidence := stored.evidence) or not stored.solver.probability():
        sentence = _("The causes coded in the register give this tree no probability.")
        return Section(title, [Paragraph(sentence)])
    finding = fill(lead, years=period_of(evidence.selection), causes=_leading(stored))
    if evidence.total_weight < FEW_ACCIDENTS:
        caution = _(
            "This ranking is uncertain: the number of accidents behind it is only %(count)s."
        )
        finding += " " + fill(caution, count=round(evidence.total_weight))
    findings = [] if blocks else [finding]
    blocks += [Paragraph(finding), *_results(stored, evidence)]
    top = of_value(f"tree/{name}", title, _("Top value"), stored.solver.probability())
    doubtful = Source.objects.filter(Q(is_verified=False) | Q(is_synthetic=True))
    borrowed = [
        source
        for source in doubtful
        if source not in scope.doubtful_sources
        and evidence.accidents.filter(source=source).exists()
    ]
    return Section(title, blocks, findings, [top], borrowed=borrowed)


def _leading(stored: StoredTree) -> str:
    """The first few causes, and any that tie with the last of them."""
    labels = {event.code: label_of(event) for event in stored.tree.events}
    measures = {code: m.criticality for code, m in stored.solver.importance().items()}
    least = list(measures.values())[:NAMED][-1] * (1 - 1e-9)
    leading = [code for code, measure in measures.items() if measure and measure >= least]
    return "; ".join(labels[code][:1].lower() + labels[code][1:] for code in leading)


def _results(stored: StoredTree, evidence: CauseEvidence) -> Iterator[Block]:
    tree, solver = stored.tree, stored.solver
    spread = tree_tables.uncertainty_from(evidence, solver) if evidence.total_weight >= 2 else None
    interval = ""
    if spread:
        low, high = (format_number(limit, ".3g") for limit in (spread.top.low, spread.top.high))
        interval = fill(_("95%% interval: %(low)s to %(high)s"), low=low, high=high)
    yield KeyFigures(
        [
            Figure(_("Top value (Quraishi's method)"), solver.probability(), ".3g", interval),
            Figure(
                _("Accidents with coded causes"),
                round(evidence.total_weight),
                note=period_of(evidence.selection),
            ),
            Figure(_("Minimal cut sets"), solver.cut_sets(0).count),
        ]
    )
    yield tree_tables.top_value_note()
    yield Paragraph(" ".join(_basis(stored, evidence)))
    yield Paragraph(
        _(
            "In the figures, a gate with a pointed top is OR: any one input is enough. One with a "
            "flat base is AND: all are needed. A circle is a basic cause, and a triangle continues "
            "in a later figure. Beside each stand its code and its probability. The leading causes "
            "have a heavy frame."
        )
    )
    importance = solver.importance()
    leading = [code for code in list(importance)[:HIGHLIGHTED] if importance[code].criticality]
    probabilities = solver.event_probabilities | solver.gate_probabilities()
    yield from draw_tree_in_parts(tree, probabilities, highlighted=leading)
    yield Heading(_("Importance, risk levels and sensitivity"), 2)
    yield tree_tables.importance_chart(solver, spread)
    explanation = _(
        "A minimal cut set is a smallest combination of causes that is enough for the accident. "
        "Its probability sets its level of risk."
    )
    yield replace(tree_tables.risk_level_table(solver), note=explanation)
    yield tree_tables.cut_set_table(solver)
    yield tree_tables.sensitivity_table(solver)


def _basis(stored: StoredTree, evidence: CauseEvidence) -> Iterator[str]:
    rate: inference.AnnualRate | inference.Untested
    if evidence.published_weights:
        yield _("The tree rests on the published totals of 1981–2018.")
        if evidence.coded_accidents:
            later = _("Coded records of later years that are added to them: %(count)s.")
            yield fill(later, count=evidence.coded_accidents)
        rate = inference.published_rate(evidence.accident_type)
    else:
        rate = inference.observed_rate(evidence.accident_type, evidence.selection)
    if rate:
        sentence = _(
            "In %(period)s, accidents of this type averaged %(rate)s a year "
            "(95%% interval %(low)s to %(high)s)."
        )
        yield fill(sentence, period=rate.period, **rate.per_year.figures())
    groups = dict(Cause.objects.values_list("code", "group"))
    weights = [(groups[code], w) for code, w in evidence.weights.items() if code in groups]
    sentence = _("By the catalogue's groups, the weight of the causes is: %(groups)s.")
    yield fill(sentence, groups=shares_in_words(by_group(weights)))
    if outside := sum(evidence.not_in_tree(stored.tree).values()):
        sentence = _("Causes that are not in this tree carry %(share)s of the weight.")
        yield fill(sentence, share=percent(outside, evidence.total_weight))
