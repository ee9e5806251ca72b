"""Filling a version's inputs in. Runs, pages and the test of staleness all do it here."""

from abc import abstractmethod
from collections.abc import Sequence
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from analysis.engines.errors import InputError, ModelError
from analysis.models import ModelVersion, Run, StoredModel
from analysis.workbench import links, paths
from analysis.workbench.changes import Change, apply_changes
from analysis.workbench.context import Context
from analysis.workbench.jsonable import to_plain
from analysis.workbench.problems import InvalidInputsError, Problem, problems_of, validate
from analysis.workbench.registry import get_kind


class Filling(Context):
    """A context that lacks only a way to come by another model's run."""

    @abstractmethod
    def obtain(self, model: StoredModel, changes: list[Change]) -> Run: ...

    def run(self, slug: str, changes: Sequence[Change] = (), path: str = "") -> Run:
        links.refuse_cycle(slug, self.trail)
        reached = links.upstream(slug) if self.changes else set()
        passed_down = [change for change in self.changes if change.model in reached]
        run = self.obtain(links.find_model(slug), addressed([*changes, *passed_down], slug))
        self.runs.append(run)
        self.draws.append({"path": path, "run": run.pk})
        return run

    def result(self, slug: str, key: str, changes: Sequence[Change] = (), path: str = "") -> float:
        run = self.run(slug, changes, path)
        if (value := run.results.get(key)) is None:
            raise ModelError(self.why_no_result(run, key))
        self.draws[-1] |= {"key": key, "value": value}
        return float(value)

    def why_no_result(self, run: Run, key: str) -> str:
        kind = get_kind(run.model.kind)
        reason = kind.why_unknown(validate(kind.inputs, run.inputs)) if kind.why_unknown else ""
        message = _("“%(model)s” gives no result “%(key)s”.") % {"model": run.model, "key": key}
        return f"{message} {reason}".strip()


def linked_inputs(version: ModelVersion, context: Context) -> Any:
    """The version's inputs with the number that each link gives."""
    data = to_plain(validate(get_kind(version.model.kind).inputs, version.inputs))
    context.assumed = version.assumed
    for path, stored in version.links.items():
        try:
            link = links.parse_link(stored)
            if isinstance(link, links.ModelLink):
                value = context.result(link.model, link.key, path=path)
            else:
                value = context.figure(link, path)
        except (ModelError, ValidationError) as error:
            reason = " ".join(getattr(error, "messages", [str(error)]))
            raise InvalidInputsError([Problem(path, reason)]) from error
        for steps in paths.find(data, path):
            paths.put(data, steps, value)
    return data


def filled_inputs(version: ModelVersion, context: Context) -> Any:
    """The version's inputs after its links, then its kind's `fill`, then the context's changes."""
    kind, data = get_kind(version.model.kind), linked_inputs(version, context)
    if kind.fill:
        try:
            data = to_plain(kind.fill(validate(kind.inputs, data), context))
        except InputError as error:
            raise InvalidInputsError(problems_of(error)) from error
    if elsewhere := {change.model for change in context.changes} - {""}:
        _refuse_unreached(version, elsewhere)
    apply_changes(data, [change for change in context.changes if not change.model])
    return to_plain(validate(kind.inputs, data))


def _refuse_unreached(version: ModelVersion, slugs: set[str]) -> None:
    direct = links.drawn_on(get_kind(version.model.kind), version.inputs, version.links)
    if unreached := slugs.difference(*map(links.upstream, direct)):
        message = _("“%(model)s” does not draw on “%(other)s”, so changing that does nothing.")
        raise ModelError(message % {"model": version.model, "other": min(unreached)})


def addressed(changes: Sequence[Change], slug: str) -> list[Change]:
    """The changes as the model with this slug sees them: its own name no model."""
    return [c.model_copy(update={"model": ""}) if c.model == slug else c for c in changes]
