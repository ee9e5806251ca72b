"""The editor: the graph, and a page for each node with its table."""

from typing import Any
from urllib.parse import urlencode

from django import forms
from django.http import Http404, HttpResponse, QueryDict
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods, require_safe

from accidents.dimensions import DIMENSIONS
from analysis.blocks import Column, Table
from analysis.diagrams.network import draw_network
from analysis.engines.bayes import Network, Node
from analysis.engines.bayes.model import METHODS
from analysis.engines.errors import ModelError
from analysis.kinds.bayesian_network import editing, learning
from analysis.kinds.bayesian_network.forms import NodeForm
from analysis.kinds.bayesian_network.grid import BOX, MOST_CELLS, Grid
from analysis.kinds.bayesian_network.learning import StoredNetwork
from analysis.kinds.bayesian_network.names import states_of
from analysis.kinds.bayesian_network.presenting import preview
from analysis.kinds.bayesian_network.views.common import filled, network_or_404, save
from analysis.models import ModelVersion, StoredModel
from analysis.workbench import paths
from analysis.workbench.glancing import glance
from analysis.workbench.jsonable import to_plain
from analysis.workbench.listing import Listing
from analysis.workbench.problems import problems_of, validate
from analysis.workbench.services import StaleVersionError
from analysis.workbench.views.common import for_analysts, model_context
from analysis.workbench.views.forms import SeedForm
from analysis.workbench.views.saving import Saving
from noupath.http import UserRequest
from noupath.saving.pages import form_page

NODES, NODE = "analysis:bayesian-network:nodes", "analysis:bayesian-network:node"


@require_safe
@for_analysts
def nodes(request: UserRequest, slug: str) -> HttpResponse:
    model, network = network_or_404(slug)
    known, cautions = filled(model)
    page = reverse(NODE, args=[slug])
    links = {code: f"{page}?{urlencode({'key': code})}" for code in network.by_code}
    table = Table(
        _("Nodes"),
        [Column(_("Node")), Column(_("Key")), Column(_("Table"))],
        [[node.name, node.code, _progress(network, node)] for node in network.nodes],
        links=list(links.values()),
    )
    context = {
        "drawing": [
            *cautions,
            *(preview(known, links) if known else [draw_network(network, {}, links)]),
        ],
        "table": [table],
        "version": model.current,
        "seed_form": SeedForm(),
    }
    return render(request, "analysis/bayesian_network/nodes.html", model_context(model) | context)


def _progress(network: StoredNetwork, node: Node) -> str:
    missing = len(network.rows_wanted(node)) - len(network.tables.get(node.code, []))
    return (
        _("Rows to fill in: %(count)d") % {"count": missing} if missing else _(METHODS[node.method])
    )


@form_page
@require_http_methods(["GET", "HEAD", "POST"])
@for_analysts
def node(request: UserRequest, slug: str) -> HttpResponse:
    """Without a key, a new one."""
    model, network = network_or_404(slug)
    key = request.GET.get("key", "")
    if key and key not in network.by_code:
        raise Http404
    saving = Saving(request, model.current, lambda version: _fields(version, key))
    page = _NodePage(saving, network, _form(model.current, key, saving.answers))
    try:
        if saved := page.act(request.POST.get("action", "")):
            return redirect(NODES, saved.slug)
    except ModelError as error:
        page.place(error)
    context = model_context(model) | page.context()
    return render(request, "analysis/bayesian_network/node.html", context)


def _form(version: ModelVersion, key: str, answers: QueryDict | None = None) -> NodeForm:
    network = validate(StoredNetwork, version.inputs)
    is_assumed = any(paths.is_within(path, [f"tables.{key}"]) for path in version.assumed)
    return NodeForm(answers, network, network.by_code.get(key), is_assumed)


def _links_of(version: ModelVersion, node: Node | None) -> dict[tuple[int, int], str]:
    """The paths of the linked numbers in a node's table, by row and state."""
    return {
        (int(steps[2]), int(steps[4])): path
        for path in version.links
        if node and paths.is_within(path, [f"tables.{node.code}"])
        for steps in paths.find(version.inputs, path)
    }


def _stored_grid(version: ModelVersion, network: Network, node: Node, answers: QueryDict) -> Grid:
    names = {state: state for state in node.states}
    return Grid(network, node, network, answers, names, _links_of(version, node))


def _fields(version: ModelVersion, key: str) -> list[forms.BoundField]:
    """The node's own fields, and one for each box of its table."""
    form = _form(version, key)
    if not form.node:
        return []
    for line in _stored_grid(version, form.network, form.node, QueryDict()).lines:
        for box in line.boxes:
            form.fields[box.name] = forms.CharField(label=box.label, initial=box.text)
    return list(form)


class _NodePage:
    def __init__(self, saving: Saving, stored: StoredNetwork, form: NodeForm) -> None:
        self.saving, self.stored, self.form = saving, stored, form
        self.answers = saving.answers or QueryDict()
        self.grid: Grid | None = None
        self.version = saving.opened
        self.links = _links_of(self.version, form.node)

    def act(self, action: str) -> StoredModel | None:
        form, old = self.form, self.form.node
        if not form.is_valid():
            return None
        if action == "remove" and old:
            note = _("Removed “%(node)s”.") % {"node": old.name}
            return save(self.saving, editing.without_node(self.stored, old), note)
        node = form.to_node()
        if node.dimension:
            learning.states_by_value(node)
        data = editing.with_node(self.stored, node, form.names)
        if form.cleaned_data["is_target"] or data["target"] == node.code:
            data["target"] = node.code if form.cleaned_data["is_target"] else ""
        self.grid = grid = Grid(
            validate(StoredNetwork, data), node, self.stored, self.answers, form.names, self.links
        )
        if not grid.was_shown:
            return None
        rows = self.stored.tables.get(node.code, []) if grid.is_too_large else grid.rows()
        if action != "save" or any(line.error for line in grid.lines):
            return None
        data["tables"] |= {node.code: to_plain(rows)} if rows else {}
        note = _("Edited “%(node)s”.") % {"node": node.name}
        renames = [{states_of(node.code): form.names}]
        marks = {node.code: form.cleaned_data["is_assumed"]}
        return save(self.saving, data, note, marks, renames, grid.replaced_links)

    def _linked(self) -> list[str]:
        """Each linked number as a run would have it, or the reason why it cannot be had."""
        if not self.links:
            return []
        try:
            inputs = glance(self.version, links_only=True).inputs
        except ModelError as error:
            return [str(error)]
        label_at = Listing(self.version).label_at
        return [
            f"{label_at(path)}: {paths.get(inputs, paths.find(inputs, path)[0]):.4g}"
            for path in self.links.values()
        ]

    def place(self, error: ModelError) -> None:
        """A cycle is reported at one of its nodes, and must have been closed at this one."""
        if isinstance(error, StaleVersionError):
            advice = _("Save again to put this node into that version.")
            self.form.add_error(None, f"{error} {advice}")
            return
        for path, message in problems_of(error):
            steps = path.split(".")
            name = steps[2] if steps[0] == "nodes" and len(steps) > 2 else steps[0]
            name = {"target": "adverse", "weights": "method"}.get(name, name)
            is_own = name in self.form.fields
            self.form.add_error(name if is_own else None, message)

    def context(self) -> dict[str, Any]:
        post, old, grid = self.answers, self.form.node, self.grid
        if not grid and old:
            grid = _stored_grid(self.version, self.stored, old, post)
        on_page = {box.name for line in grid.lines for box in line.boxes} if grid else set()
        dimension = DIMENSIONS.get(self.form["dimension"].value() or "")
        return {
            "form": self.form,
            "old": old,
            "grid": grid,
            "most_cells": MOST_CELLS,
            **self.saving.context,
            "linked": self._linked(),
            "faulty": [line for line in grid.lines if line.error] if grid else [],
            "is_laid_out_anew": bool(self.grid and not self.grid.was_shown),
            # What was typed for rows that are out of sight waits, in case they return.
            "waiting": [
                (name, text)
                for name, text in post.items()
                if name.startswith(BOX) and name not in on_page and text
            ],
            "categories": dimension.categories() if dimension else [],
        }
