"""A stored fault tree, joined to the register and ready to solve."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from django.http import QueryDict
from django.utils.translation import gettext as _

from accidents.choices import AccidentType
from accidents.models import Cause
from accidents.selection import Selection
from analysis.causes import CauseEvidence, cause_evidence
from analysis.engines import faulttree
from analysis.engines.errors import ModelError
from analysis.engines.faulttree import FaultTree
from analysis.kinds.fault_tree.schema import KEY, Option, TreeInputs, with_options
from analysis.models import StoredModel
from analysis.workbench.running import Context, filled_inputs

if TYPE_CHECKING:
    from analysis.engines.faulttree import Solver


class NoCodedCausesError(ModelError):
    """The tree follows the register, and no selected accident has coded causes."""

    def __init__(self, tree: FaultTree, evidence: CauseEvidence) -> None:
        selection = evidence.selection
        super().__init__(
            _(
                "No accident of the type “%(type)s” from %(first)s to %(last)s in the chosen "
                "sources has coded causes, so the tree has no probabilities."
            )
            % {
                "type": AccidentType(evidence.accident_type).label,
                "first": selection.year_label(selection.first_year or 0),
                "last": selection.year_label(selection.last_year or 0),
            }
        )
        self.tree, self.evidence = tree, evidence


@dataclass(frozen=True)
class StoredTree:
    model: StoredModel
    #: With the register's probabilities filled in, and the options in force applied.
    tree: FaultTree
    #: None if the tree is bound to no accident type.
    evidence: CauseEvidence | None
    solver: "Solver"
    options: list[Option]


def load_tree(
    name: str,
    selection: Selection | None = None,
    *,
    use_published: bool = True,
    until: int | None = None,
) -> StoredTree:
    """The latest version of a stored tree. `selection` replaces the one stored with it."""
    trees = StoredModel.objects.filter(kind=KEY)
    if not (model := trees.filter(slug=name).first()):
        known = ", ".join(trees.filter(is_archived=False).values_list("slug", flat=True))
        raise ModelError(
            _("There is no fault tree “%(name)s”; choose from %(known)s.")
            % {"name": name, "known": known}
        )
    version = model.current
    data = filled_inputs(version, Context(trail=(name,))) if version.links else version.inputs
    inputs = TreeInputs.model_validate(data)
    evidence = evidence_for(inputs, selection, use_published=use_published, until=until)
    tree = inputs.tree
    if evidence:
        tree = tree.with_probabilities(evidence.probabilities(tree))
    tree = with_options(tree, inputs.options)
    return StoredTree(model, tree, evidence, faulttree.Solver(tree), inputs.options)


def evidence_for(
    inputs: TreeInputs,
    selection: Selection | None = None,
    *,
    use_published: bool = True,
    until: int | None = None,
) -> CauseEvidence | None:
    """The weights behind a tree's events, or None if it is not bound to the register."""
    if not inputs.accident_type:
        return None
    _check_causes(inputs.tree)
    evidence = cause_evidence(
        inputs.accident_type,
        selection or Selection.from_query(QueryDict(inputs.selection)),
        use_published=use_published and inputs.use_published,
        until=until,
    )
    if not evidence.total_weight:
        raise NoCodedCausesError(inputs.tree, evidence)
    return evidence


def _check_causes(tree: FaultTree) -> None:
    """A misspelt cause would pass for one that no accident has."""
    known = set(Cause.objects.values_list("code", flat=True))
    for event in tree.events:
        if unknown := [code for code in event.causes if code not in known]:
            message = _("Event %(event)s follows the cause “%(cause)s”, which is not in the list.")
            raise ModelError(message % {"event": event.code, "cause": unknown[0]})
