"""A network's answers. Whatever rests on a table that is not complete is unknown."""

from dataclasses import dataclass, field, replace

from analysis.engines.bayes import sensitivity
from analysis.engines.bayes.inference import MOST_CELLS, Inference, findings_of
from analysis.engines.bayes.model import Network
from analysis.engines.errors import InputError
from analysis.engines.inputs import gettext_noop as _


@dataclass(frozen=True)
class Solution:
    #: The nodes whose tables are not complete.
    unfilled: list[str]
    evidence_probability: float | None = None
    #: By node, for each state, given the evidence. A node that is not known is left out.
    posteriors: dict[str, list[float]] = field(default_factory=dict)
    #: By scenario, given the evidence. Likewise.
    scenarios: dict[str, float | None] = field(default_factory=dict)
    effects: list[sensitivity.Effect] = field(default_factory=list)
    first_axiom: list[sensitivity.ArrowCheck] = field(default_factory=list)
    second_axiom: list[sensitivity.SubsetCheck] = field(default_factory=list)


def solve(network: Network, *, checks: bool = True, most_cells: int = MOST_CELLS) -> Solution:
    """Without `checks`, sensitivity and the axioms are left out, which take most of the time."""
    inference = Inference(network, most_cells)
    unfilled = [node.code for node in network.nodes if node.code not in inference.tables]
    findings = findings_of(network, network.evidence)
    if not inference.knows(*findings):
        return Solution(unfilled)
    if not (evidence_probability := inference.probability(findings)):
        raise InputError(_("This evidence is impossible: its probability is 0."), "evidence")
    scenarios = {
        scenario.code: inference.chance(scenario.pairs(), findings)
        for scenario in network.scenarios
        if inference.knows(*dict(scenario.pairs()))
    }
    solution = Solution(unfilled, evidence_probability, inference.posteriors(findings), scenarios)
    if checks:
        solution = replace(solution, first_axiom=sensitivity.first_axiom(inference))
    if checks and inference.knows(network.target):
        solution = replace(
            solution,
            effects=sensitivity.effects(inference, findings),
            second_axiom=sensitivity.second_axiom(inference),
        )
    return solution
