"""The lists that a study offers from its own earlier steps, and the check that they were used."""

from collections.abc import Container, Iterator, Mapping
from contextlib import suppress
from typing import Any

from django.utils.translation import gettext as _

from analysis.engines.assessment.study import EVERY_RISK, FIGURE_LABELS, Effect, Study
from analysis.engines.errors import InputError, ModelError
from analysis.workbench.changes import Change
from analysis.workbench.kind import Lever, Options
from analysis.workbench.levers import levers_of
from analysis.workbench.links import find_model, upstream


def hazards(inputs: Any, _links: Mapping[str, Any]) -> Options:
    return [
        (row["name"], row["name"]) for row in inputs["hazards"] if row["applies"] and row["name"]
    ]


def levers(inputs: Any, links: Mapping[str, Any]) -> Options:
    yield from direct_levers([risk["name"] for risk in inputs["risks"] if risk["name"]])
    for model in map(find_model, sorted(models_behind(links))):
        for path, lever in levers_of(model).items():
            yield f"{model.slug}:{path}", f"{model} › {lever.label}"


def direct_levers(risks: list[str]) -> Iterator[tuple[str, str]]:
    for name in [EVERY_RISK] * bool(risks) + risks:
        group = _("Every risk") if name == EVERY_RISK else _("The risk “%(name)s”") % {"name": name}
        for figure, label in FIGURE_LABELS.items():
            yield f"risks.{name}.{figure}", f"{group} › {_(label)}"


def is_risk_figure(path: str) -> bool:
    return path.startswith("risks.") and path.rpartition(".")[2] in FIGURE_LABELS


def models_behind(links: Mapping[str, Any]) -> set[str]:
    """Those that the risks' figures come from, at any remove."""
    slugs: set[str] = set()
    for path, link in links.items():
        if is_risk_figure(path) and link.get("model"):
            with suppress(ModelError):  # the editor names a broken link beside its own field
                slugs |= upstream(link["model"])
    return slugs


def check(study: Study, links: Mapping[str, Any]) -> None:
    changes_of(study, models_behind(links))


def changes_of(study: Study, reached: Container[str]) -> list[list[Change]]:
    """What each option changes in stored models."""
    changes: list[list[Change]] = [[] for _option in study.options]
    offered: dict[str, dict[str, Lever]] = {}
    for effect, at in study.effects():
        if effect.direct:
            continue
        slug, _colon, path = effect.acts_on.partition(":")
        if slug not in reached:
            message = _("No risk of this study draws on that model, so this would change nothing.")
            raise InputError(message, *at, "acts_on")
        if slug not in offered:
            offered[slug] = levers_of(find_model(slug))
        if path not in offered[slug]:
            raise InputError(_("That model has no such input now. Choose again."), *at, "acts_on")
        changes[at[1]].append(_change(effect, slug, offered[slug][path], at))
    return changes


def _change(effect: Effect, slug: str, lever: Lever, at: tuple[str | int, ...]) -> Change:
    factor, value = effect.factor, effect.new_value
    has_amount = factor is not None or value is not None
    if lever.is_switch == has_amount:
        switch = _("This is only put into force, so leave both numbers blank.")
        message = switch if lever.is_switch else _("Give a reduction or a new value.")
        raise InputError(message, *at, "reduction_percent")
    if lever.is_factor and value is not None:
        raise InputError(_("This can be reduced or raised, but not set."), *at, "new_value")
    if lever.is_switch:
        return Change(model=slug, path=lever.path, value=True)
    if lever.whole is not None and factor is not None:
        return Change(model=slug, path=lever.path, value=round(lever.whole * factor))
    return Change(model=slug, path=lever.path, factor=factor, value=value)
