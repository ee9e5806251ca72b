"""Running a model: filling its inputs in, calculating, and keeping what is needed to repeat it."""

import copy
import time
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from accidents.selection import Selection
from analysis import statistics
from analysis.engines.errors import InputError, ModelError
from analysis.models import ModelVersion, Run, StoredModel
from analysis.workbench import links, paths
from analysis.workbench.assumptions import draws_on_assumed
from analysis.workbench.changes import Change, apply_changes
from analysis.workbench.jsonable import to_plain
from analysis.workbench.problems import InvalidInputsError, Problem, problems_of, validate
from analysis.workbench.register import RegisterFigure, read_figure
from analysis.workbench.registry import get_kind
from noupath import __version__
from noupath.accounts.models import User

DEFAULT_SEED = 1
LARGEST_SEED = 2**31 - 1


@dataclass
class Context:
    """What a run may draw on while its inputs are filled in. All that it draws is recorded."""

    seed: int = DEFAULT_SEED
    by: User | None = None
    #: Changes to be made to the models that this one draws on.
    changes: Sequence[Change] = ()
    #: The slugs of the models that wait for this one, and then its own.
    trail: tuple[str, ...] = ()
    #: Each has "path", and "run" (a number) or "query" (a selection of the register).
    draws: list[dict[str, Any]] = field(default_factory=list)
    runs: list[Run] = field(default_factory=list)
    #: The paths of the inputs that are marked as assumed in the model being filled in.
    assumed: Sequence[str] = ()

    def run(self, slug: str, changes: Sequence[Change] = (), path: str = "") -> Run:
        """A stored run of another model's latest version: an up-to-date one, or else a new one."""
        links.refuse_cycle(slug, self.trail)
        reached = links.upstream(slug) if self.changes else set()
        passed_down = [change for change in self.changes if change.model in reached]
        run = self._obtain(links.find_model(slug), _addressed([*changes, *passed_down], slug))
        self.runs.append(run)
        self.draws.append({"path": path, "run": run.pk})
        return run

    def result(self, slug: str, key: str, changes: Sequence[Change] = (), path: str = "") -> float:
        run = self.run(slug, changes, path)
        if (value := run.results.get(key)) is None:
            message = _("“%(model)s” gives no result “%(key)s”.")
            raise ModelError(message % {"model": run.model, "key": key})
        self.draws[-1] |= {"key": key, "value": value}
        return float(value)

    def read(self, selection: Selection, path: str = "") -> None:
        """Note that these accidents were used, so that the run names and links its sources."""
        provenance = statistics.provenance(selection)
        self.draws.append(
            {
                "path": path,
                "query": selection.to_query().urlencode(),
                "records": {source.slug: records for source, records in provenance.sources},
                "synthetic": provenance.is_synthetic,
                "unverified": provenance.is_unverified,
            }
        )

    def figure(self, wanted: RegisterFigure, path: str = "") -> float:
        selection = wanted.accidents.selection()
        ratio = read_figure(wanted.figure, selection)
        self.read(selection, path)
        self.draws[-1] |= {"figure": wanted.figure, "value": ratio.value, **ratio._asdict()}
        return ratio.value

    def _obtain(self, model: StoredModel, changes: list[Change]) -> Run:
        from analysis.workbench.staleness import why_stale  # which replays a Context

        version = model.current
        earlier = version.runs.filter(
            seed=self.seed, changes=to_plain(changes), program_version=__version__
        ).first()
        if earlier and not why_stale(earlier):
            return earlier
        try:
            return _store(calculate(version, self.seed, self.by, changes, self.trail))
        except ModelError as error:
            message = _("“%(model)s” could not be run. %(reason)s")
            raise ModelError(message % {"model": model, "reason": error}) from error


def run_model(
    model: StoredModel | ModelVersion | str,
    *,
    seed: int = DEFAULT_SEED,
    by: User | None = None,
    changes: Sequence[Change] = (),
) -> Run:
    """Run a version, or a model's latest, in this process and store the run."""
    model = links.find_model(model) if isinstance(model, str) else model
    version = model.current if isinstance(model, StoredModel) else model
    return _store(calculate(version, seed, by, _addressed(changes, version.model.slug)))


def repeat_run(run: Run, *, by: User | None = None) -> Run:
    """Calculate again from the run's own inputs and seed, whatever has changed since."""
    kept = ("version", "seed", "inputs", "changes", "draws", "rests_on_assumed", "is_synthetic")
    repeat = Run(**{name: getattr(run, name) for name in kept}, repeat_of=run, created_by=by)
    return _store(_calculated(repeat))


def calculate(
    version: ModelVersion,
    seed: int = DEFAULT_SEED,
    by: User | None = None,
    changes: Sequence[Change] = (),
    trail: tuple[str, ...] = (),
) -> Run:
    """A run that is not stored, of a version that need not be."""
    if not 0 <= seed <= LARGEST_SEED:
        raise ModelError(_("The seed must be from 0 to %(largest)d.") % {"largest": LARGEST_SEED})
    context = Context(seed, by, changes, (*trail, version.model.slug))
    run = Run(version=version, seed=seed, changes=to_plain(changes), created_by=by)
    run.inputs, run.draws = filled_inputs(version, context), context.draws
    run.rests_on_assumed = bool(version.assumed) or draws_on_assumed(run.draws, context.runs)
    run.is_synthetic = any(draw.get("synthetic") for draw in run.draws) or any(
        other.is_synthetic for other in context.runs
    )
    return _calculated(run)


def filled_inputs(version: ModelVersion, context: Context) -> Any:
    """The version's inputs after its links, then its kind's `fill`, then the context's changes."""
    kind = get_kind(version.model.kind)
    data = to_plain(validate(kind.inputs, version.inputs))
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


def _addressed(changes: Sequence[Change], slug: str) -> list[Change]:
    """The changes as the model with this slug sees them: its own name no model."""
    return [c.model_copy(update={"model": ""}) if c.model == slug else c for c in changes]


def _calculated(run: Run) -> Run:
    kind = get_kind(run.model.kind)
    inputs = validate(kind.inputs, copy.deepcopy(run.inputs))
    started = time.perf_counter()
    try:
        outcome = kind.calculate(inputs, run.seed)
    except InputError as error:
        raise InvalidInputsError(problems_of(error)) from error
    run.seconds = time.perf_counter() - started
    run.results, run.output = to_plain(dict(outcome.results)), to_plain(outcome.output)
    run.program_version, run.created_at = __version__, timezone.now()
    return run


@transaction.atomic
def _store(run: Run) -> Run:
    run.save()
    run.drew_on.set({draw["run"] for draw in run.draws if "run" in draw})
    return run
