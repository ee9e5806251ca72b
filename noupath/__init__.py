"""Noupath: accident register and risk reports for inland waterways."""

__version__ = "0.2.0"
