"""Fault trees, solved exactly on binary decision diagrams. See docs/fault-tree-engine.md."""

from typing import TYPE_CHECKING, Any

from analysis.engines.faulttree.limits import Limits
from analysis.engines.faulttree.model import (
    CommonCause,
    Event,
    FaultTree,
    Gate,
    PartError,
    parse_tree,
)
from analysis.engines.faulttree.results import (
    METHODS,
    RISK_LEVELS,
    CutSet,
    CutSets,
    Importance,
    Method,
    RiskLevel,
    Sensitivity,
)

if TYPE_CHECKING:
    from analysis.engines.faulttree.solver import Solver

__all__ = [
    "METHODS",
    "RISK_LEVELS",
    "CommonCause",
    "CutSet",
    "CutSets",
    "Event",
    "FaultTree",
    "Gate",
    "Importance",
    "Limits",
    "Method",
    "PartError",
    "RiskLevel",
    "Sensitivity",
    "Solver",
    "parse_tree",
]


def __getattr__(name: str) -> Any:
    """Load NumPy and oxidd only for those who ask for the solver."""
    if name == "Solver":
        from analysis.engines.faulttree.solver import Solver

        return Solver
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
