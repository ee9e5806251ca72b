"""Bayesian networks on the workbench."""
