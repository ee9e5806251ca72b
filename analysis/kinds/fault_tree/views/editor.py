"""The diagram, with the forms of the chosen gate or event beside it."""

from dataclasses import replace
from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods, require_POST

from accidents.models import Cause
from analysis.blocks import Figure
from analysis.diagrams.fault_tree import DEEPEST
from analysis.engines.errors import ModelError
from analysis.engines.faulttree import Event, Gate
from analysis.kinds.fault_tree.editing import Draft
from analysis.kinds.fault_tree.forms import ChoosePartForm, EventForm, GateForm
from analysis.kinds.fault_tree.schema import TreeInputs
from analysis.kinds.fault_tree.sketch import Sketch, sketch
from analysis.kinds.fault_tree.solving import top_label
from analysis.kinds.fault_tree.tables import names_in
from analysis.kinds.fault_tree.tracing import causes_under, trace_link
from analysis.kinds.fault_tree.viewport import FIT, Viewport
from analysis.kinds.fault_tree.views.common import open_tree, save, sentences
from analysis.models import ModelVersion, StoredModel
from analysis.workbench import services
from analysis.workbench.views.common import for_analysts, model_context, number_in, seen_version
from noupath.http import UserRequest

MOST_NAMED = 8


@require_http_methods(["GET", "HEAD", "POST"])
@for_analysts
def editor(request: UserRequest, slug: str) -> HttpResponse:
    version, inputs = open_tree(slug)
    view = Viewport.from_query(inputs.tree, request.GET)
    parts: list[Gate | Event] = [*inputs.tree.gates, *inputs.tree.events]
    part = next(each for each in parts if each.code == view.node)
    action = request.POST.get("action", "")
    panel = _forms(inputs, part, action, request.POST)
    form = panel.get(action)
    if request.method == "POST" and (form is None or form.is_valid()):
        try:
            if request.GET.get("node") != part.code:
                raise ModelError(_("That gate or event is no longer in the tree."))
            draft = Draft(inputs)
            fields = form.cleaned_data if form else {"code": request.POST.get("input")}
            note, chosen = _apply(draft, part, action, fields)
            model = save(request, version, draft.finished(), note)
        except ModelError as error:
            for sentence in sentences(error):
                if form:
                    form.add_error(None, sentence)
                else:
                    messages.error(request, sentence)
        else:
            unfolded = view.toggled ^ (view.folded & {part.code})
            return redirect(_address(model) + view.link(node=chosen, toggled=unfolded))
    found = sketch(version)
    context = model_context(version.model) | {"forms": panel, "action": action, "version": version}
    context |= _diagram(version, inputs, view, found) | _chosen(inputs, view, part, found)
    return render(request, "analysis/fault_tree/editor.html", context | _undoing(request, version))


def _address(model: StoredModel) -> str:
    return reverse("analysis:fault-tree:editor", args=[model.slug])


def _forms(
    inputs: TreeInputs, part: Gate | Event, action: str, posted: Any
) -> dict[str, forms.Form]:
    """The forms that apply to a part, by their action. Only the posted one is bound."""

    def given(name: str) -> dict[str, Any]:
        return {"data": posted if name == action else None, "prefix": name}

    tree, names, own = inputs.tree, names_in(inputs.tree), part.model_dump()
    causes = list(Cause.objects.all()) if inputs.accident_type else []
    if isinstance(part, Event):
        if causes and part.causes:
            own |= {"probability": None, "rate_per_hour": None}  # the register overrides them
        return {"change": EventForm(**given("change"), initial=own, taken=names, causes=causes)}
    unfit = {part.code, tree.top, *part.inputs, *(group.code for group in tree.common_causes)}
    others = {code: name for code, name in names.items() if code not in unfit}
    return {
        "event": EventForm(**given("event"), taken=names, causes=causes),
        "gate": GateForm(**given("gate"), taken=names),
        "change": GateForm(**given("change"), initial=own, taken=names),
    } | ({"reuse": ChoosePartForm(**given("reuse"), names=others)} if others else {})


def _apply(
    draft: Draft, part: Gate | Event, action: str, fields: dict[str, Any]
) -> tuple[str, str]:
    """Make the change, and give the version's note and the code of the part to choose next."""
    code, other = part.code, fields["code"]
    both = {"code": other, "gate": code}
    match action, part:
        case "change", _:
            draft.change(code, fields)
            return _("Changed %(code)s.") % {"code": other}, other
        case "event", Gate():
            draft.add(code, fields)
            return _("Added %(code)s to %(gate)s.") % both, code
        case "gate", Gate():
            draft.add(code, fields | {"inputs": []})
            return _("Added %(code)s to %(gate)s.") % both, other
        case "reuse", Gate() if other:
            draft.attach(code, other)
            return _("Added %(code)s to %(gate)s.") % both, code
        case "detach", Gate() as gate if other in gate.inputs:
            draft.detach(code, other)
            return _("Took %(code)s out of %(gate)s.") % both, code
        case "develop", Event():
            draft.develop(code)
            return _("Developed %(code)s into a gate.") % {"code": code}, code
        case "remove", _ if code != draft.tree["top"]:
            parents = [gate["code"] for gate in draft.tree["gates"] if code in gate["inputs"]]
            draft.remove(code)
            return _("Removed %(code)s.") % {"code": code}, next(iter(parents), "")
    raise ModelError(_("That cannot be done to this part of the tree as it now stands."))


def _diagram(
    version: ModelVersion, inputs: TreeInputs, view: Viewport, found: Sketch
) -> dict[str, Any]:
    tree, names = inputs.tree, names_in(inputs.tree)
    return {
        "view": view,
        "drawing": view.draw_for_editing(found.probabilities),
        "top": Figure(top_label(inputs), found.probabilities.get(tree.top), ".4g"),
        "is_bound": bool(inputs.accident_type),
        "warnings": found.warnings,
        "lacking": [(names[code], view.link(node=code)) for code in found.lacking[:MOST_NAMED]],
        "zoom_in": view.zooming(1),
        "zoom_out": view.zooming(-1),
        "fit": view.link(zoom=FIT),
        "fold_all": view.link(levels=1, toggled=frozenset()),
        "unfold_all": view.link(levels=DEEPEST, toggled=frozenset()),
        "whole": view.link(top=tree.top) if view.top != tree.top else "",
    }


def _chosen(
    inputs: TreeInputs, view: Viewport, part: Gate | Event, found: Sketch
) -> dict[str, Any]:
    tree, code, names = inputs.tree, part.code, names_in(inputs.tree)

    def linked(codes: list[str]) -> list[tuple[str, str, str]]:
        return [(each, names[each], view.link(node=each)) for each in codes]

    context = {
        "name": names[code],
        "value": Figure("", found.probabilities.get(code), ".4g"),
        "is_gate": isinstance(part, Gate),
        "is_top": code == tree.top,
        "parents": linked([gate.code for gate in tree.gates if code in gate.inputs]),
    }
    if found.evidence and (causes := causes_under(tree, code)):
        query = found.evidence.selection.to_query().urlencode()
        context["trace"] = trace_link(query, causes, inputs.use_published)
    if isinstance(part, Gate):
        context["inputs"] = linked(part.inputs)
    if isinstance(part, Gate) and code != view.top:
        alone = replace(view, top=code, levels=0, toggled=frozenset())
        context |= {"is_folded": code in view.folded, "toggle": view.toggling(code)}
        context["alone"] = alone.link()
    return context


def _undoing(request: UserRequest, version: ModelVersion) -> dict[str, int]:
    """After an undo, the next one goes further back instead of undoing the undo."""
    asked = number_in(request.GET.get("undo", ""), default=version.number)
    return {"undo_to": min(asked, version.number - 1)}


@require_POST
@for_analysts
def undo(request: UserRequest, slug: str) -> HttpResponse:
    """Save an earlier version again. No version is ever lost."""
    version, inputs = open_tree(slug)
    model, number = version.model, number_in(request.POST.get("to", ""))
    address = _address(model) + Viewport.from_query(inputs.tree, request.GET).link()
    if not (earlier := model.versions.filter(number=number).first()):
        return redirect(address)
    note = _("Went back to version %(number)d.") % {"number": number}
    try:
        services.save_version(
            model,
            earlier.inputs,
            by=request.user,
            version=seen_version(request),
            assumed=earlier.assumed,
            links=earlier.links,
            note=note,
        )
    except ModelError as error:
        messages.error(request, str(error))
        return redirect(address)
    messages.success(request, note)
    return redirect(f"{address}&undo={number - 1}")
