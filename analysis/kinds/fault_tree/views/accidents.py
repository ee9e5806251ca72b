"""A tree and the register: starting from it, following it, and tracing a number back to it."""

from contextlib import suppress
from typing import Any

from django.core.exceptions import ValidationError
from django.core.paginator import Page, Paginator
from django.db.models import Sum
from django.forms import BoundField
from django.http import HttpResponse, QueryDict
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods, require_safe

from accidents.choices import AccidentType
from accidents.filters import SelectionForm
from accidents.models import Cause
from accidents.selection import Selection
from analysis.blocks import Block, Cell, Column, Note, Paragraph, Table, format_number
from analysis.causes import CauseEvidence, cause_evidence
from analysis.engines.errors import ModelError
from analysis.kinds.fault_tree import starting
from analysis.kinds.fault_tree.evidence import NoCodedCausesError
from analysis.kinds.fault_tree.forms import BindingForm, NewTreeForm
from analysis.kinds.fault_tree.presenting import outside_table
from analysis.kinds.fault_tree.schema import KEY, TreeInputs
from analysis.kinds.fault_tree.sketch import sketch
from analysis.kinds.fault_tree.tables import name_of
from analysis.kinds.fault_tree.tracing import period_of, source_warnings, trace_link
from analysis.kinds.fault_tree.views.common import open_tree, save, sentences
from analysis.models import ModelVersion
from analysis.workbench import services
from analysis.workbench.views.common import for_analysts, model_context
from analysis.workbench.views.saving import Saving
from noupath.flags import read_flag
from noupath.http import UserRequest
from noupath.saving.pages import form_page, page_of

PAGE_ROWS = 50


def _selection_form(query: QueryDict) -> SelectionForm:
    form = SelectionForm(query)
    del form.fields["type"]  # it is the tree's own
    form.main = [name for name in form.main if name != "type"]
    return form


def _binding_of(form: BindingForm, posted: QueryDict) -> dict[str, Any]:
    """The inputs that a valid form stands for. A bad filter raises `ValidationError`."""
    selection = Selection.from_query(posted)
    selection.accidents()
    query = selection.to_query()
    if selection.chosen_sources() == Selection().chosen_sources():
        query.pop("source", None)  # so that the tree follows sources that are added later
    chosen = {name: form.cleaned_data[name] for name in BindingForm.base_fields}
    return chosen | {"selection": query.urlencode()}


def _refuse(form: BindingForm, error: ModelError | ValidationError) -> None:
    for sentence in error.messages if isinstance(error, ValidationError) else sentences(error):
        form.add_error(None, sentence)


@form_page
@require_http_methods(["GET", "HEAD", "POST"])
@for_analysts
def new(request: UserRequest) -> HttpResponse:
    page = page_of(request)
    form = NewTreeForm(page.answers)
    if page.is_sent and form.is_valid():
        name = form.cleaned_data["name"]
        try:
            inputs = starting.empty_tree(name).model_copy(update=_binding_of(form, request.POST))
            if inputs.accident_type and form.cleaned_data["from_causes"]:
                with suppress(NoCodedCausesError):  # the editor says so, and offers them later
                    inputs = starting.tree_of_coded_causes(inputs)
            with page.once() as receipt:
                model = services.create_model(KEY, inputs, by=request.user, name=name)
                receipt.then = model.get_absolute_url()
        except (ModelError, ValidationError) as error:
            _refuse(form, error)
        else:
            return redirect("analysis:fault-tree:editor", model.slug)
    context = {"form": form, "filters": _selection_form(page.answers or QueryDict())}
    return render(request, "analysis/fault_tree/new.html", context)


@form_page
@require_http_methods(["GET", "HEAD", "POST"])
@for_analysts
def binding(request: UserRequest, slug: str) -> HttpResponse:
    version, inputs = open_tree(slug)
    saving = Saving(request, version, _binding_fields)
    form = BindingForm(saving.answers, initial=version.inputs)
    if saving.page.is_sent and form.is_valid():
        try:
            data = inputs.model_dump() | _binding_of(form, request.POST)
            if data["accident_type"] != inputs.accident_type:
                data["other_types"] = []
            model = save(saving, data, _("Chose the accidents that the tree follows."))
        except (ModelError, ValidationError) as error:
            _refuse(form, error)
        else:
            return redirect("analysis:fault-tree:accidents", model.slug)
    filters = _selection_form(saving.answers or QueryDict(inputs.selection))
    context: dict[str, Any] = {
        "form": form,
        "filters": filters,
        "blocks": _mapping(version, inputs),
    }
    context |= saving.context
    return render(
        request, "analysis/fault_tree/accidents.html", model_context(version.model) | context
    )


def _binding_fields(version: ModelVersion) -> list[BoundField]:
    selection = QueryDict(version.inputs.get("selection", ""))
    return [*BindingForm(initial=version.inputs), *_selection_form(selection)]


def _mapping(version: ModelVersion, inputs: TreeInputs) -> list[Block]:
    found = sketch(version)
    if not (evidence := found.evidence):
        return [Note(found.obstacle, warning=True)] if inputs.accident_type else []
    query, tree = evidence.selection.to_query().urlencode(), inputs.tree
    weights, probabilities = evidence.event_weights(tree), evidence.probabilities(tree)
    rows: list[list[str | float | Cell]] = [
        [
            name_of(event),
            ", ".join(event.causes),
            weights[event.code],
            Cell(probabilities[event.code], trace_link(query, event.causes, inputs.use_published)),
        ]
        for event in sorted(tree.events_in_use(), key=lambda event: -weights.get(event.code, 0))
        if event.causes
    ]
    columns = [Column(_("Event")), Column(_("Causes")), Column(_("Weight"), ".2f")]
    table = Table(
        _("The events that follow the register"),
        [*columns, Column(_("Probability"), ".2e")],
        rows,
        note=_("A probability leads to its accidents. Choose an event's causes in the editor."),
    )
    outside = outside_table(inputs, evidence.weights, query)
    return [*_formula(evidence), table, *[outside] * bool(outside.rows)]


def _formula(evidence: CauseEvidence) -> list[Block]:
    sentence = _(
        "Each accident weighs 1, shared among its causes. A probability is the weight of its "
        "causes ÷ (%(accidents)s accidents with coded causes × %(years)s years, %(period)s)."
    ) % {
        "accidents": format_number(round(evidence.total_weight, 2), ",.9g"),
        "years": format_number(evidence.years),
        "period": period_of(evidence.selection),
    }
    return [*source_warnings(evidence), Paragraph(sentence)]


@require_safe
@for_analysts
def trace(request: UserRequest) -> HttpResponse:
    """The address holds the whole question, so a run's links work after its tree has changed."""
    kind, *others = request.GET.getlist("type") or [""]
    causes = list(
        Cause.objects.filter(code__in=[c for c in request.GET.getlist("of") if c.isprintable()])
    )
    try:
        if not {kind, *others} <= set(AccidentType.values) or not causes:
            raise ValidationError(_("Choose a probability in a fault tree to see its accidents."))
        evidence = cause_evidence(
            kind,
            Selection.from_query(request.GET),
            use_published=read_flag(request.GET.get("published"), "published", default=True),
            other_types=others,
        )
    except ValidationError as error:
        context: dict[str, Any] = {"blocks": [Note(" ".join(error.messages), warning=True)]}
        return render(request, "analysis/fault_tree/trace.html", context, status=400)
    accidents = (
        evidence.accidents.filter(causes__cause__in=causes)
        .annotate(weight=Sum("causes__weight"))
        .select_related("source")
        .order_by("-weight", "-date_key", "pk")
    )
    page: Page[Any] = Paginator(accidents, PAGE_ROWS).get_page(request.GET.get("page"))
    table = Table(
        _("The accidents, the heaviest first"),
        [Column(_("Accident")), Column(_("Date")), Column(_("Source")), Column(_("Weight"), ".3g")],
        [[each.reference, str(each.date), str(each.source), each.weight] for each in page],
        links=[each.get_absolute_url() for each in page],
    )
    blocks = [*_formula(evidence), _weight_table(evidence, causes), *[table] * bool(table.rows)]
    context = {
        "blocks": blocks,
        "page": page,
        "type": " / ".join(str(AccidentType(key).label) for key in (kind, *others)),
    }
    return render(request, "analysis/fault_tree/trace.html", context)


def _weight_table(evidence: CauseEvidence, causes: list[Cause]) -> Table:
    def row(name: str, codes: list[str]) -> list[str | float | None]:
        recorded, published = (
            sum(weights.get(code, 0) for code in codes)
            for weights in (evidence.recorded_weights, evidence.published_weights)
        )
        exposure = evidence.total_weight * evidence.years
        return [name, recorded, published, (recorded + published) / exposure if exposure else None]

    weights = evidence.weights
    ranked = sorted(causes, key=lambda cause: -weights.get(cause.code, 0))
    notes = [_("The total is an event's probability. A gate's follows from those of its events.")]
    if evidence.published_weights:
        notes.append(_("The published totals come without their accidents, so none is listed."))
    return Table(
        _("The weight of each cause, as the register stands today"),
        [
            Column(_("Cause")),
            Column(_("From records"), ".2f"),
            Column(_("From the published totals"), ".2f"),
            Column(_("Probability"), ".2e"),
        ],
        [row(f"{cause} ({cause.code})", [cause.code]) for cause in ranked],
        total=row(_("Total"), [cause.code for cause in causes]) if causes[1:] else None,
        note=" ".join(notes),
    )
