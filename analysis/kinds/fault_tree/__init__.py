"""Fault trees: their editor, their binding to the register and their results."""
