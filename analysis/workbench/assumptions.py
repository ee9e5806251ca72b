"""Whether one result of a run rests on assumed inputs, which its other results may do alone."""

from collections.abc import Iterable, Mapping
from typing import Any

from analysis.models import Run
from analysis.workbench import paths
from analysis.workbench.problems import validate
from analysis.workbench.registry import get_kind


def result_rests_on_assumed(run: Run, key: str) -> bool:
    if not (run.rests_on_assumed and (unused := unused_by(run, key))):
        return run.rests_on_assumed
    if not all(paths.is_within(mark, unused) for mark in run.version.assumed):
        return True
    draws = [draw for draw in run.draws if not paths.is_within(draw["path"], unused)]
    return draws_on_assumed(draws, run.drew_on.select_related("version__model").defer("output"))


def unused_by(run: Run, key: str) -> list[str]:
    """The paths of the inputs that take no part in one result."""
    kind = get_kind(run.model.kind)
    if not (kind.unused_by and key):
        return []
    return list(kind.unused_by(validate(kind.inputs, run.inputs), key))


def draws_on_assumed(draws: Iterable[Mapping[str, Any]], runs: Iterable[Run]) -> bool:
    """Whether any of the results that were taken from these runs does."""
    by_number = {run.pk: run for run in runs}
    return any(
        # A page's glance at a model is not stored, so it cannot be asked result by result.
        draw["run"] not in by_number
        or result_rests_on_assumed(by_number[draw["run"]], draw.get("key", ""))
        for draw in draws
        if "run" in draw
    )
