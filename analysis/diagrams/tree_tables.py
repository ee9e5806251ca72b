"""The tables that follow a fault tree, each of its `listed` leading rows."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Protocol

from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from analysis.blocks import BarChart, Bars, Cell, Column, Note, Table, format_number
from analysis.causes import CauseEvidence
from analysis.diagrams.fault_tree import label_of
from analysis.engines.faulttree import (
    RISK_LEVELS,
    CutSets,
    FaultTree,
    Importance,
    RiskLevel,
    Sensitivity,
    Uncertainty,
)

if TYPE_CHECKING:
    from analysis.engines.faulttree import Solver

Weights = Mapping[str, float]


class Answers(Protocol):
    """A solver, or what a run has kept of one."""

    @property
    def tree(self) -> FaultTree: ...
    def importance(self) -> dict[str, Importance]: ...
    def risk_levels(self) -> dict[RiskLevel, int]: ...
    def cut_sets(self, listed: int) -> CutSets: ...
    def sensitivity(self) -> dict[str, Sensitivity]: ...


def top_value_note() -> Note:
    """What must stand beside the top value of a tree that follows the register."""
    return Note(
        _(
            "The top value ranks causes. It is not the chance of an accident in a year, and values "
            "for periods of different length cannot be compared."
        )
    )


def uncertainty_from(evidence: CauseEvidence, solver: "Solver", seed: int = 0) -> Uncertainty:
    """Intervals from redrawing the evidence, which must hold at least two accidents."""
    return redraw(solver, *evidence.samples(), years=evidence.years, seed=seed)


def redraw(
    solver: "Solver", accidents: Sequence[Weights], pooled: Weights, *, years: int, seed: int
) -> Uncertainty:
    """The same from weights by cause: those of single accidents, and totals for the rest."""
    events = [event for event in solver.tree.events if event.causes]

    def by_event(weights: Weights) -> dict[str, float]:
        return {e.code: sum(weights.get(code, 0) for code in e.causes) for e in events}

    totals = by_event(pooled) if pooled else {}
    if (outside := sum(pooled.values()) - sum(totals.values())) > 1e-9:
        totals["not in the tree"] = outside
    drawn = [by_event(weights) for weights in accidents]
    return solver.uncertainty(drawn, totals, years=years, seed=seed)


def importance_chart(solver: Answers, spread: Uncertainty | None, listed: int = 10) -> BarChart:
    labels = _labels(solver)
    measures = [(c, m) for c, m in solver.importance().items() if m.probability][:listed]

    def ranks(code: str) -> str | None:
        if not spread:
            return None
        ends = (spread.events[code].best_rank, spread.events[code].worst_rank)
        return "–".join(dict.fromkeys(map(format_number, ends)))

    names = [labels.get(code, code) for code, _measure in measures]
    table = Table(
        _("The causes that matter most"),
        [
            Column(_("Cause")),
            Column(_("Criticality"), ".1%"),
            Column(_("Likely rank"), "d"),
            Column(_("Probability"), ".2e"),
            Column(_("Fussell-Vesely"), ".1%"),
        ],
        [
            [name, m.criticality, ranks(code), m.probability, m.fussell_vesely]
            for name, (code, m) in zip(names, measures, strict=True)
        ],
        note=_(
            "Criticality is the share of the top value that would go if the cause were removed. "
            "Fussell-Vesely is the share in which the cause takes part. The likely rank is the "
            "range that holds in 19 of 20 redrawings of the accidents."
        )
        if not spread or spread.accidents
        else _(
            "Criticality is the share of the top value that would go if the cause were removed. "
            "Fussell-Vesely is the share in which the cause takes part. The likely rank is the "
            "range that holds in 19 of 20 draws of the uncertain numbers."
        ),
    )
    bars = Bars(_("Criticality"), [measure.criticality for _code, measure in measures])
    return BarChart(table.title, names, [bars], True, ".1%", table=table)


def risk_level_table(solver: Answers) -> Table:
    counts = solver.risk_levels()
    return Table(
        _("Minimal cut sets by level of risk"),
        [
            Column(_("Level of risk")),
            Column(_("Probability from"), ".0e"),
            Column(_("Cut sets"), ",d"),
        ],
        [[_level(level), RISK_LEVELS[level], count] for level, count in counts.items()],
        total=[_("Total"), "", sum(counts.values())],
    )


def cut_set_table(solver: Answers, listed: int = 10) -> Table:
    labels = _labels(solver)
    return Table(
        _("The likeliest minimal cut sets"),
        [Column(_("Causes")), Column(_("Probability"), ".2e"), Column(_("Level of risk"))],
        [
            [
                " & ".join(labels.get(code, code) for code in cut_set.events),
                cut_set.probability,
                _level(cut_set.risk_level),
            ]
            for cut_set in solver.cut_sets(listed).likeliest
            if cut_set.probability
        ],
    )


def sensitivity_table(solver: Answers, listed: int = 10) -> Table:
    labels = _labels(solver)
    changes = [(c, s) for c, s in solver.sensitivity().items() if s.raised_change][:listed]
    return Table(
        _("How the top value moves when one cause is ten times as likely, or a tenth as likely"),
        [
            Column(_("Cause")),
            Column(_("Top value at ×10"), ".2e"),
            Column(_("Change"), "+.1%"),
            Column(_("Top value at ÷10"), ".2e"),
            Column(_("Change"), "+.1%"),
        ],
        [
            [labels.get(code, code), s.raised, s.raised_change, s.lowered, s.lowered_change]
            for code, s in changes
        ],
    )


def _labels(solver: Answers) -> dict[str, str]:
    return {
        e.code: f"{label_of(e)} ({e.code})" for e in solver.tree.events if e.label or e.label_bn
    }


def _level(level: RiskLevel) -> Cell:
    label, shade = {
        "high": (pgettext("risk level", "High"), 3),
        "medium": (pgettext("risk level", "Medium"), 2),
        "low": (pgettext("risk level", "Low"), 1),
        "negligible": (pgettext("risk level", "Negligible"), 0),
    }[level]
    return Cell(label, shade=shade)
