"""Discrete Bayesian networks, solved exactly by pyAgrum. See docs/bayesian-networks.md."""

from analysis.engines.bayes.model import Evidence, Network, Node, Row, Scenario
from analysis.engines.bayes.solution import Solution, solve

__all__ = ["Evidence", "Network", "Node", "Row", "Scenario", "Solution", "solve"]
