"""Whether a run still says what running its model today would say."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from analysis.engines.errors import ModelError
from analysis.models import Run, StoredModel
from analysis.workbench.changes import Change
from analysis.workbench.filling import Filling, filled_inputs
from analysis.workbench.jsonable import to_plain
from analysis.workbench.problems import validate
from analysis.workbench.registry import get_kind


@dataclass
class _Replay(Filling):
    """Reads the register afresh, but answers for other models with the runs drawn on before."""

    earlier: Sequence[Run] = field(default_factory=list)

    def obtain(self, model: StoredModel, changes: list[Change]) -> Run:
        for run in self.earlier:
            if run.version.model_id == model.pk and run.changes == to_plain(changes):
                return run
        raise ModelError(model.slug)


def why_stale(run: Run, known: dict[int, str] | None = None) -> str:
    """A sentence on what has changed since the run, or "". It calculates nothing.

    `known` holds verdicts by run, for a caller that asks about many runs at once.
    """
    known = {} if known is None else known
    if run.pk not in known:
        known[run.pk] = _why_stale(run, known)
    return known[run.pk]


def _why_stale(run: Run, known: dict[int, str]) -> str:
    model = run.model
    if run.version.number != model.version:
        return _("“%(model)s” has been edited since this run.") % {"model": model}
    # A kind that fills its inputs in may have found nothing in the register then, and some now.
    if not run.draws and not get_kind(model.kind).fill:
        return ""
    earlier = list(run.drew_on.select_related("version__model").defer("output"))
    if reason := next(filter(None, (why_stale(other, known) for other in earlier)), ""):
        return reason
    changes = [Change.model_validate(change) for change in run.changes]
    replay = _Replay(run.seed, changes=changes, trail=(model.slug,), earlier=earlier)
    try:
        # Read again, so that an input that a later release added is no difference.
        then = to_plain(validate(get_kind(model.kind).inputs, run.inputs))
        if filled_inputs(run.version, replay) == then:
            return ""
    except (ModelError, ValidationError):
        pass  # what could be filled in then cannot be now
    return _("The register's figures behind “%(model)s” have changed since this run.") % {
        "model": model
    }
