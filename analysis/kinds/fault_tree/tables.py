"""The tables of a run that the yearly report does not have."""

import csv
from collections.abc import Mapping, Sequence
from functools import cache

from django.utils.translation import gettext as _

from analysis.blocks import BarChart, Bars, Cell, Column, Table, format_number
from analysis.diagrams.fault_tree import label_of
from analysis.engines.faulttree import CutSets, FaultTree, Importance, Mocus, Uncertainty, WhatIf
from analysis.engines.faulttree.model import GATE_KINDS, Part
from analysis.kinds.fault_tree.schema import METHOD_LABELS, Option, TreeInputs
from analysis.kinds.fault_tree.tracing import option_name
from noupath.paths import FIXTURES


def name_of(part: Part) -> str:
    label = label_of(part)
    return label if label == part.code else f"{label} ({part.code})"


def names_in(tree: FaultTree) -> dict[str, str]:
    return {part.code: name_of(part) for part in (*tree.gates, *tree.events, *tree.common_causes)}


def variable_names(tree: FaultTree) -> dict[str, str]:
    """Also of each set of a group's members that can fail together."""
    common = {code: code for group in tree.common_causes for code in group.common_events()}
    return common | names_in(tree)


def method_table(values: Mapping[str, float | None]) -> Table:
    return Table(
        _("The top by each method"),
        [Column(_("Method")), Column(_("Value"), ".6g")],
        [[_(METHOD_LABELS[method]), value] for method, value in values.items()],
        note=_(
            "The rare-event sum and the upper bound come from the cut sets. Gate by gate, the "
            "usual way by hand, counts an event once for each gate that it feeds."
        ),
    )


def measure_table(
    tree: FaultTree, importance: Mapping[str, Importance], links: Mapping[str, str]
) -> Table:
    names = variable_names(tree)
    note = _(
        "Birnbaum is how fast the top rises with the event. Diagnostic is the chance that the "
        "event occurred if the top did. RAW multiplies the top if the event is certain, and RRW "
        "divides it if the event is removed: ∞ means that the top cannot then occur."
    )
    if any(measure.fussell_vesely_is_bound for measure in importance.values()):
        note += " " + _("For a tree this large, Fussell-Vesely is an upper bound.")
    return Table(
        _("Every measure of importance"),
        [
            Column(_("Event")),
            Column(_("Probability"), ".2e"),
            Column(_("Birnbaum"), ".4g"),
            Column(_("Criticality"), ".2%"),
            Column(_("Diagnostic"), ".2%"),
            Column(_("Fussell-Vesely"), ".2%"),
            Column(_("RAW"), ".4g"),
            Column(_("RRW"), ".4g"),
        ],
        [
            [
                names[code],
                Cell(m.probability, links.get(code, "")),
                *(m.birnbaum, m.criticality, m.diagnostic, m.fussell_vesely, m.raw, m.rrw),
            ]
            for code, m in importance.items()
        ],
        note=note,
    )


def interval_table(tree: FaultTree, spread: Uncertainty) -> Table:
    names = variable_names(tree)
    ranked = sorted(spread.events.items(), key=lambda item: -item[1].criticality.median)
    return Table(
        _("How far each cause could move with another draw of accidents")
        if spread.accidents
        else _("How far each event could move within its stated spread"),
        [
            Column(_("Event")),
            Column(_("Probability from"), ".2e"),
            Column(_("Probability to"), ".2e"),
            Column(_("Best rank"), "d"),
            Column(_("Worst rank"), "d"),
            Column(_("Chance of ranking first"), ".0%"),
        ],
        [
            [
                *(names[code], e.probability.low, e.probability.high),
                *(e.best_rank, e.worst_rank, e.chance_first),
            ]
            for code, e in ranked
            if e.probability.high
        ],
        note=_("Each range holds in 19 of 20 redrawings. Ranks are by criticality."),
    )


def order_table(cut_sets: CutSets) -> Table:
    return Table(
        _("Minimal cut sets by their number of events"),
        [Column(_("Events")), Column(_("Cut sets"), ",d")],
        [[format_number(order), count] for order, count in cut_sets.by_order.items()],
        total=[_("Total"), cut_sets.count],
    )


def mocus_table(working: Mocus) -> Table:
    def sets(rows: Sequence[Sequence[str]]) -> str:
        return ", ".join(f"{{{' '.join(row)}}}" if len(row) != 1 else row[0] for row in rows)

    rules = {"house": _("House event"), "common-cause": _("Alone or by its common cause")}
    rules |= {kind: _(label) for kind, label in GATE_KINDS.items()}
    rows = [[step.code, rules[step.kind], sets(step.rows)] for step in working.steps]
    if working.dropped:
        rows.append([_("Drop"), _("Repeats or contains another row"), sets(working.dropped)])
    return Table(
        _("Finding the cut sets step by step (MOCUS)"),
        [Column(_("Replace")), Column(_("Rule")), Column(_("Rows"))],
        [*rows, [_("Result"), _("Minimal cut sets"), sets(working.cut_sets)]],
        note=_("From the top down, an OR gate splits a row and an AND gate lengthens it."),
    )


def option_chart(options: Sequence[Option], found: WhatIf, together: str) -> BarChart:
    by_code = {option.code: option for option in options}
    ranked = [(by_code[code], effect) for code, effect in found.options.items()]
    table = Table(
        _("What each option would change, the most effective first"),
        [
            Column(_("Option")),
            Column(_("Top value"), ".4g"),
            Column(_("Change"), "+.1%"),
            Column(_("Source of the effects")),
        ],
        [[label_of(o), e.probability, e.change, o.source or _("Assumed")] for o, e in ranked],
        total=[together, found.together.probability, found.together.change, ""],
        note=_("Where options share a cause their factors multiply, so changes do not add up."),
    )
    names = [option_name(option) for option, _effect in ranked]
    effects = [*found.options.values(), found.together]
    bars = Bars(_("Reduction"), [0 - effect.change for effect in effects])
    title = _("Reduction of the top value")
    return BarChart(title, [*names, together], [bars], True, ".1%", table=table)


def reference_table(inputs: TreeInputs, probabilities: Mapping[str, float]) -> Table | None:
    """Beside Quraishi's Tables 6.15 and 6.16, which exist for collision and grounding."""
    if not (references := _references().get(inputs.accident_type)):
        return None
    pairs = [(_("Top value"), probabilities[inputs.tree.top], references[""])]
    for event in inputs.tree.events_in_use():
        # An event that joins several of the tables' causes has no one value to stand beside.
        if len(found := [references[code] for code in event.causes if code in references]) == 1:
            pairs.append((name_of(event), probabilities[event.code], found[0]))
    return Table(
        _("Beside the reference values of other waters"),
        [
            Column(_("Event")),
            Column(_("This tree"), ".2e"),
            Column(_("Reference"), ".2e"),
            Column(_("Ratio"), ".3g"),
        ],
        [[name, ours, theirs, ours / theirs] for name, ours, theirs in pairs],
        note=_(
            "From Tables 6.15 and 6.16 of Quraishi (2019), which take them from Uğurlu and others "
            "(oil tankers, 1998–2010) and Talay (Port of Haydarpaşa, 1991–2010). Their periods "
            "and methods differ from ours and from each other's, so a ratio is only a rough guide. "
            "For its own trees the thesis prints 0.0163 (grounding) and 0.0236 (collision), going "
            "gate by gate, which counts negligent watchkeeping twice in the collision tree."
        ),
    )


@cache
def _references() -> dict[str, dict[str, float]]:
    references: dict[str, dict[str, float]] = {}
    with (FIXTURES / "tree-references.csv").open(encoding="utf-8") as file:
        for row in csv.DictReader(file):
            references.setdefault(row["accident_type"], {})[row["cause"]] = float(
                row["probability"]
            )
    return references
