"""Fault trees, solved exactly on binary decision diagrams. See docs/fault-tree-engine.md."""

from typing import TYPE_CHECKING, Any

from analysis.engines.faulttree.limits import Limits
from analysis.engines.faulttree.mef.reading import read_mef, read_mef_files
from analysis.engines.faulttree.mef.writing import write_mef
from analysis.engines.faulttree.mocus import Mocus, MocusStep, mocus
from analysis.engines.faulttree.model import (
    CommonCause,
    Event,
    FaultTree,
    Gate,
    Parameter,
    PartError,
    parse_tree,
)
from analysis.engines.faulttree.results import (
    METHODS,
    RISK_LEVELS,
    CutSet,
    CutSets,
    Effect,
    EventUncertainty,
    Importance,
    Interval,
    Method,
    RiskLevel,
    Sensitivity,
    Uncertainty,
    WhatIf,
)

if TYPE_CHECKING:
    from analysis.engines.faulttree.solver import Solver

__all__ = [
    "METHODS",
    "RISK_LEVELS",
    "CommonCause",
    "CutSet",
    "CutSets",
    "Effect",
    "Event",
    "EventUncertainty",
    "FaultTree",
    "Gate",
    "Importance",
    "Interval",
    "Limits",
    "Method",
    "Mocus",
    "MocusStep",
    "Parameter",
    "PartError",
    "RiskLevel",
    "Sensitivity",
    "Solver",
    "Uncertainty",
    "WhatIf",
    "mocus",
    "parse_tree",
    "read_mef",
    "read_mef_files",
    "write_mef",
]


def __getattr__(name: str) -> Any:
    """Load NumPy and oxidd only for those who ask for the solver."""
    if name == "Solver":
        from analysis.engines.faulttree.solver import Solver

        return Solver
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
