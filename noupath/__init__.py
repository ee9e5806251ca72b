"""Noupath: accident register and risk reports for inland waterways."""

__version__ = "0.1.0"
