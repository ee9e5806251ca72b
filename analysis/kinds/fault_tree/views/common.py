"""Opening a stored tree, and saving a change to it."""

from collections.abc import Iterable, Sequence
from typing import Any

from django.contrib import messages
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _

from analysis.engines.errors import ModelError
from analysis.kinds.fault_tree.schema import KEY, TreeInputs
from analysis.models import ModelVersion, StoredModel
from analysis.workbench.carrying import Carrier
from analysis.workbench.names import Renames
from analysis.workbench.problems import problems_of, validate
from analysis.workbench.views.saving import Saving


def open_tree(slug: str) -> tuple[ModelVersion, TreeInputs]:
    version = get_object_or_404(StoredModel, slug=slug, kind=KEY).current
    return version, validate(TreeInputs, version.inputs)


def save(
    saving: Saving,
    data: Any,
    note: str,
    renames: Sequence[Renames] = (),
    unlinked: Sequence[str] = (),
) -> StoredModel:
    """Add a version. A built-in tree is copied first, and the copy is returned."""

    def marks(carrier: Carrier) -> list[str]:
        """An option's effects are assumed until it has a source."""
        kept = carrier.paths(saving.opened.assumed).values()
        options = enumerate(carrier.new["options"])
        assumed = [f"options.{row}.factors" for row, each in options if not each["source"]]
        return [path for path in kept if not path.startswith("options.")] + assumed

    model = saving.save(data, note, renames=renames, marks=marks, unlinked=unlinked)
    if model != saving.opened.model:
        note = _("This is your own copy of the tree.") + " " + note
    messages.success(saving.request, note)
    return model


def sentences(error: ModelError) -> Iterable[str]:
    """Without the paths, which mean nothing on these pages."""
    return [problem.message for problem in problems_of(error)]
