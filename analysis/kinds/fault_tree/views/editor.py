"""The diagram, with the forms of the chosen gate or event beside it."""

from dataclasses import replace
from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpResponse, QueryDict
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.html import escape
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods, require_POST

from accidents.models import Cause
from analysis.blocks import Figure
from analysis.diagrams.fault_tree import DEEPEST
from analysis.engines.errors import ModelError
from analysis.engines.faulttree import Event, Gate
from analysis.kinds.fault_tree.conditions import causes_outside
from analysis.kinds.fault_tree.editing import Draft
from analysis.kinds.fault_tree.forms import ChoosePartForm, EventForm, GateForm
from analysis.kinds.fault_tree.schema import TreeInputs
from analysis.kinds.fault_tree.sketch import Sketch, sketch
from analysis.kinds.fault_tree.solving import top_label
from analysis.kinds.fault_tree.starting import event_code
from analysis.kinds.fault_tree.tables import names_in
from analysis.kinds.fault_tree.tracing import causes_under, trace_link
from analysis.kinds.fault_tree.viewport import FIT, Viewport
from analysis.kinds.fault_tree.views.common import open_tree, save, sentences
from analysis.models import ModelVersion, StoredModel
from analysis.workbench import services
from analysis.workbench.listing import Listing
from analysis.workbench.problems import validate
from analysis.workbench.views.common import for_analysts, model_context, number_in, seen_version
from analysis.workbench.views.saving import Saving
from noupath.http import UserRequest
from noupath.saving.pages import form_page, page_of

MOST_NAMED = 8


@form_page
@require_http_methods(["GET", "HEAD", "POST"])
@for_analysts
def editor(request: UserRequest, slug: str) -> HttpResponse:
    version, inputs = open_tree(slug)
    view = Viewport.from_query(inputs.tree, request.GET)
    part = _part(inputs, view.node)
    assert part
    action = (page_of(request).answers or QueryDict()).get("action", "")
    saving = Saving(request, version, lambda each: _forms(each, part.code).get(action, ()))
    panel = _forms(version, part.code, action, saving.answers)
    form = panel.get(action)
    if saving.page.is_sent and (form is None or form.is_valid()):
        try:
            if request.GET.get("node") != part.code:
                raise ModelError(_("That gate or event is no longer in the tree."))
            draft = Draft(inputs)
            if action == "causes":
                note, chosen = _add_causes(draft, version, part, request.POST.get("cause", ""))
            else:
                fields = form.cleaned_data if form else {"code": request.POST.get("input")}
                note, chosen = _apply(draft, part, action, fields)
            renames = [{"part": {part.code: chosen}}] * (action == "change")
            is_typed = isinstance(form, EventForm) and action == "change" and form.gives_a_number
            unlinked = [_probability_path(inputs, part.code)] if is_typed else []
            model = save(saving, draft.finished(), note, renames, unlinked)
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
    context |= saving.context | {"is_held": saving.answers and not saving.page.is_sent}
    if found.evidence:
        context["outside"] = causes_outside(inputs.tree, found.evidence.weights)
        context["takes_causes"] = part.kind == "or"
    return render(request, "analysis/fault_tree/editor.html", context | _undoing(request, version))


def _address(model: StoredModel) -> str:
    return reverse("analysis:fault-tree:editor", args=[model.slug])


def _part(inputs: TreeInputs, code: str) -> Gate | Event | None:
    parts: list[Gate | Event] = [*inputs.tree.gates, *inputs.tree.events]
    return next((each for each in parts if each.code == code), None)


def _probability_path(inputs: TreeInputs, code: str) -> str:
    return f"tree.events.{[event.code for event in inputs.tree.events].index(code)}.probability"


def _forms(
    version: ModelVersion, code: str, action: str = "", posted: Any = None
) -> dict[str, forms.Form]:
    """The forms that apply to a part, by their action. Only the posted one is bound."""

    def given(name: str) -> dict[str, Any]:
        return {"data": posted if name == action else None, "prefix": name}

    inputs = validate(TreeInputs, version.inputs)
    if not (part := _part(inputs, code)):
        return {}
    tree, names, own = inputs.tree, names_in(inputs.tree), part.model_dump()
    causes = list(Cause.objects.all()) if inputs.accident_type else []
    if isinstance(part, Event):
        if causes and part.causes:
            # The register overrides them.
            own |= {"probability": None, "rate_per_hour": None, "formula": ""}
        link = version.links.get(_probability_path(inputs, code))
        own |= {"probability": None} if link else {}
        form = EventForm(**given("change"), initial=own, taken=names, causes=causes)
        if link:
            hint = _("%(source)s. Type a probability only to replace that link.")
            form.fields["probability"].help_text = escape(
                hint % {"source": Listing(version).source_of(link)}
            )
        return {"change": form}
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


def _add_causes(
    draft: Draft, version: ModelVersion, gate: Gate | Event, wanted: str
) -> tuple[str, str]:
    """Put the coded cause that the tree lacks under an OR gate, or all of them if none is named."""
    found = sketch(version)
    outside = causes_outside(found.tree, found.evidence.weights) if found.evidence else []
    causes = [cause for cause in outside if wanted in ("", cause.code)]
    if gate.kind != "or" or not causes:
        raise ModelError(_("That cannot be done to this part of the tree as it now stands."))
    codes = []
    for cause in causes:
        # An event that the top does not reach may follow the cause already.
        stray = next((e.code for e in found.tree.events if cause.code in e.causes), "")
        codes.append(stray or draft.free_code(event_code(cause.code)))
        if stray:
            draft.attach(gate.code, stray)
        else:
            names = {"label": cause.name, "label_bn": cause.name_bn, "causes": [cause.code]}
            draft.add(gate.code, {"code": codes[-1], "kind": "basic", **names})
    both = {"code": ", ".join(codes), "gate": gate.code}
    return _("Added %(code)s to %(gate)s.") % both, gate.code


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
            as_found=True,
        )
    except ModelError as error:
        messages.error(request, str(error))
        return redirect(address)
    messages.success(request, note)
    return redirect(f"{address}&undo={number - 1}")
