from collections.abc import Mapping
from typing import Any

from django.contrib import messages
from django.http import Http404
from django.utils.translation import gettext as _

from analysis.blocks import Block, Note
from analysis.engines.errors import ModelError
from analysis.kinds.bayesian_network.learning import StoredNetwork
from analysis.models import StoredModel
from analysis.workbench import paths, services
from analysis.workbench.glancing import glance
from analysis.workbench.jsonable import to_plain
from analysis.workbench.problems import validate
from analysis.workbench.views.common import model_or_404, seen_version
from noupath.http import UserRequest


def network_or_404(slug: str) -> tuple[StoredModel, StoredNetwork]:
    model = model_or_404(slug)
    if model.kind != "bayesian-network":
        raise Http404
    return model, validate(StoredNetwork, model.current.inputs)


def save(
    request: UserRequest,
    model: StoredModel,
    inputs: Any,
    note: str,
    tables_assumed: Mapping[str, bool] | None = None,
) -> StoredModel:
    """Store the next version or, of a built-in example, a copy."""
    current = model.current
    old, new = (to_plain(validate(StoredNetwork, each)) for each in (current.inputs, inputs))

    def in_altered_table(path: str) -> str:
        """Rows have no names, so a mark or a link cannot follow one that moves."""
        section, code, *_rest = [*path.split("."), ""]
        if section != "tables" or not code:
            return ""
        return code if _layout(old, code) != _layout(new, code) else ""

    marks = [f"tables.{code}" if (code := in_altered_table(p)) else p for p in current.assumed]
    assumed = set(paths.carried(marks, old, new).values())
    for code, is_assumed in (tables_assumed or {}).items():
        own = {path for path in assumed if f"{path}.".startswith(f"tables.{code}.")}
        if not is_assumed:
            assumed -= own
        elif not own and code in new["tables"]:
            assumed.add(f"tables.{code}")
    moved = paths.carried([p for p in current.links if not in_altered_table(p)], old, new)
    links = {path: current.links[was] for was, path in moved.items()}
    given: dict[str, Any] = {"assumed": sorted(assumed), "links": links, "note": note[:200]}
    if model.is_built_in:
        name = services.name_of_copy(model)
        model = services.create_model(model.kind, new, by=request.user, name=name, **given)
    else:
        services.save_version(model, new, by=request.user, version=seen_version(request), **given)
    messages.success(request, _("Saved as version %(number)d.") % {"number": model.version})
    return model


def _layout(inputs: Any, code: str) -> Any:
    states = [node["states"] for node in inputs["nodes"] if node["code"] == code]
    return states, [row["given"] for row in inputs["tables"].get(code, [])]


def filled(model: StoredModel) -> tuple[StoredNetwork | None, list[Block]]:
    """The network as a run would have it, if it can be had, and what to bear in mind about it."""
    version = model.current
    assumed = Note(_("Some inputs are assumed: they rest on no source."), warning=True)
    try:
        found = glance(version)
    except ModelError as error:
        return None, [Note(str(error), warning=True)]
    return validate(StoredNetwork, found.inputs), [*[assumed] * bool(version.assumed), *found.notes]
