"""A whole safety study: `assess(Study(...))`."""

import math

from analysis.engines.assessment.cost_benefit import Effects, Factors, Floats, Harm
from analysis.engines.assessment.results import Appraised, Assessment, RiskState, Verdict
from analysis.engines.assessment.robustness import robustness
from analysis.engines.assessment.study import FIGURES, Appraisal, Study


def assess(study: Study, seed: int = 1) -> Assessment:
    effects, method = Effects(study), study.appraisal
    averted = {name: effects.averted_a_year(name, Factors.ones(study))[0] for name in FIGURES}
    options = _appraised(effects, method, study.decision.threshold)
    corrected = method.corrected()
    # A threshold for one unit says nothing of another.
    threshold = study.decision.threshold if corrected.averting == method.averting else None
    return Assessment(
        risks=_states(effects, effects.before),
        totals={figure: _total(effects, figure) for figure in FIGURES},
        residual=[_states(effects, after) for after in effects.after],
        averted_a_year=[
            {figure: _known(averted[figure][row]) for figure in FIGURES}
            for row in range(len(options))
        ],
        options=options,
        corrected=None if method.is_standard else _appraised(effects, corrected, threshold),
        robustness=robustness(effects, seed) if any(each.rank for each in options) else None,
        equivalent_deaths_a_year=_total(effects, "equivalent"),
    )


def _known(value: float) -> float | None:
    return None if math.isnan(value) else float(value)


def _total(effects: Effects, figure: Harm) -> float | None:
    is_known = effects.study.risks and effects.knows(figure).all()
    return float(effects.a_year(figure, effects.before).sum()) if is_known else None


def _states(effects: Effects, values: Floats) -> list[RiskState]:
    matrix, states = effects.study.matrix, []
    severities = effects.an_accident(
        "equivalent" if matrix.severity_by == "deaths" else matrix.severity_by, values
    ).tolist()
    for risk, row, severity in zip(effects.study.risks, values.tolist(), severities, strict=True):
        figures = {
            figure: None if getattr(risk, figure) is None else value
            for figure, value in zip(FIGURES, row, strict=True)
        }
        is_known = figures[matrix.severity_by] is not None
        ships = 1 if matrix.per == "year" else risk.ships
        placing = matrix.place(row[0] / ships, severity) if ships and is_known else None
        states.append(RiskState(figures, placing))
    return states


def _appraised(effects: Effects, method: Appraisal, threshold: float | None) -> list[Appraised]:
    costs = effects.costs(method, Factors.ones(effects.study))
    return [
        Appraised(
            cost=_known(costs.cost[0, row]),
            benefit=_known(costs.benefit[0, row]),
            averted=float(costs.averted[0, row]),
            gross=_known(costs.gross[0, row]),
            net=_known(costs.net[0, row]),
            rank=None if math.isnan(costs.judged[0, row]) else int(place) + 1,
            verdict=_verdict(_known(costs.judged[0, row]), costs.averted[0, row], threshold),
        )
        for row, place in enumerate(costs.order()[0].argsort())
    ]


def _verdict(cost: float | None, averted: float, threshold: float | None) -> Verdict:
    if cost is None:
        return "no-cost" if averted > 0 else "no-effect"
    if cost <= 0:
        return "pays"
    if threshold is None:
        return "unjudged"
    return "worthwhile" if cost <= threshold else "too-dear"
