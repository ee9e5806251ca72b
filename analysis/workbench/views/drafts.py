"""Saving the editor's draft, also after Back or after somebody else has saved."""

import hashlib
from dataclasses import dataclass, field
from typing import Any

from django.http import QueryDict
from django.utils.translation import gettext as _

from analysis.blocks import Block
from analysis.models import ModelVersion, StoredModel
from analysis.workbench import services
from analysis.workbench.differences import differences
from analysis.workbench.editor.draft import Draft
from analysis.workbench.editor.layout import trail
from analysis.workbench.editor.merging import Clash, merged
from analysis.workbench.editor.reading import Reading
from analysis.workbench.names import Renames
from analysis.workbench.objections import disagreeing_links, new_ones, objections_to
from analysis.workbench.problems import Problem
from analysis.workbench.registry import get_kind
from analysis.workbench.views.forms import AboutForm
from analysis.workbench.views.saving import saves_since
from noupath.http import UserRequest
from noupath.saving.conflicts import Conflict, Difference
from noupath.saving.pages import page_of

MOST_LISTED = 20


@dataclass
class Editing:
    request: UserRequest
    model: StoredModel | None
    draft: Draft
    about: AboutForm
    errors: dict[str, list[str]] = field(default_factory=dict)
    notices: dict[str, list[str]] = field(default_factory=dict)
    #: None unless the inputs were checked and are sound.
    preview: list[Block] | None = None
    conflict: Conflict | None = None
    #: What others saved since the draft was opened.
    theirs: list[Block] = field(default_factory=list)


def draft_of(version: ModelVersion) -> Draft:
    kind = get_kind(version.model.kind)
    return Draft.of(kind, version.inputs, version.assumed, version.links, version.number)


def digests(model: StoredModel) -> dict[str, str]:
    return {name: _digest(getattr(model, name)) for name in services.ABOUT}


def checked_draft(editing: Editing, reading: Reading) -> ModelVersion:
    """The draft as a version that is not stored. It may keep the faults that it was opened with."""
    kind, model = editing.draft.kind, editing.model
    slug = model.slug if model and not model.is_built_in else ""
    content = services.checked_content(kind, reading.inputs, reading.assumed, reading.links, slug)
    version = ModelVersion(model=StoredModel(kind=kind.key, slug=slug), **content)

    def faults(each: ModelVersion) -> list[Problem]:
        return [*disagreeing_links(kind, each.inputs, each.links), *objections_to(each)]

    found = faults(version)
    services.refuse(found and new_ones(found, faults(model.current) if model else []))
    return version


def save_draft(editing: Editing, reading: Reading, as_copy: bool) -> StoredModel:
    model, draft, by = editing.model, editing.draft, editing.request.user
    page = page_of(editing.request)
    given: dict[str, Any] = {"assumed": reading.assumed, "links": reading.links, "as_found": True}
    given |= editing.about.cleaned_data
    renames: list[Renames] | None = draft.renames
    with page.once() as receipt:
        if not as_copy and (earlier := receipt.result).get("draft") == draft.key:
            # After Back, the page corrects what it saved itself.
            model = editing.model = StoredModel.objects.get(slug=earlier["slug"])
            draft.version, draft.about, renames = earlier["version"], earlier["about"], None
        if model and not (as_copy or model.is_built_in):
            model.refresh_from_db(from_queryset=StoredModel.objects.select_for_update())
            given |= _about_to_save(model, draft.about, given)
            services.save_version(
                model, reading.inputs, by=by, version=draft.version, renames=renames, **given
            )
        else:
            if model and given["name"] == model.name:
                given |= {"name": services.name_of_copy(model), "name_bn": ""}
            model = services.create_model(draft.kind.key, reading.inputs, by=by, **given)
        about = {name: _digest(editing.about.cleaned_data[name]) for name in services.ABOUT}
        receipt.result = {"draft": draft.key, "slug": model.slug, "version": model.version}
        receipt.result["about"], receipt.then = about, model.get_absolute_url()
    return model


def _digest(text: str) -> str:
    """A draft need only tell whether a text has changed, and a receipt should not hold it."""
    return hashlib.sha256(" ".join(text.split()).encode()).hexdigest()[:16]


def _about_to_save(
    model: StoredModel, shown: dict[str, str], typed: dict[str, Any]
) -> dict[str, str]:
    """A name or description that was not retyped stays as somebody else may have left it."""
    about = {}
    for name in services.ABOUT:
        was, saved, own = shown.get(name), _digest(getattr(model, name)), _digest(typed[name])
        if was and len({was, saved, own}) == 3:
            message = _("Somebody changed the name or description while you were editing.")
            raise services.StaleVersionError(message)
        about[name] = getattr(model, name) if own == was != saved else typed[name]
    return about


def take_in_theirs(editing: Editing) -> None:
    """Bring the draft up to the saved version, and note where its own changes replace theirs."""
    model, draft = editing.model, editing.draft
    assert model
    current, base = model.current, model.versions.filter(number=draft.version).first()
    clashes: list[Clash] = []
    if base and base != current:
        draft.root = merged(draft_of(base).root, draft_of(current).root, draft.root, clashes)
        draft.focus, editing.theirs = "", [differences(base, current)]
    both = _("Changed in another way")
    found = [
        Difference(label_at(draft, at), saved or both, yours or both, is_yours=True)
        for at, saved, yours in clashes[:MOST_LISTED]
    ]
    typed = editing.about.cleaned_data
    for name in services.ABOUT:
        saved, is_yours = getattr(model, name), _digest(typed[name]) != draft.about.get(name)
        if _digest(saved) not in (draft.about.get(name), _digest(typed[name])):
            found.append(Difference(str(editing.about[name].label), saved, typed[name], is_yours))
        typed[name] = typed[name] if is_yours else saved
    editing.conflict = Conflict(QueryDict(), QueryDict(), found, saves_since(model, draft.version))
    editing.about = AboutForm(initial=typed)
    draft.version, draft.about = current.number, digests(model)


def label_at(draft: Draft, address: str) -> str:
    return " › ".join(name for _at, name in trail(draft, address))
