"""Noupath: accident register and risk reports for inland waterways."""
