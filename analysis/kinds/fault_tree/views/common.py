"""Opening a stored tree, and saving a change to it."""

from collections.abc import Iterable
from typing import Any

from django.contrib import messages
from django.db import transaction
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _

from analysis.engines.errors import ModelError
from analysis.kinds.fault_tree.schema import KEY, TreeInputs
from analysis.models import ModelVersion, StoredModel
from analysis.workbench import paths, services
from analysis.workbench.jsonable import to_plain
from analysis.workbench.problems import problems_of, validate
from analysis.workbench.views.common import seen_version
from noupath.http import UserRequest


def open_tree(slug: str) -> tuple[ModelVersion, TreeInputs]:
    version = get_object_or_404(StoredModel, slug=slug, kind=KEY).current
    return version, validate(TreeInputs, version.inputs)


def save(request: UserRequest, opened: ModelVersion, data: Any, note: str) -> StoredModel:
    """Add a version. A built-in tree is copied first, and the copy is returned."""
    inputs, model, seen = validate(TreeInputs, data), opened.model, seen_version(request)
    assumed = _marks(opened, inputs)
    with transaction.atomic():
        if model.is_built_in:
            model, seen = services.copy_model(opened, by=request.user), 1
        services.save_version(
            model, inputs, by=request.user, version=seen, note=note, assumed=assumed
        )
    if model != opened.model:
        note = _("This is your own copy of the tree.") + " " + note
    messages.success(request, note)
    return model


def _marks(opened: ModelVersion, inputs: TreeInputs) -> list[str]:
    """The marks stay with their rows, and an option's effects are assumed until it has a source."""
    kept = paths.carried(opened.assumed, opened.inputs, to_plain(inputs)).values()
    assumed = [
        f"options.{row}.factors" for row, each in enumerate(inputs.options) if not each.source
    ]
    return [path for path in kept if not path.startswith("options.")] + assumed


def sentences(error: ModelError) -> Iterable[str]:
    """Without the paths, which mean nothing on these pages."""
    return [problem.message for problem in problems_of(error)]
