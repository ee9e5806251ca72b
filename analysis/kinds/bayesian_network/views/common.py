from collections.abc import Mapping, Sequence
from typing import Any

from django.contrib import messages
from django.http import Http404
from django.utils.translation import gettext as _

from analysis.blocks import Block, Note
from analysis.engines.errors import ModelError
from analysis.kinds.bayesian_network.learning import StoredNetwork
from analysis.models import StoredModel
from analysis.workbench import paths
from analysis.workbench.carrying import Carrier
from analysis.workbench.glancing import glance
from analysis.workbench.names import Renames
from analysis.workbench.problems import validate
from analysis.workbench.views.common import model_or_404
from analysis.workbench.views.saving import Saving


def network_or_404(slug: str) -> tuple[StoredModel, StoredNetwork]:
    model = model_or_404(slug)
    if model.kind != "bayesian-network":
        raise Http404
    return model, validate(StoredNetwork, model.current.inputs)


def save(
    saving: Saving,
    inputs: Any,
    note: str,
    tables_assumed: Mapping[str, bool] | None = None,
    renames: Sequence[Renames] = (),
    unlinked: Sequence[str] = (),
) -> StoredModel:
    """Store the next version or, of a built-in example, a copy."""

    def marks(carrier: Carrier) -> list[str]:
        moved = carrier.paths(saving.opened.assumed)
        # A marked row that was laid out anew still lies behind the numbers of its table.
        lost = [path for path in saving.opened.assumed if path not in moved]
        tables = [".".join(path.split(".")[:2]) for path in lost if path.startswith("tables.")]
        assumed = {*moved.values(), *carrier.paths(tables).values()}
        for code, is_assumed in (tables_assumed or {}).items():
            own = {path for path in assumed if paths.is_within(path, [f"tables.{code}"])}
            if not is_assumed:
                assumed -= own
            elif not own and code in carrier.new["tables"]:
                assumed.add(f"tables.{code}")
        return sorted(assumed)

    model = saving.save(inputs, note, renames=renames, marks=marks, unlinked=unlinked)
    messages.success(saving.request, _("Saved as version %(number)d.") % {"number": model.version})
    return model


def filled(model: StoredModel) -> tuple[StoredNetwork | None, list[Block]]:
    """The network as a run would have it, if it can be had, and what to bear in mind about it."""
    version = model.current
    assumed = Note(_("Some inputs are assumed: they rest on no source."), warning=True)
    try:
        found = glance(version)
    except ModelError as error:
        return None, [Note(str(error), warning=True)]
    return validate(StoredNetwork, found.inputs), [*[assumed] * bool(version.assumed), *found.notes]
