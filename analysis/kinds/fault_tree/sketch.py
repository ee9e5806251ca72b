"""A tree's values as the register stands, for pages that cannot wait for a run."""

from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING

from django.utils.translation import gettext as _

from analysis.blocks import Note
from analysis.causes import CauseEvidence
from analysis.engines import faulttree
from analysis.engines.errors import LimitError, ModelError
from analysis.engines.faulttree import FaultTree, Limits
from analysis.kinds.fault_tree.conditions import of_weights
from analysis.kinds.fault_tree.register import read_evidence
from analysis.kinds.fault_tree.schema import TreeInputs, with_options
from analysis.kinds.fault_tree.tracing import source_warnings
from analysis.models import ModelVersion
from analysis.workbench.glancing import glance
from analysis.workbench.problems import validate

if TYPE_CHECKING:
    from analysis.engines.faulttree import Solver

#: This work is done in the web server's own process, which nothing can stop.
PAGE_LIMITS = Limits(nodes=50_000, seconds=5)
MOST_GATES = 300


@dataclass
class Sketch:
    inputs: TreeInputs
    #: With the register's probabilities, and the options in force.
    tree: FaultTree
    evidence: CauseEvidence | None = None
    #: Of events and gates alike, as far as they are known.
    probabilities: dict[str, float] = field(default_factory=dict)
    #: The codes of the events that still need a probability.
    lacking: list[str] = field(default_factory=list)
    #: Why there is no solver, unless it is that events are lacking.
    obstacle: str = ""
    solver: "Solver | None" = None
    #: The conditions of its method, its options and its links.
    notes: list[Note] = field(default_factory=list)

    @property
    def warnings(self) -> list[Note]:
        """What must be read with its numbers."""
        notes = list(self.notes)
        if self.evidence:
            notes += source_warnings(self.evidence)
            notes += [
                Note(text, warning=True) for text in of_weights(self.tree, self.evidence.weights)
            ]
            notes += [Note(self.evidence.period_note)] * bool(self.evidence.period_note)
        return notes + [Note(self.obstacle, warning=True)] * bool(self.obstacle)


def sketch(version: ModelVersion) -> Sketch:
    """With the numbers that a run of this version would use."""
    inputs = validate(TreeInputs, version.inputs)
    try:
        linked = glance(version, links_only=True)
        inputs = validate(TreeInputs, linked.inputs)
        evidence = read_evidence(inputs)
    except ModelError as error:
        return Sketch(inputs, inputs.tree, obstacle=str(error))
    followed = evidence.probabilities(inputs.tree) if evidence else {}
    filled = inputs.model_copy(update={"tree": inputs.tree.with_probabilities(followed)})
    return replace(solved(filled), evidence=evidence, notes=linked.notes)


def solved(inputs: TreeInputs) -> Sketch:
    """Of inputs that are filled in already."""
    tree = with_options(inputs.tree, inputs.options)
    found = Sketch(inputs, tree)
    values = tree.parameter_values()
    for event in tree.events_in_use():
        if (probability := tree.probability_of(event, values)) is not None:
            found.probabilities[event.code] = probability
        elif event.kind != "house":
            found.lacking.append(event.code)
    if not found.lacking:
        _solve(found)
    return found


def _solve(found: Sketch) -> None:
    too_large = _("This tree is too large to solve on this page. Run it to see its results.")
    if len(found.tree.gates) > MOST_GATES:
        found.obstacle = too_large
        return
    solver = faulttree.Solver(found.tree, limits=PAGE_LIMITS)
    try:
        found.probabilities |= solver.gate_probabilities(found.inputs.method)
    except LimitError:
        found.obstacle = too_large
    else:
        found.solver = solver
