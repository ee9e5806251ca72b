"""What moves the target, and the two validity axioms of Purnomo (2019), section 2.5.4."""

from dataclasses import dataclass

from analysis.engines.bayes.inference import Findings, Inference
from analysis.engines.bayes.tables import Table, scaled, with_states

#: Sensitivity scales one state's probability by this share, down and up.
STEP = 0.1
#: The axioms move this share of the other states' probability to the adverse state.
NUDGE = 0.05
#: A relative change below this is rounding.
NOISE = 1e-9


@dataclass(frozen=True)
class Effect:
    """The target's probability, given the evidence, when one state is varied."""

    node: str
    state: str
    #: None where the evidence rules the state out.
    if_observed: float | None
    if_lower: float | None
    if_higher: float | None


@dataclass(frozen=True)
class ArrowCheck:
    """Axiom 1: a parent made worse must make its child worse."""

    parent: str
    child: str
    before: float
    after: float
    holds: bool


@dataclass(frozen=True)
class SubsetCheck:
    """Axiom 2: all the root causes together must move the target more than some of them do."""

    node: str
    alone: float
    all_others: float
    together: float
    holds: bool


def effects(inference: Inference, findings: Findings) -> list[Effect]:
    network, found = inference.network, []
    target = [(network.target, network.by_code[network.target].adverse)]
    for code in inference.known:
        states = network.by_code[code].states
        for state in states if code != network.target else ():
            varied = []
            for factor in (1 - STEP, 1 + STEP):
                factors = [factor if each == state else 1 for each in states]
                with inference.using({code: scaled(inference.tables[code], factors)}):
                    varied.append(inference.chance(target, findings))
            seen = inference.chance([(code, state)], findings)
            both = inference.chance([*target, (code, state)], findings) or 0.0
            found.append(Effect(code, state, both / seen if seen else None, *varied))
    return found


def first_axiom(inference: Inference) -> list[ArrowCheck]:
    """For each arrow between two nodes that have an adverse state."""
    nodes, checks = inference.network.by_code, []
    for child in (nodes[code] for code in inference.known if nodes[code].adverse):
        before = _adverse(inference, child.code, [])
        for parent in (code for code in child.parents if nodes[code].adverse):
            after = _adverse(inference, child.code, [parent])
            holds = after > before * (1 + NOISE)
            checks.append(ArrowCheck(parent, child.code, before, after, holds))
    return checks


def second_axiom(inference: Inference) -> list[SubsetCheck]:
    """For each root above the target that has an adverse state, if there are several."""
    network, target = inference.network, inference.network.target
    above = network.lineage([target])
    roots = [n.code for n in network.nodes if n.code in above and n.adverse and not n.parents]
    if len(roots) < 2:
        return []
    before, checks = _adverse(inference, target, []), []
    together = _adverse(inference, target, roots) - before
    for root in roots:
        alone = _adverse(inference, target, [root]) - before
        others = _adverse(inference, target, [code for code in roots if code != root]) - before
        holds = abs(together) > max(abs(alone), abs(others)) + before * NOISE
        checks.append(SubsetCheck(root, alone, others, together, holds))
    return checks


def _adverse(inference: Inference, code: str, worsened: list[str]) -> float:
    """The probability of a node's adverse state, without evidence."""
    with inference.using({each: _worse(inference, each) for each in worsened}):
        return inference.chance([(code, inference.network.by_code[code].adverse)], {}) or 0.0


def _worse(inference: Inference, code: str) -> Table:
    node = inference.network.by_code[code]
    n = node.states.index(node.adverse)
    return [with_states(row, {n: row[n] + NUDGE * (1 - row[n])}) for row in inference.tables[code]]
