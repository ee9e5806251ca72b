"""A stored fault tree, joined to the register and ready to solve."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from django.utils.translation import gettext as _

from accidents.selection import Selection
from analysis.causes import CauseEvidence
from analysis.engines import faulttree
from analysis.engines.errors import ModelError
from analysis.engines.faulttree import FaultTree, Method
from analysis.kinds.fault_tree.evidence import NoCodedCausesError, evidence_for
from analysis.kinds.fault_tree.schema import KEY, Option, TreeInputs, with_options
from analysis.models import Run, StoredModel
from analysis.workbench.conditions import conditions_of
from analysis.workbench.filling import linked_inputs
from analysis.workbench.running import Context

if TYPE_CHECKING:
    from analysis.engines.faulttree import Solver


__all__ = ["NoCodedCausesError", "StoredTree", "evidence_for", "load_tree"]


@dataclass(frozen=True)
class StoredTree:
    model: StoredModel
    #: With the register's probabilities filled in, and the options in force applied.
    tree: FaultTree
    #: None if the tree is bound to no accident type.
    evidence: CauseEvidence | None
    solver: "Solver"
    options: list[Option]
    #: What must be read with its results: its method, its options and what its links rest on.
    conditions: list[str] = field(default_factory=list)


def load_tree(
    name: str,
    selection: Selection | None = None,
    *,
    use_published: bool = True,
    until: int | None = None,
    method: Method | None = None,
) -> StoredTree:
    """The latest version of a stored tree. `selection` and `method` replace its own."""
    trees = StoredModel.objects.filter(kind=KEY)
    if not (model := trees.filter(slug=name).first()):
        known = ", ".join(trees.filter(is_archived=False).values_list("slug", flat=True))
        raise ModelError(
            _("There is no fault tree “%(name)s”; choose from %(known)s.")
            % {"name": name, "known": known}
        )
    version = model.current
    context = Context(trail=(name,))
    data = linked_inputs(version, context) | ({"method": method} if method else {})
    inputs = TreeInputs.model_validate(data)
    linked = conditions_of(Run(version=version, inputs=data, draws=context.draws))
    conditions = [each.text for each in linked if each.is_warning]
    evidence = evidence_for(inputs, selection, use_published=use_published, until=until)
    tree = inputs.tree
    if evidence:
        tree = tree.with_probabilities(evidence.probabilities(tree))
    tree = with_options(tree, inputs.options)
    return StoredTree(model, tree, evidence, faulttree.Solver(tree), inputs.options, conditions)
