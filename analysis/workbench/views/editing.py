"""The editor's page, for a new model and for a stored one."""

from dataclasses import dataclass, field
from typing import Any

from django.contrib import messages
from django.core.signing import BadSignature
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods

from analysis.blocks import Block
from analysis.engines.errors import ModelError
from analysis.models import ModelVersion, StoredModel
from analysis.workbench import jobs, services
from analysis.workbench.editor import actions
from analysis.workbench.editor.draft import Draft
from analysis.workbench.editor.layout import Layout, showing_errors, trail
from analysis.workbench.editor.reading import Reading
from analysis.workbench.objections import disagreeing_links, new_ones, objections_to
from analysis.workbench.problems import Problem, problems_of
from analysis.workbench.registry import all_kinds, get_kind
from analysis.workbench.views.common import for_analysts, model_context, model_or_404
from analysis.workbench.views.forms import AboutForm
from analysis.workbench.views.models import preview
from noupath.http import UserRequest

#: Buttons that read the whole draft. All others only alter it.
SAVE, SAVE_AND_RUN, SAVE_AS_COPY, CHECK = "save", "run", "copy", "check"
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
    is_stale: bool = False


@require_http_methods(["GET", "HEAD", "POST"])
@for_analysts
def new(request: UserRequest, key: str) -> HttpResponse:
    if not (kind := all_kinds().get(key)):
        raise Http404
    if request.method == "POST":
        return _posted(request, None, key)
    draft = Draft.of(kind, kind.starter(), kind.starter_assumed) if kind.starter else Draft.of(kind)
    return _page(Editing(request, None, draft, AboutForm()))


@require_http_methods(["GET", "HEAD", "POST"])
@for_analysts
def edit(request: UserRequest, slug: str) -> HttpResponse:
    model = model_or_404(slug)
    if request.method == "POST":
        return _posted(request, model, model.kind)
    version = model.current
    draft = Draft.of(
        get_kind(model.kind), version.inputs, version.assumed, version.links, version.number
    )
    draft.turn_to_step(request.GET.get("step", ""))
    about = {name: getattr(model, name) for name in services.ABOUT}
    if model.is_built_in:
        about = {"name": services.name_of_copy(model)}
    return _page(Editing(request, model, draft, AboutForm(initial=about)))


def _posted(request: UserRequest, model: StoredModel | None, key: str) -> HttpResponse:
    try:
        draft = Draft.posted(get_kind(key), request.POST)
    except BadSignature:
        messages.error(request, _("The form was damaged on its way, so nothing was saved."))
        return redirect(request.path)
    editing = Editing(request, model, draft, AboutForm(initial=request.POST.dict()))
    editing.errors, editing.notices = actions.take_uploads(draft, request.FILES)
    action = request.POST.get("action", "")
    if editing.errors or editing.notices:
        return _page(editing)  # an uploaded table is seen before anything is done with it
    if action not in (SAVE, SAVE_AND_RUN, SAVE_AS_COPY, CHECK):
        editing.errors = actions.perform(draft, action)
    elif saved := _read_and_save(editing, action):
        if action == SAVE_AND_RUN:
            return redirect(jobs.start_run(saved.current, by=request.user))
        messages.success(request, _("Saved as version %(number)d.") % {"number": saved.version})
        if draft.kind.editor and not model:
            return redirect(draft.kind.editor, saved.slug)
        return redirect(saved)
    return _page(editing)


def _read_and_save(editing: Editing, action: str) -> StoredModel | None:
    reading, saved = Reading(editing.draft.shape, editing.draft.root), None
    if action != CHECK:
        editing.about = AboutForm(editing.request.POST)
    try:
        version = _checked(editing, reading)
        if editing.about.is_valid() and not reading.errors:
            saved = _save(editing, reading, as_copy=action == SAVE_AS_COPY)
        elif action == CHECK and not reading.errors:
            editing.preview = preview(version)
    except ModelError as error:
        editing.is_stale = isinstance(error, services.StaleVersionError)
        reading.place(problems_of(error))
    editing.errors = dict(reading.errors)
    return saved


def _checked(editing: Editing, reading: Reading) -> ModelVersion:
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


def _save(editing: Editing, reading: Reading, as_copy: bool) -> StoredModel:
    model, by = editing.model, editing.request.user
    given: dict[str, Any] = {"assumed": reading.assumed, "links": reading.links, "as_found": True}
    given |= editing.about.cleaned_data
    if model and not (as_copy or model.is_built_in):
        services.save_version(model, reading.inputs, by=by, version=editing.draft.version, **given)
        return model
    if model and given["name"] == model.name:
        given |= {"name": services.name_of_copy(model), "name_bn": ""}
    return services.create_model(editing.draft.kind.key, reading.inputs, by=by, **given)


def _page(editing: Editing) -> HttpResponse:
    draft, errors = editing.draft, editing.errors
    layout: Layout = showing_errors(draft, errors, editing.notices)
    summary = [
        {
            "address": address,
            "label": " › ".join(name for _at, name in trail(draft, address)),
            "message": " ".join(texts),
            "is_shown": address in layout.shown,
        }
        for address, texts in list(errors.items())[:MOST_LISTED]
    ]
    step = draft.kind.steps[draft.step] if draft.kind.steps else None
    context = {
        "kind": draft.kind,
        "about": editing.about,
        "top": layout.top,
        "trail": trail(draft, draft.focus),
        "summary": summary,
        "unlisted": len(errors) - len(summary),
        "has_preview": bool(draft.kind.preview),
        "is_checked": editing.preview is not None,
        "preview": editing.preview,
        "is_stale": editing.is_stale,
        "is_changed": editing.request.method == "POST",
        "step": step,
        "step_heading": step and step.heading(draft.step + 1),
        "step_number": draft.step + 1,
        "draft": draft.signed(),
    }
    context |= model_context(editing.model) if editing.model else {}
    return render(editing.request, "analysis/edit.html", context)
