"""The editor's page, for a new model and for a stored one."""

from django.contrib import messages
from django.core.signing import BadSignature
from django.http import Http404, HttpResponse, QueryDict
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods

from analysis.engines.errors import ModelError
from analysis.models import StoredModel
from analysis.workbench import jobs, services
from analysis.workbench.editor import actions
from analysis.workbench.editor.draft import Draft
from analysis.workbench.editor.layout import Layout, showing_errors, trail
from analysis.workbench.editor.reading import Reading
from analysis.workbench.problems import problems_of
from analysis.workbench.registry import all_kinds, get_kind
from analysis.workbench.views.common import for_analysts, model_context, model_or_404
from analysis.workbench.views.drafts import (
    MOST_LISTED,
    Editing,
    checked_draft,
    digests,
    draft_of,
    label_at,
    save_draft,
    take_in_theirs,
)
from analysis.workbench.views.forms import AboutForm
from analysis.workbench.views.models import preview
from noupath.http import UserRequest
from noupath.saving.pages import form_page, page_of

#: Buttons that read the whole draft. All others only alter it.
SAVE, SAVE_AND_RUN, SAVE_AS_COPY, CHECK = "save", "run", "copy", "check"


@form_page
@require_http_methods(["GET", "HEAD", "POST"])
@for_analysts
def new(request: UserRequest, key: str) -> HttpResponse:
    if not (kind := all_kinds().get(key)):
        raise Http404
    if (answers := page_of(request).answers) is not None:
        return _answered(request, None, key, answers)
    draft = Draft.of(kind, kind.starter(), kind.starter_assumed) if kind.starter else Draft.of(kind)
    return _page(Editing(request, None, draft, AboutForm()))


@form_page
@require_http_methods(["GET", "HEAD", "POST"])
@for_analysts
def edit(request: UserRequest, slug: str) -> HttpResponse:
    model = model_or_404(slug)
    if (answers := page_of(request).answers) is not None:
        return _answered(request, model, model.kind, answers)
    draft = draft_of(model.current)
    draft.turn_to_step(request.GET.get("step", ""))
    about, draft.about = {name: getattr(model, name) for name in services.ABOUT}, digests(model)
    if model.is_built_in:
        about = {"name": services.name_of_copy(model)}
    return _page(Editing(request, model, draft, AboutForm(initial=about)))


def _answered(
    request: UserRequest, model: StoredModel | None, key: str, answers: QueryDict
) -> HttpResponse:
    try:
        draft = Draft.posted(get_kind(key), answers)
    except BadSignature:
        messages.error(request, _("The form was damaged on its way, so nothing was saved."))
        return redirect(request.path)
    editing = Editing(request, model, draft, AboutForm(initial=answers.dict()))
    if not page_of(request).is_sent:
        editing.errors = draft.doubts
        return _page(editing)
    errors, editing.notices = actions.take_uploads(draft, request.FILES)
    editing.errors = draft.doubts | errors
    action = answers.get("action", "")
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
        version = checked_draft(editing, reading)
        if editing.about.is_valid() and not reading.errors:
            saved = save_draft(editing, reading, as_copy=action == SAVE_AS_COPY)
        elif action == CHECK and not reading.errors:
            editing.preview = preview(version)
    except services.StaleVersionError as error:
        take_in_theirs(editing)
        reading.errors[""].append(str(error))
    except ModelError as error:
        reading.place(problems_of(error))
    editing.errors = dict(reading.errors)
    return saved


def _page(editing: Editing) -> HttpResponse:
    draft, errors = editing.draft, editing.errors
    layout: Layout = showing_errors(draft, errors, editing.notices)
    summary = [
        {
            "address": address,
            "label": label_at(draft, address),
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
        "conflict": editing.conflict,
        "theirs": editing.theirs,
        "is_changed": page_of(editing.request).answers is not None,
        "step": step,
        "step_heading": step and step.heading(draft.step + 1),
        "step_number": draft.step + 1,
        "draft": draft.signed(),
    }
    context |= model_context(editing.model) if editing.model else {}
    return render(editing.request, "analysis/edit.html", context)
