"""Figures that administrators enter for rates: fleet, traffic and F-N criteria."""
