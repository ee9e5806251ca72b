"""What must be read with a tree's results."""

from collections.abc import Iterator, Mapping
from typing import Any

from django.utils.translation import gettext as _

from accidents.models import Cause
from analysis.blocks import format_number
from analysis.engines.errors import InputError
from analysis.engines.faulttree import FaultTree
from analysis.kinds.fault_tree.schema import METHOD_LABELS, TreeInputs
from analysis.kinds.fault_tree.tracing import option_warnings
from analysis.workbench.conditions import FEW_ACCIDENTS

MOST_NAMED = 5


def conditions(inputs: TreeInputs) -> Iterator[str]:
    if inputs.method != "exact":
        message = _("These results are by an approximate method: %(method)s.")
        yield message % {"method": _(METHOD_LABELS[inputs.method])}
    yield from (note.text for note in option_warnings(inputs.options))
    if inputs.basis:
        yield from of_weights(inputs.tree, inputs.basis.weights)


def of_weights(tree: FaultTree, weights: Mapping[str, float]) -> Iterator[str]:
    if (accidents := round(sum(weights.values()))) < FEW_ACCIDENTS:
        sentence = _("The tree rests on a short record. Accidents with coded causes: %(count)s.")
        yield sentence % {"count": format_number(accidents)}
    if outside := causes_outside(tree, weights):
        share = sum(weights[cause.code] for cause in outside) / sum(weights.values())
        names = [*map(str, outside[:MOST_NAMED]), *["…"] * (len(outside) > MOST_NAMED)]
        yield _(
            "The tree lacks causes that hold %(share)s of the weight, so its top value is too "
            "low: %(causes)s."
        ) % {"share": format_number(share, ".1%"), "causes": "; ".join(names)}


def causes_outside(tree: FaultTree, weights: Mapping[str, float]) -> list[Cause]:
    """The coded causes that feed no event of the tree, the heaviest first."""
    mapped = {cause for event in tree.events_in_use() for cause in event.causes}
    codes = [code for code, weight in weights.items() if weight and code not in mapped]
    return sorted(Cause.objects.filter(code__in=codes), key=lambda cause: -weights[cause.code])


def objections(inputs: TreeInputs, links: Mapping[str, Any]) -> Iterator[InputError]:
    for row, event in enumerate(inputs.tree.events):
        if inputs.accident_type and event.causes and f"tree.events.{row}.probability" in links:
            message = _("This event follows causes in the register, so its link is not used.")
            yield InputError(message, "tree", "events", row, "probability")
