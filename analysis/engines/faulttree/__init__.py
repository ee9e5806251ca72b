"""Fault trees."""

from analysis.engines.faulttree.model import CommonCause, Event, FaultTree, Gate, parse_tree

__all__ = ["CommonCause", "Event", "FaultTree", "Gate", "parse_tree"]
