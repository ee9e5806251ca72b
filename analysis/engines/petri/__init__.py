"""Petri nets with probabilities on their transitions. See docs/petri-nets.md."""

from analysis.engines.petri.model import Arc, Case, Net, Place, Transition
from analysis.engines.petri.solution import Solution, solve

__all__ = ["Arc", "Case", "Net", "Place", "Solution", "Transition", "solve"]
