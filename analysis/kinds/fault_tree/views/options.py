"""What if: risk control options, ranked alone and together."""

from django.http import Http404, HttpResponse, QueryDict
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods, require_safe

from analysis.blocks import Block, Figure, KeyFigures, Note, format_number
from analysis.diagrams.fault_tree import label_of
from analysis.engines.errors import ModelError
from analysis.kinds.fault_tree.forms import OptionForm
from analysis.kinds.fault_tree.schema import Option, TreeInputs
from analysis.kinds.fault_tree.sketch import sketch
from analysis.kinds.fault_tree.tables import name_of, option_chart
from analysis.kinds.fault_tree.views.common import open_tree, save, sentences
from analysis.models import ModelVersion
from analysis.workbench.problems import validate
from analysis.workbench.views.common import for_analysts, model_context
from analysis.workbench.views.saving import Saving
from noupath.http import UserRequest
from noupath.saving.pages import form_page

#: A form of more fields could not be posted. "All inputs" reaches every event.
MOST_EVENTS = 400


@require_safe
@for_analysts
def what_if(request: UserRequest, slug: str) -> HttpResponse:
    version, inputs = open_tree(slug)
    # A browser sends nothing for an empty tick box, so the form says that it was sent.
    asked, is_first_visit = request.GET.getlist("with"), not request.GET.keys() & {"with", "chosen"}
    chosen = [o for o in inputs.options if not o.in_force and (o.code in asked or is_first_visit)]
    names = {event.code: label_of(event) for event in inputs.tree.events}
    context = {
        "options": [(o, label_of(o), o in chosen, _effects(o, names)) for o in inputs.options],
        "blocks": _comparison(version, chosen),
    }
    return render(
        request, "analysis/fault_tree/what_if.html", model_context(version.model) | context
    )


def _effects(option: Option, names: dict[str, str]) -> list[str]:
    return [
        f"{names.get(code, code)}: {format_number(factor - 1, '+.0%')}"
        for code, factor in option.factors.items()
    ]


def _comparison(version: ModelVersion, chosen: list[Option]) -> list[Block]:
    found = sketch(version)
    if not found.solver:
        return [Note(found.obstacle or _("Give every event a probability first."), warning=True)]
    if not chosen:
        now = Figure(_("Top value now"), found.probabilities[found.tree.top], ".4g")
        return [*found.warnings, KeyFigures([now])]
    try:
        effects = found.solver.what_if({o.code: o.factors for o in chosen}, found.inputs.method)
    except ModelError as error:
        return [Note(str(error), warning=True)]
    together = _("The chosen options together")
    chart = option_chart(chosen, effects, together)
    figures = [
        Figure(_("Top value now"), effects.baseline, ".4g"),
        Figure(together, effects.together.probability, ".4g"),
        Figure(_("Change"), effects.together.change, "+.1%"),
    ]
    return [*found.warnings, KeyFigures(figures), chart]


@form_page
@require_http_methods(["GET", "HEAD", "POST"])
@for_analysts
def edit_option(request: UserRequest, slug: str) -> HttpResponse:
    """The option with the query's code, or a new one."""
    version, inputs = open_tree(slug)
    options = {option.code: option.model_dump() for option in inputs.options}
    if (code := request.GET.get("code", "")) and code not in options:
        raise Http404
    saving = Saving(request, version, lambda each: _form(validate(TreeInputs, each.inputs), code))
    form = _form(inputs, code, saving.answers)
    is_removed = bool(code) and "remove" in request.POST
    if saving.page.is_sent and (form.is_valid() or is_removed):
        renames = {code: form.cleaned_data["code"]} if code and not is_removed else {}
        if is_removed:
            del options[code]
            note = _("Removed the option %(code)s.") % {"code": code}
        else:
            options[code] = form.cleaned_data
            note = _("Saved the option %(code)s.") % form.cleaned_data
        data = inputs.model_dump() | {"options": list(options.values())}
        try:
            model = save(saving, data, note, [{"option": renames}])
        except ModelError as error:
            form.add_error(None, " ".join(sentences(error)))
        else:
            return redirect("analysis:fault-tree:options", model.slug)
    is_cut_short = len(form.events) < sum(event.kind != "house" for event in inputs.tree.events)
    context = {"form": form, "code": code, "is_cut_short": is_cut_short, **saving.context}
    return render(
        request, "analysis/fault_tree/option.html", model_context(version.model) | context
    )


def _form(inputs: TreeInputs, code: str, answers: QueryDict | None = None) -> OptionForm:
    options = {option.code: option.model_dump() for option in inputs.options}
    own = options.get(code, {})
    factors = own.get("factors", {})
    events = [event for event in inputs.tree.events if event.kind != "house"]
    events.sort(key=lambda event: (event.code not in factors, name_of(event)))
    names = {event.code: name_of(event) for event in events[: max(MOST_EVENTS, len(factors))]}
    return OptionForm(answers, initial=own, taken=options, events=names)
