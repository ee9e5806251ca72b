"""A solved network as blocks."""

from collections import defaultdict
from collections.abc import Iterator, Mapping

from django.utils.translation import gettext as _

from analysis.blocks import (
    BarChart,
    Bars,
    Block,
    Column,
    Heading,
    Note,
    Paragraph,
    Table,
    format_number,
)
from analysis.diagrams.network import draw_network
from analysis.engines.bayes import Network, Solution, solve
from analysis.engines.errors import ModelError
from analysis.kinds.bayesian_network.tables import derived_tables

#: What a page may solve while the reader waits. A run may do more.
QUICK_CELLS = 1_000_000
MOST_BARS, MOST_EFFECTS = 15, 100


def quick_solution(network: Network) -> Solution:
    return solve(network, checks=False, most_cells=QUICK_CELLS)


def preview(network: Network, links: Mapping[str, str] | None = None) -> list[Block]:
    try:
        solution = quick_solution(network)
    except ModelError as error:
        return [Note(str(error), warning=True), draw_network(network, {}, links)]
    return [*cautions(network), draw_network(network, solution.posteriors, links)]


def cautions(network: Network) -> list[Block]:
    return [Note(reason, warning=True)] if (reason := why_unknown(network)) else []


def why_unknown(network: Network) -> str:
    names = ", ".join(
        node.name
        for node in network.nodes
        if len(network.tables.get(node.code, [])) < len(network.rows_wanted(node))
    )
    message = _("These tables are not filled in, so what rests on them is not known: %(nodes)s.")
    return message % {"nodes": names} if names else ""


def conditions(network: Network) -> Iterator[str]:
    if network.evidence:
        yield evidence_in_words(network)
    if any(node.method == "register" for node in network.nodes):
        yield _(
            "Some tables are learnt from the register at each run. It holds only accidents, so "
            "they give probabilities among accidents, not among voyages."
        )
    if names := ", ".join(node.name for node in network.nodes if node.was_scaled):
        message = _(
            "Rows of these tables did not sum to 1 in the file, and were scaled: %(nodes)s."
        )
        yield message % {"nodes": names}
    guessed = [code for code, rows in network.counts.items() if not all(map(any, rows))]
    if names := ", ".join(network.by_code[code].name for code in guessed):
        message = _("Some rows of these tables have no records, and assume even odds: %(nodes)s.")
        yield message % {"nodes": names}


def evidence_in_words(network: Network) -> str:
    findings = []
    for each in network.evidence:
        node = network.by_code[each.node]
        likelihoods = zip(node.states, each.likelihoods, strict=False)
        uncertain = ", ".join(f"{state} {format_number(p, '.4g')}" for state, p in likelihoods)
        findings.append(f"{node.name} = {each.state or uncertain}")
    sentence = _("The results hold only given this evidence, and not in general: %(evidence)s.")
    return sentence % {"evidence": "; ".join(findings)}


def present(network: Network, solution: Solution) -> list[Block]:
    blocks = [*cautions(network), draw_network(network, solution.posteriors)]
    if solution.effects:
        blocks += _sensitivity(network, solution)
    if solution.first_axiom:
        blocks += _first_axiom(network, solution)
    if solution.second_axiom:
        blocks += _second_axiom(network, solution)
    if not network.target:
        message = _(
            "For sensitivity and the validity axioms, give the nodes their adverse states and "
            "choose a target."
        )
        blocks.append(Note(message))
    return blocks + derived_tables(network)


def _adverse(network: Network, code: str) -> str:
    return f"{network.by_code[code].name}: {network.by_code[code].adverse}"


def _sensitivity(network: Network, solution: Solution) -> list[Block]:
    observed: defaultdict[str, list[float]] = defaultdict(list)
    for effect in solution.effects:
        observed[effect.node] += [effect.if_observed] if effect.if_observed is not None else []
    swings = {code: max(values) - min(values) for code, values in observed.items() if values}
    ranked = sorted(swings, key=swings.__getitem__, reverse=True)
    effects = sorted(solution.effects, key=lambda effect: -swings.get(effect.node, 0))
    target = {"target": _adverse(network, network.target)}
    chart = BarChart(
        _("How far each node can move “%(target)s”") % target,
        [network.by_code[code].name for code in ranked[:MOST_BARS]],
        [
            Bars(
                _("From its best state to its worst"), [swings[code] for code in ranked[:MOST_BARS]]
            )
        ],
        horizontal=True,
        format=".3g",
        category_label=_("Node"),
    )
    table = Table(
        _("The probability of “%(target)s” as one state varies") % target,
        [
            Column(_("Node")),
            Column(_("State")),
            Column(_("If observed"), ".5g"),
            Column(_("If a tenth less likely"), ".5g"),
            Column(_("If a tenth more likely"), ".5g"),
        ],
        [
            [network.by_code[e.node].name, e.state, e.if_observed, e.if_lower, e.if_higher]
            for e in effects[:MOST_EFFECTS]
        ],
        note=_("The run's JSON holds the other rows.") * (len(effects) > MOST_EFFECTS),
    )
    return [Heading(_("Sensitivity")), chart, table]


def _verdict(holds: bool) -> str:
    return _("Holds") if holds else _("Fails")


def _first_axiom(network: Network, solution: Solution) -> list[Block]:
    checks = solution.first_axiom
    faults = [
        _("More of “%(parent)s” does not make “%(child)s” more likely.")
        % {"parent": _adverse(network, check.parent), "child": _adverse(network, check.child)}
        for check in checks
        if not check.holds
    ]
    verdict = "\n".join([_("Axiom 1 fails."), *faults]) if faults else _("Axiom 1 holds.")
    columns = [Column(_("Made more likely")), Column(_("Should rise"))]
    columns += [Column(_("Before"), ".5g"), Column(_("After"), ".5g"), Column(_("Axiom"))]
    rows = [
        (
            _adverse(network, c.parent),
            _adverse(network, c.child),
            c.before,
            c.after,
            _verdict(c.holds),
        )
        for c in checks
    ]
    method = _(
        "Each check moves a twentieth of a node's other probability to its adverse state. "
        "The evidence is left out."
    )
    return [
        Heading(_("Validity")),
        Paragraph(method),
        Note(verdict, warning=bool(faults)),
        Table(_("Axiom 1: a worse parent makes a worse child"), columns, rows),
    ]


def _second_axiom(network: Network, solution: Solution) -> list[Block]:
    checks = solution.second_axiom
    holds = all(check.holds for check in checks)
    verdict = _("Axiom 2 fails: some of the causes move the target as far as all of them do.")
    labels = (_("It alone"), _("All but it"), _("All together"))
    return [
        Note(_("Axiom 2 holds.") if holds else verdict, warning=not holds),
        Table(
            _("Axiom 2: all the causes do more than some of them"),
            [Column(_("Cause")), *(Column(label, "+.4g") for label in labels), Column(_("Axiom"))],
            [
                [_adverse(network, c.node), c.alone, c.all_others, c.together, _verdict(c.holds)]
                for c in checks
            ],
            note=_("The change in the probability of “%(target)s”.")
            % {"target": _adverse(network, network.target)},
        ),
    ]
