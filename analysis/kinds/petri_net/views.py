"""The token game. The address holds the transitions fired, so a game can be shared or undone."""

from urllib.parse import urlencode

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_safe

from analysis.blocks import Drawing
from analysis.diagrams.petri_net import draw_net, probability_text
from analysis.engines.errors import ModelError
from analysis.engines.petri import Net
from analysis.engines.petri.firing import Rules
from analysis.kinds.petri_net.presenting import tokens_in_words
from analysis.workbench.glancing import glance
from analysis.workbench.problems import validate
from analysis.workbench.views.common import for_analysts, model_context, model_or_404
from noupath.http import UserRequest

#: Characters. Servers refuse much longer addresses.
LONGEST_ADDRESS = 3_500
#: Pixels. A wider drawing could not be read if it were fitted to the page, so it scrolls.
WIDEST_SHRUNK = 1_000


def _address(fired: list[str]) -> str:
    return "?" + urlencode({"fired": " ".join(fired)})


@require_safe
@for_analysts
def game(request: UserRequest, slug: str) -> HttpResponse:
    model = model_or_404(slug)
    if model.kind != "petri-net":
        raise Http404
    try:
        found = glance(model.current)
    except ModelError as error:
        messages.error(request, str(error))
        return redirect(model)
    net = validate(Net, found.inputs)
    rules, fired, problem = Rules(net), request.GET.get("fired", "").split(), ""
    try:
        marking = rules.play(fired)
    except ModelError as error:
        marking, fired, problem = rules.start, [], str(error)
    is_too_long = len(_address(fired)) > LONGEST_ADDRESS
    enabled = {} if is_too_long else {c: _address([*fired, c]) for c in rules.enabled(marking)}
    tokens = dict(zip(rules.index, marking, strict=True))
    drawing = draw_net(net, marking, enabled)
    context = {
        "problem": problem,
        "is_too_long": is_too_long,
        "tokens": tokens_in_words(net, tokens),
        "goal": net.by_code[net.goal].name if tokens.get(net.goal) or net.goal in fired else "",
        "moves": [
            (each.name, probability_text(net, each), enabled[each.code])
            for each in net.transitions
            if each.code in enabled
        ],
        "fired": [net.by_code[code].name for code in fired],
        "back": _address(fired[:-1]),
        "notes": found.notes,
        "drawing": [drawing],
        "may_shrink": isinstance(drawing, Drawing) and drawing.width <= WIDEST_SHRUNK,
    }
    return render(request, "analysis/petri_net/game.html", model_context(model) | context)
