"""The editor: the graph, and a page for each node with its table."""

from typing import Any
from urllib.parse import urlencode

from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods, require_safe

from accidents.dimensions import DIMENSIONS
from analysis.blocks import Column, Table
from analysis.diagrams.network import draw_network
from analysis.engines.bayes import Node
from analysis.engines.bayes.model import METHODS
from analysis.engines.errors import ModelError
from analysis.kinds.bayesian_network import editing, learning
from analysis.kinds.bayesian_network.forms import NodeForm
from analysis.kinds.bayesian_network.grid import BOX, MOST_CELLS, Grid
from analysis.kinds.bayesian_network.learning import StoredNetwork
from analysis.kinds.bayesian_network.presenting import preview
from analysis.kinds.bayesian_network.views.common import filled, network_or_404, save
from analysis.models import StoredModel
from analysis.workbench.jsonable import to_plain
from analysis.workbench.problems import problems_of, validate
from analysis.workbench.services import StaleVersionError
from analysis.workbench.views.common import for_analysts, model_context
from analysis.workbench.views.forms import SeedForm
from noupath.http import UserRequest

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


@require_http_methods(["GET", "HEAD", "POST"])
@for_analysts
def node(request: UserRequest, slug: str) -> HttpResponse:
    """Without a key, a new one."""
    model, network = network_or_404(slug)
    key = request.GET.get("key", "")
    if key and key not in network.by_code:
        raise Http404
    old = network.by_code.get(key)
    is_assumed = any(f"{path}.".startswith(f"tables.{key}.") for path in model.current.assumed)
    form = NodeForm(request.POST or None, network, old, is_assumed)
    page = _NodePage(request, model, network, form)
    try:
        if saved := page.act(request.POST.get("action", "")):
            return redirect(NODES, saved.slug)
    except ModelError as error:
        page.place(error)
    context = model_context(model) | page.context()
    return render(request, "analysis/bayesian_network/node.html", context)


class _NodePage:
    def __init__(
        self, request: UserRequest, model: StoredModel, stored: StoredNetwork, form: NodeForm
    ) -> None:
        self.request, self.model, self.stored, self.form = request, model, stored, form
        self.version = request.POST.get("version", model.version)
        self.grid: Grid | None = None

    def act(self, action: str) -> StoredModel | None:
        form, old = self.form, self.form.node
        if not form.is_valid():
            return None
        if action == "remove" and old:
            note = _("Removed “%(node)s”.") % {"node": old.name}
            return save(self.request, self.model, editing.without_node(self.stored, old), note)
        node = form.to_node()
        if node.dimension:
            learning.states_by_value(node)
        data = editing.with_node(self.stored, node)
        if form.cleaned_data["is_target"] or data["target"] == node.code:
            data["target"] = node.code if form.cleaned_data["is_target"] else ""
        self.grid = grid = Grid(validate(StoredNetwork, data), node, self.stored, self.request.POST)
        if not grid.was_shown:
            return None
        rows = self.stored.tables.get(node.code, []) if grid.is_too_large else grid.rows()
        if action != "save" or any(line.error for line in grid.lines):
            return None
        data["tables"] |= {node.code: to_plain(rows)} if rows else {}
        note = _("Edited “%(node)s”.") % {"node": node.name}
        return save(
            self.request, self.model, data, note, {node.code: form.cleaned_data["is_assumed"]}
        )

    def place(self, error: ModelError) -> None:
        """A cycle is reported at one of its nodes, and must have been closed at this one."""
        if isinstance(error, StaleVersionError):
            self.version = self.model.version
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
        post, old, grid = self.request.POST, self.form.node, self.grid
        if not grid and old:
            grid = Grid(self.stored, old, self.stored, post)
        on_page = {box.name for line in grid.lines for box in line.boxes} if grid else set()
        dimension = DIMENSIONS.get(self.form["dimension"].value() or "")
        return {
            "form": self.form,
            "old": old,
            "grid": grid,
            "most_cells": MOST_CELLS,
            "seen": self.version,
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
