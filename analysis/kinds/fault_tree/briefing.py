"""A tree that follows the register, in brief: its leading causes, and what to do about them."""

from typing import TYPE_CHECKING

from django.utils.translation import gettext as _

from analysis.blocks import Block, Column, Note, Paragraph, Table, format_number
from analysis.causes import CauseEvidence
from analysis.diagrams.fault_tree import label_of
from analysis.engines.errors import LimitError
from analysis.kinds.fault_tree.sketch import Sketch, sketch
from analysis.kinds.fault_tree.tracing import option_name, period_of, trace_link
from analysis.models import ModelVersion
from analysis.workbench.kind import Brief, Page

if TYPE_CHECKING:
    from analysis.engines.faulttree import Solver

CAUSES_LISTED, OPTIONS_LISTED = 5, 3


def brief(version: ModelVersion) -> Brief | None:
    if not version.inputs.get("accident_type"):
        return None
    found, tree = sketch(version), Page(_("The tree"), "analysis:fault-tree:editor")
    if not (found.solver and found.evidence):
        return Brief(
            [Paragraph(found.obstacle or _("Give every event a probability first."))], [tree]
        )
    evidence, blocks = found.evidence, list[Block]()
    names = {
        "count": format_number(round(evidence.total_weight)),
        "period": period_of(evidence.selection),
    }
    sentences = [_("Accidents with coded causes, %(period)s: %(count)s.") % names]
    if evidence.published_weights:
        sentences.append(_("The published totals stand for the accidents of 1981–2018."))
    blocks += [Paragraph(" ".join(sentences)), *(note for note in found.warnings if note.warning)]
    try:
        if (causes := _causes(found, found.solver, evidence)).rows:
            blocks += [causes, _options(found, found.solver)]
    except LimitError as error:
        blocks.append(Note(str(error), warning=True))
    pages = [tree, Page(_("What if"), "analysis:fault-tree:options")]
    return Brief(blocks, pages, evidence.total_weight)


def _causes(found: Sketch, solver: "Solver", evidence: CauseEvidence) -> Table:
    events = {event.code: event for event in found.tree.events}
    importance = solver.importance(found.inputs.method)
    leading = [code for code, m in importance.items() if code in events and m.criticality > 0]
    leading, query = leading[:CAUSES_LISTED], evidence.selection.to_query().urlencode()
    return Table(
        _("Leading causes"),
        [Column(_("Cause")), Column(_("Fall if it were removed"), ".1%")],
        [[label_of(events[code]), importance[code].criticality] for code in leading],
        links=[
            trace_link(query, causes, found.inputs.use_published) if causes else ""
            for causes in (events[code].causes for code in leading)
        ],
        note=_("The fall is in the tree's top value, which ranks causes and is not a rate."),
    )


def _options(found: Sketch, solver: "Solver") -> Block:
    options = {option.code: option for option in found.inputs.options if not option.in_force}
    if not options:
        return Paragraph(_("No option has been weighed up yet. Add one under “What if”."))
    factors = {code: option.factors for code, option in options.items()}
    effects = list(solver.what_if(factors, found.inputs.method).options.items())
    return Table(
        _("What would help most"),
        [Column(_("Option")), Column(_("Change"), "+.1%")],
        [[option_name(options[code]), effect.change] for code, effect in effects[:OPTIONS_LISTED]],
    )
