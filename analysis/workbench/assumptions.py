"""Whether one result of a run rests on assumed inputs, which its other results may do alone."""

from collections.abc import Iterable, Mapping
from typing import Any

from analysis.models import Run
from analysis.workbench.problems import validate
from analysis.workbench.registry import get_kind


def result_rests_on_assumed(run: Run, key: str) -> bool:
    kind = get_kind(run.model.kind)
    if not (run.rests_on_assumed and kind.unused_by and key):
        return run.rests_on_assumed
    unused = tuple(f"{path}." for path in kind.unused_by(validate(kind.inputs, run.inputs), key))
    if not all(f"{mark}.".startswith(unused) for mark in run.version.assumed):
        return True
    return draws_on_assumed(run.draws, run.drew_on.select_related("version__model").defer("output"))


def draws_on_assumed(draws: Iterable[Mapping[str, Any]], runs: Iterable[Run]) -> bool:
    """Whether any of the results that were taken from these runs does."""
    by_number = {run.pk: run for run in runs}
    return any(
        result_rests_on_assumed(by_number[draw["run"]], draw.get("key", ""))
        for draw in draws
        if "run" in draw
    )
