"""What must be read with a study's ranking, and the options that could not move it."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from typing import Any

from django.utils.translation import gettext as _

from analysis.engines.assessment.study import EVERY_RISK, Study
from analysis.engines.errors import InputError, ModelError
from analysis.kinds.safety_study.choices import is_risk_figure
from analysis.workbench import paths
from analysis.workbench.jsonable import to_plain
from analysis.workbench.links import drawn_on, find_model, upstream
from analysis.workbench.problems import validate
from analysis.workbench.registry import get_kind


def conditions(study: Study) -> Iterator[str]:
    costs = {option.name: option.cost for option in study.options}
    if unknown := "; ".join(name for name, cost in costs.items() if not cost.is_known):
        sentence = _("These options have no cost yet, so they are not ranked: %(options)s.")
        yield sentence % {"options": unknown}
    free = [name for name, c in costs.items() if c.is_known and not (c.initial or c.yearly)]
    if free:
        yield _(
            "These options are ranked as if they cost nothing: %(options)s. If a cost is not "
            "known, leave both of its amounts blank."
        ) % {"options": "; ".join(free)}


def objections(study: Study, links: Mapping[str, Any]) -> Iterator[InputError]:
    """Effects that no risk would feel."""
    results = [
        (link["model"], link["key"])
        for path, link in links.items()
        if is_risk_figure(path) and link["source"] == "model"
    ]
    for effect, at in study.effects():
        if effect.direct:
            name, figure = effect.direct
            rows = [row for row, risk in enumerate(study.risks) if name in (EVERY_RISK, risk.name)]
            if not any(
                getattr(study.risks[row], figure) is not None or f"risks.{row}.{figure}" in links
                for row in rows
            ):
                message = _("That figure is blank in step 2, so this would change nothing.")
                yield InputError(message, *at, "acts_on")
            continue
        slug, _colon, path = effect.acts_on.partition(":")
        with suppress(ModelError):  # a run names a model that has gone
            if not any(_responds(*result, slug, path) for result in results):
                message = _(
                    "No figure in step 2 depends on this input, so this would change nothing. A "
                    "figure “as observed” never changes: link the risk to the scaled one."
                )
                yield InputError(message, *at, "acts_on")


def _responds(slug: str, key: str, changed: str, path: str) -> bool:
    """Whether a model's result may depend on the input at `path` in the model `changed`."""
    if changed not in upstream(slug):
        return False
    model = find_model(slug)
    kind, version = get_kind(model.kind), model.current
    inputs = validate(kind.inputs, version.inputs)
    if any(each.key == key and each.is_observed for each in kind.measures(inputs)):
        return False
    unused = list(kind.unused_by(inputs, key)) if kind.unused_by else []
    if slug == changed:
        data = to_plain(inputs)
        return not unused or any(
            # A switch brings an unused part into use.
            isinstance(paths.get(data, steps), bool)
            or not paths.is_within(paths.join(steps), unused)
            for steps in paths.find(data, path)
        )
    return any(changed in upstream(other) for other in drawn_on(kind, version.inputs, {})) or any(
        _responds(link["model"], link["key"], changed, path)
        for at, link in version.links.items()
        if link["source"] == "model" and not paths.is_within(at, unused)
    )
