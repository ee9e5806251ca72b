"""A run of a fault tree: the top first, then whatever else the limits allow."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING, TypeVar

from django.utils.translation import gettext as _

from analysis.diagrams.fault_tree import label_of
from analysis.diagrams.tree_tables import redraw
from analysis.engines import faulttree
from analysis.engines.errors import LimitError, ModelError
from analysis.engines.faulttree import (
    METHODS,
    CutSets,
    Importance,
    Limits,
    Method,
    Mocus,
    RiskLevel,
    Sensitivity,
    Uncertainty,
    WhatIf,
)
from analysis.engines.quantities import Quantity
from analysis.kinds.fault_tree.schema import Basis, TreeInputs, with_options
from analysis.workbench.kind import Measure, Outcome

if TYPE_CHECKING:
    from analysis.engines.faulttree import Solver

Answer = TypeVar("Answer")

LISTED_CUT_SETS = 100
LIMITS = Limits(seconds=45)
#: Every gate's value needs a far larger diagram than the top's, and only decorates the drawing.
GATE_LIMITS = Limits(nodes=2_000_000, seconds=20)


@dataclass(frozen=True)
class Findings:
    """None stands for what was past the limits, or does not apply."""

    #: Of events and gates alike.
    probabilities: dict[str, float]
    by_method: dict[Method, float | None]
    cut_sets: CutSets | None
    risk_levels: dict[RiskLevel, int] | None
    importance: dict[str, Importance] | None
    sensitivity: dict[str, Sensitivity] | None
    mocus: Mocus | None
    uncertainty: Uncertainty | None
    what_if: WhatIf | None
    #: Why the tree's deviates gave no intervals.
    obstacle: str = ""


def calculate(inputs: TreeInputs, seed: int) -> Outcome:
    tree, method = with_options(inputs.tree, inputs.options), inputs.method
    solver = faulttree.Solver(tree, limits=LIMITS)
    top = solver.probability(method)
    gates = _if_possible(faulttree.Solver(tree, limits=GATE_LIMITS).gate_probabilities, method)
    cut_sets = _if_possible(solver.cut_sets, LISTED_CUT_SETS)
    methods = METHODS if cut_sets else (method,)
    options = {option.code: option.factors for option in inputs.options if not option.in_force}
    try:
        spread, obstacle = _uncertainty(solver, inputs.basis, seed), ""
    except ModelError as error:
        spread, obstacle = None, str(error)
    findings = Findings(
        probabilities=solver.event_probabilities | (gates or {}) | {tree.top: top},
        by_method={each: _if_possible(solver.probability, each) for each in methods},
        cut_sets=cut_sets,
        risk_levels=_if_possible(solver.risk_levels) if cut_sets else None,
        importance=_if_possible(solver.importance, method),
        sensitivity=_if_possible(solver.sensitivity, method),
        mocus=_if_possible(faulttree.mocus, tree) if tree.is_coherent() else None,
        uncertainty=spread,
        obstacle=obstacle,
        what_if=solver.what_if(options, method) if options else None,
    )
    results = {"probability": top, "cut_sets": cut_sets.count if cut_sets else None}
    if inputs.basis or tree.has_deviates():
        results["probability_low"] = spread.top.low if spread else None
        results["probability_high"] = spread.top.high if spread else None
    if inputs.basis:
        results |= rates(solver, method, inputs.basis)
    if findings.what_if:
        results |= {f"option_{code}": e.change for code, e in findings.what_if.options.items()}
        results["all_options"] = findings.what_if.together.change
    return Outcome(results, findings)


def _if_possible(question: Callable[..., Answer], *arguments: object) -> Answer | None:
    try:
        return question(*arguments)
    except LimitError:
        return None


def _uncertainty(solver: "Solver", basis: Basis | None, seed: int) -> Uncertainty | None:
    """Redrawing the accidents says nothing of a tree whose causes have been scaled since."""
    if not basis:
        has_deviates = solver.tree.has_deviates()
        return _if_possible(partial(solver.uncertainty, seed=seed)) if has_deviates else None
    used = solver.event_probabilities
    followed = {code: value for code, value in basis.probabilities.items() if code in used}
    if basis.total_weight < 2 or not followed or not followed.items() <= used.items():
        return None
    return _if_possible(
        partial(redraw, years=basis.years, seed=seed), solver, basis.accidents, basis.pooled
    )


def rates(solver: "Solver", method: Method, basis: Basis) -> dict[str, float | None]:
    unchanged = {code: [value] for code, value in basis.probabilities.items()}
    before, rate = solver.probabilities(unchanged, method).item(), basis.per_year
    scaled = rate.value * (solver.probability(method) / before) if rate and before else None
    return {
        "accidents": basis.total_weight,
        "observed_a_year": rate.value if rate else None,
        "scaled_a_year": scaled,
    }


def measures(inputs: TreeInputs) -> list[Measure]:
    # Quraishi's top value is a weight over accidents and years, and not the chance of anything.
    top = Quantity.RANK if inputs.accident_type else Quantity.PROBABILITY
    found = [
        Measure("probability", top_label(inputs), ".4g", headline=True, quantity=top),
        Measure("cut_sets", _("Minimal cut sets"), ",d", headline=True, quantity=Quantity.COUNT),
    ]
    if inputs.accident_type or inputs.tree.has_deviates():
        found += [
            Measure("probability_low", _("Exact top value, lower limit"), quantity=top),
            Measure("probability_high", _("Exact top value, upper limit"), quantity=top),
        ]
    if inputs.accident_type:
        found += [
            Measure(
                "accidents",
                _("Accidents with coded causes"),
                ",d",
                headline=True,
                quantity=Quantity.COUNT,
                is_observed=True,
            ),
            Measure(
                "observed_a_year",
                _("Accidents a year, as observed"),
                headline=True,
                quantity=Quantity.ACCIDENTS_A_YEAR,
                is_observed=True,
            ),
            Measure(
                "scaled_a_year",
                _("Accidents a year, scaled as changes scale the top value"),
                quantity=Quantity.ACCIDENTS_A_YEAR,
            ),
        ]
    label = _("Change with the option “%(name)s”")
    options = [
        Measure(
            f"option_{option.code}",
            label % {"name": label_of(option)},
            "+.1%",
            quantity=Quantity.RATIO,
        )
        for option in inputs.options
        if not option.in_force
    ]
    together = Measure(
        "all_options", _("Change with all options together"), "+.1%", quantity=Quantity.RATIO
    )
    return found + options + [together] * bool(options)


def unused_by(inputs: TreeInputs, key: str) -> list[str]:
    """An option that is not in force changes only its own result, and that of all together."""
    return [
        f"options.{row}"
        for row, option in enumerate(inputs.options)
        if not option.in_force and key not in (f"option_{option.code}", "all_options")
    ]


def top_label(inputs: TreeInputs) -> str:
    if inputs.accident_type:
        return _("Top value (Quraishi's method)")
    return _("Probability of the top event")
