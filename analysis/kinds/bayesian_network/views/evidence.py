"""Try evidence and see every probability follow. Nothing is stored until it is kept."""

from dataclasses import dataclass
from typing import Any

from django.http import HttpResponse, QueryDict
from django.shortcuts import redirect, render
from django.utils.text import slugify
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods

from accidents.parsing import ParseError
from analysis.blocks import Block, Figure, KeyFigures, Note
from analysis.diagrams.network import draw_network
from analysis.engines.bayes import Evidence, Node
from analysis.engines.errors import ModelError
from analysis.kinds.bayesian_network.grid import Box, read_probability
from analysis.kinds.bayesian_network.learning import StoredNetwork
from analysis.kinds.bayesian_network.presenting import cautions, evidence_in_words, quick_solution
from analysis.kinds.bayesian_network.views.common import filled, network_or_404, save
from analysis.workbench.editor.entries import text_of
from analysis.workbench.jsonable import to_plain
from analysis.workbench.problems import problems_of, validate
from analysis.workbench.views.common import for_analysts, model_context
from analysis.workbench.views.saving import Saving
from noupath.http import UserRequest
from noupath.saving.pages import form_page

MOST_FIGURES = 6


@dataclass
class Finding:
    """One node's controls."""

    node: Node
    state: str
    boxes: list[Box]
    error: str = ""

    @property
    def has_likelihoods(self) -> bool:
        return any(box.text.strip() for box in self.boxes)


@form_page
@require_http_methods(["GET", "HEAD", "POST"])
@for_analysts
def evidence(request: UserRequest, slug: str) -> HttpResponse:
    model, stored = network_or_404(slug)
    network, blocks = filled(model)
    if stored.evidence:  # the page speaks of the evidence that it shows, and not of what is kept
        blocks = [each for each in blocks if each != Note(evidence_in_words(stored), warning=True)]
    action, problems = request.POST.get("action", ""), []
    saving = Saving(request, model.current)
    if (answers := saving.answers) is not None:
        findings = [_posted(n, QueryDict() if action == "clear" else answers) for n in stored.nodes]
    else:
        kept = {each.node: each for each in stored.evidence}
        findings = [_kept(node, kept.get(node.code)) for node in stored.nodes]
    given = [each for each in findings if each.state or each.has_likelihoods]
    rows = [_read(each) for each in given]
    try:
        if not any(each.error for each in given):
            tried = validate(StoredNetwork, to_plain(network or stored) | {"evidence": rows})
            blocks += _answers(tried) if network else []
            if action in ("evidence", "scenario") or (action == "clear" and stored.evidence):
                kept_in = _keeping(stored, rows, action, request.POST.get("name", "").strip())
                saved = save(saving, to_plain(stored) | kept_in, "")
                return redirect("analysis:bayesian-network:evidence", saved.slug)
    except ModelError as error:
        for path, message in problems_of(error):
            if (steps := path.split("."))[0] == "evidence" and len(steps) > 1:
                given[int(steps[1])].error = message
            else:
                problems.append(message)
    context = {
        "findings": findings,
        "faulty": [each for each in given if each.error],
        "problems": problems,
        "blocks": blocks,
        "name": (answers or QueryDict()).get("name", ""),
        **saving.context,
        "kept": evidence_in_words(stored) if stored.evidence else "",
    }
    return render(
        request, "analysis/bayesian_network/evidence.html", model_context(model) | context
    )


def _boxes(node: Node, texts: list[str]) -> list[Box]:
    texts = texts if len(texts) == len(node.states) else [""] * len(node.states)
    pairs = zip(node.states, texts, strict=True)
    return [Box(f"likelihood:{node.code}", state, text) for state, text in pairs]


def _posted(node: Node, post: QueryDict) -> Finding:
    texts = post.getlist(f"likelihood:{node.code}")
    return Finding(node, str(post.get(f"state:{node.code}", "")), _boxes(node, texts))


def _kept(node: Node, kept: Evidence | None) -> Finding:
    texts = [text_of(p) for p in kept.likelihoods] if kept else []
    return Finding(node, kept.state if kept else "", _boxes(node, texts))


def _read(finding: Finding) -> dict[str, Any]:
    row: dict[str, Any] = {"node": finding.node.code, "state": finding.state}
    try:
        if finding.has_likelihoods:
            row["likelihoods"] = [read_probability(box.text) for box in finding.boxes]
    except ParseError as error:
        finding.error = str(error)
    return row


def _answers(network: StoredNetwork) -> list[Block]:
    solution = quick_solution(network)
    figures = [
        Figure(each.label or each.code, solution.scenarios.get(each.code), ".4g")
        for each in network.scenarios[:MOST_FIGURES]
    ]
    if network.evidence:
        figures.append(
            Figure(_("Probability of the evidence"), solution.evidence_probability, ".4g")
        )
    return [
        *cautions(network),
        *[KeyFigures(figures)] * bool(figures),
        draw_network(network, solution.posteriors),
    ]


def _keeping(network: StoredNetwork, rows: list[Any], action: str, name: str) -> dict[str, Any]:
    if action != "scenario":
        return {"evidence": rows}
    if not name or not rows or not all(row["state"] for row in rows):
        raise ModelError(_("A scenario needs a name and at least one state, and no likelihoods."))
    code = slugify(name).replace("-", "_")[:50] or f"scenario_{len(network.scenarios) + 1}"
    states = [f"{row['node']} = {row['state']}" for row in rows]
    return {
        "scenarios": [*to_plain(network.scenarios), {"code": code, "label": name, "states": states}]
    }
