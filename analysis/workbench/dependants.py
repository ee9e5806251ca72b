"""When a model renames something, the models that draw on it follow, each in a new version."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from django.utils.translation import gettext as _

from analysis.models import ModelVersion, StoredModel
from analysis.workbench import paths
from analysis.workbench.carrying import Carrier
from analysis.workbench.levers import levers_in
from analysis.workbench.lookups import measures_of
from analysis.workbench.names import renamed
from analysis.workbench.problems import InvalidInputsError, validate
from analysis.workbench.registry import all_kinds, get_kind
from noupath.accounts.models import User


def lever_group(slug: str) -> str:
    """The group of the names by which another model points at this one's inputs."""
    return f"levers of {slug}"


def follow_renaming(model: StoredModel, carrier: Carrier, by: User | None) -> None:
    if carrier.renamed == carrier.old:
        return
    if carrier.kind.on_rename:
        carrier.kind.on_rename(model, carrier.old, carrier.renamed)
    try:
        keys, levers = _keys(model, carrier), dict(_levers(model, carrier))
    except InvalidInputsError:
        return  # the others' runs will name the result that they lack
    others = StoredModel.objects.filter(is_built_in=False, kind__in=all_kinds()).exclude(
        pk=model.pk
    )
    for other in others.order_by("pk"):
        if _followed(other.current, model.slug, keys, levers):
            other.refresh_from_db(from_queryset=StoredModel.objects.select_for_update())
            content = _followed(other.current, model.slug, keys, levers)
            other.version += 1
            note = _("Followed a change of name in “%(model)s”.") % {"model": model}
            if content:
                other.versions.create(number=other.version, note=note, created_by=by, **content)
                other.save(update_fields=["version"])


def _keys(model: StoredModel, carrier: Carrier) -> dict[str, str]:
    """The new key of each result that the model still gives."""
    kind, given = carrier.kind, {measure.key for measure in measures_of(model)}
    old, new = (kind.measures(validate(kind.inputs, d)) for d in (carrier.old, carrier.renamed))
    return {was.key: now.key for was, now in zip(old, new, strict=False) if now.key in given}


def _levers(model: StoredModel, carrier: Carrier) -> Iterator[tuple[str, str]]:
    """The old and new path of each lever. The two lead to the same places."""

    def by_places(data: Any) -> dict[tuple[paths.Steps, ...], list[str]]:
        found = defaultdict(list)
        for path in levers_in(ModelVersion(model=model, inputs=data)):
            places = (paths.by_position(each, data, carrier.old) for each in paths.find(data, path))
            found[tuple(places)].append(path)
        return found

    new = by_places(carrier.renamed)
    for places, old in by_places(carrier.old).items():
        yield from zip(old, new[places], strict=False)


def _followed(
    version: ModelVersion, slug: str, keys: dict[str, str], levers: dict[str, str]
) -> dict[str, Any]:
    """The content of the next version, or nothing if it would be the same."""
    links = {
        path: link | {"key": keys.get(link["key"], link["key"])}
        if link.get("model") == slug
        else link
        for path, link in version.links.items()
    }
    names = get_kind(version.model.kind).names(version.inputs)
    inputs = renamed(version.inputs, names, {lever_group(slug): levers})
    if (inputs, links) == (version.inputs, version.links):
        return {}
    return {"inputs": inputs, "links": links, "assumed": version.assumed}
