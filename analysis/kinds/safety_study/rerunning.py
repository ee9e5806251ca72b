"""Running the models behind each risk again, once with each control option."""

from typing import Any

from django.utils.translation import gettext as _

from analysis.engines.assessment.study import FIGURES, Figure, Rerun
from analysis.engines.errors import InputError, ModelError
from analysis.kinds.safety_study.choices import changes_of
from analysis.kinds.safety_study.schema import Origin, StudyInputs, figure_path
from analysis.models import Run
from analysis.workbench.context import Context
from analysis.workbench.links import upstream
from analysis.workbench.quantities import currencies


def fill(study: StudyInputs, context: Context) -> StudyInputs:
    origins = {draw["path"]: _origin(draw) for draw in context.draws}
    runs = {run.pk: run for run in context.runs}
    linked: dict[tuple[int, Figure], Run] = {
        (risk, figure): runs[origin.run]
        for risk in range(len(study.risks))
        for figure in FIGURES
        if (origin := origins.get(figure_path(risk, figure))) and origin.run
    }
    for (risk, figure), run in linked.items():
        if figure == "loss":
            _check_currency(run, study.appraisal.currency, risk)
    behind = {slug: upstream(slug) for slug in {run.model.slug for run in linked.values()}}
    reruns = []
    for option, changes in enumerate(changes_of(study, set().union(*behind.values()))):
        for (risk, figure), run in linked.items():
            slug, before = run.model.slug, origins[figure_path(risk, figure)]
            if not (felt := [change for change in changes if change.model in behind[slug]]):
                continue
            try:
                after = context.result(slug, before.key, felt, path=f"options.{option}")
            except ModelError as error:
                raise InputError(str(error), "options", option, "effects") from error
            origins[figure_path(risk, figure, option)] = _origin(context.draws[-1])
            reruns.append(
                Rerun.model_construct(  # checked with the rest of the inputs, once filled in
                    option=option, risk=risk, figure=figure, before=before.value, after=after
                )
            )
    filled = {"reruns": reruns, "origins": origins, "assumed": list(context.assumed)}
    return study.model_copy(update=filled)


def _origin(draw: dict[str, Any]) -> Origin:
    if "run" in draw:
        return Origin(key=draw["key"], value=draw["value"], run=draw["run"])
    return Origin(key=draw["figure"], value=draw["value"], query=draw["asked"])


def _check_currency(run: Run, currency: str, risk: int) -> None:
    for other in currencies(run.inputs):
        if other.casefold() != currency.casefold():
            message = _("“%(model)s” counts money in %(other)s, and this study in %(currency)s.")
            names = {"model": run.model, "other": other, "currency": currency}
            raise InputError(message % names, "risks", risk, "loss")
