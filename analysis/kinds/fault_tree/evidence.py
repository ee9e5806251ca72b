"""The accidents whose causes give a tree its probabilities."""

from django.http import QueryDict
from django.utils.translation import gettext as _

from accidents.choices import AccidentType
from accidents.models import Cause
from accidents.selection import Selection
from analysis.causes import CauseEvidence, cause_evidence
from analysis.engines.errors import ModelError
from analysis.engines.faulttree import FaultTree
from analysis.kinds.fault_tree.schema import TreeInputs


class NoCodedCausesError(ModelError):
    """The tree follows the register, and no selected accident has coded causes."""

    def __init__(self, tree: FaultTree, evidence: CauseEvidence) -> None:
        sentence = _(
            "No accident of the type “%(type)s” in the chosen years and sources has coded causes "
            "yet, so the tree has no probabilities. It gets them when such a report is accepted."
        )
        types = [str(AccidentType(key).label) for key in evidence.selection.filters["type"]]
        super().__init__(sentence % {"type": " / ".join(types)})
        self.tree, self.evidence = tree, evidence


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
        other_types=inputs.other_types,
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
