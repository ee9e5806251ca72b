"""Petri nets on the workbench."""
