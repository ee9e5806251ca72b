"""Running a model: filling its inputs in, calculating, and keeping what is needed to repeat it."""

import copy
import time
from collections.abc import Sequence

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from analysis.engines.errors import InputError, ModelError
from analysis.models import ModelVersion, Run, StoredModel
from analysis.workbench import links
from analysis.workbench.assumptions import draws_on_assumed
from analysis.workbench.changes import Change
from analysis.workbench.context import DEFAULT_SEED
from analysis.workbench.filling import Filling, addressed, filled_inputs
from analysis.workbench.jsonable import to_plain
from analysis.workbench.problems import InvalidInputsError, problems_of, validate
from analysis.workbench.registry import get_kind
from analysis.workbench.staleness import why_stale
from noupath import __version__
from noupath.accounts.models import User

__all__ = [
    "DEFAULT_SEED", "LARGEST_SEED", "Context", "calculate", "filled_inputs", "repeat_run",
    "run_model",
]  # fmt: skip

LARGEST_SEED = 2**31 - 1


class Context(Filling):
    """Takes another model's stored run if it is up to date, and otherwise runs that model."""

    def obtain(self, model: StoredModel, changes: list[Change]) -> Run:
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
    return _store(calculate(version, seed, by, addressed(changes, version.model.slug)))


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
