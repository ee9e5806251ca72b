"""A run of a fault tree, as blocks."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from django.http import QueryDict
from django.utils.translation import gettext as _

from accidents.models import Cause
from accidents.selection import Selection
from analysis.blocks import Block, Column, Heading, Note, Paragraph, Table, format_number
from analysis.causes import PUBLISHED_YEARS
from analysis.diagrams import tree_tables
from analysis.diagrams.fault_tree import draw_tree_in_parts
from analysis.engines.faulttree import CutSets, FaultTree, Importance, RiskLevel, Sensitivity
from analysis.kinds.fault_tree import tables
from analysis.kinds.fault_tree.schema import Basis, Rate, TreeInputs
from analysis.kinds.fault_tree.solving import LISTED_CUT_SETS, Findings
from analysis.kinds.fault_tree.tracing import period_of, trace_link

HIGHLIGHTED = 5
MOST_DRAWINGS = 12


@dataclass(frozen=True)
class _Kept:
    """A run's findings as `tree_tables.Answers`."""

    tree: FaultTree
    findings: Findings

    def importance(self) -> dict[str, Importance]:
        return self.findings.importance or {}

    def risk_levels(self) -> dict[RiskLevel, int]:
        return self.findings.risk_levels or {}

    def cut_sets(self, listed: int) -> CutSets:
        assert self.findings.cut_sets
        return replace(self.findings.cut_sets, likeliest=self.findings.cut_sets.likeliest[:listed])

    def sensitivity(self) -> dict[str, Sensitivity]:
        return self.findings.sensitivity or {}


def present(inputs: TreeInputs, findings: Findings) -> list[Block]:
    kept, links = _Kept(inputs.tree, findings), _trace_links(inputs)
    blocks = [*_opening(inputs, findings), *_drawings(kept, links), *_importance(kept, links)]
    if findings.what_if:
        chart = tables.option_chart(inputs.options, findings.what_if, _("All options together"))
        blocks += [Heading(_("What if")), chart]
    blocks += _cut_sets(kept)
    if findings.uncertainty:
        blocks += [
            Heading(_("Uncertainty")),
            tables.interval_table(kept.tree, findings.uncertainty),
        ]
    by_method = {str(method): value for method, value in findings.by_method.items()}
    blocks += [Heading(_("Comparisons")), tables.method_table(by_method)]
    if references := tables.reference_table(inputs, findings.probabilities):
        blocks.append(references)
    basis = inputs.basis
    if basis and (outside := outside_table(inputs, basis.weights, basis.query)).rows:
        blocks.append(outside)
    return blocks


def _trace_links(inputs: TreeInputs) -> dict[str, str]:
    return {
        event.code: trace_link(inputs.basis.query, event.causes, inputs.use_published)
        for event in inputs.tree.events
        if inputs.basis and event.causes
    }


def _opening(inputs: TreeInputs, findings: Findings) -> Iterator[Block]:
    if inputs.basis:
        yield tree_tables.top_value_note()
        yield Paragraph(" ".join(_basis(inputs.basis, findings)))
    elif spread := findings.uncertainty:
        ends = {"low": spread.top.low, "high": spread.top.high}
        sentence = _(
            "The top value uses the mean of each uncertain number. With their stated spread, it "
            "would lie from %(low)s to %(high)s in 19 cases of 20."
        )
        yield Paragraph(
            sentence % {end: format_number(value, ".3g") for end, value in ends.items()}
        )
    if findings.obstacle:
        yield Note(_("There are no intervals. %(why)s") % {"why": findings.obstacle}, warning=True)
    if findings.what_if and not all(option.source for option in inputs.options):
        yield Paragraph(_("An option that is not in force affects only the section “What if”."))
    if None in (findings.cut_sets, findings.risk_levels, findings.importance, findings.sensitivity):
        yield Note(_("Some results are left out, because they would pass the limits of a run."))


def _basis(basis: Basis, findings: Findings) -> Iterator[str]:
    def limits(rate: Rate) -> dict[str, str]:
        named = rate.model_dump(include={"value", "low", "high"})
        return {name: format_number(value, ".3g") for name, value in named.items()}

    yield _("The period is %(period)s.") % {
        "period": period_of(Selection.from_query(QueryDict(basis.query)))
    }
    if basis.years != PUBLISHED_YEARS:
        yield _("A longer period alone lowers the top value.")
    if spread := findings.uncertainty:
        ends = {"low": spread.top.low, "high": spread.top.high}
        sentence = _(
            "With another draw of accidents, the exact top value would lie from %(low)s to "
            "%(high)s in 19 cases of 20."
        )
        yield sentence % {name: format_number(value, ".3g") for name, value in ends.items()}
    if basis.per_year:
        sentence = _("Observed: %(value)s accidents a year (95%% interval %(low)s to %(high)s).")
        yield sentence % limits(basis.per_year)
    else:
        yield _("The chosen records do not cover their years in full, so they give no rate.")
    if basis.per_vessel_year:
        sentence = _("For one vessel: %(value)s a year (95%% interval %(low)s to %(high)s).")
        yield sentence % limits(basis.per_vessel_year)


def _drawings(kept: _Kept, links: dict[str, str]) -> Iterator[Block]:
    leading = [code for code, m in kept.importance().items() if m.criticality > 0][:HIGHLIGHTED]
    yield Heading(_("The tree"))
    yield Paragraph(_("The leading causes have a heavy frame. A triangle continues elsewhere."))
    drawings = draw_tree_in_parts(
        kept.tree,
        kept.findings.probabilities,
        highlighted=leading,
        links=links,
        most=MOST_DRAWINGS + 1,
    )
    yield from drawings[:MOST_DRAWINGS]
    if len(drawings) > MOST_DRAWINGS:
        yield Note(_("The tree goes on. The editor shows any branch of it."))


def _importance(kept: _Kept, links: dict[str, str]) -> Iterator[Block]:
    if importance := kept.importance():
        yield Heading(_("Importance"))
        if any(measure.probability for measure in importance.values()):
            yield tree_tables.importance_chart(kept, kept.findings.uncertainty)
        yield tables.measure_table(kept.tree, importance, links)
        yield tree_tables.sensitivity_table(kept)


def _cut_sets(kept: _Kept) -> Iterator[Block]:
    if not (cut_sets := kept.findings.cut_sets):
        return
    yield Heading(_("Minimal cut sets"))
    yield Paragraph(
        _("A minimal cut set is a smallest combination of events that is enough for the top.")
    )
    if not cut_sets.coherent:
        yield Note(
            _(
                "This tree has NOT or XOR gates. Each cut set causes the top when no other event "
                "occurs, but another event may prevent it, so the cut sets overstate the top. "
                "The exact value does not use them."
            ),
            warning=True,
        )
    yield tables.order_table(cut_sets)
    if kept.risk_levels():
        yield tree_tables.risk_level_table(kept)
    yield tree_tables.cut_set_table(kept, LISTED_CUT_SETS)
    if kept.findings.mocus:
        yield tables.mocus_table(kept.findings.mocus)


def outside_table(inputs: TreeInputs, weights: dict[str, float], query: str) -> Table:
    mapped = {cause for event in inputs.tree.events_in_use() for cause in event.causes}
    outside = {code: weight for code, weight in weights.items() if code not in mapped}
    total = sum(weights.values())
    names = {cause.code: str(cause) for cause in Cause.objects.filter(code__in=outside)}
    return Table(
        _("Coded causes that are not in this tree"),
        [Column(_("Cause")), Column(_("Weight"), ".2f"), Column(_("Share"), ".1%")],
        [[names.get(code, code), w, w / total] for code, w in outside.items()],
        links=[trace_link(query, [code], inputs.use_published) for code in outside],
    )
