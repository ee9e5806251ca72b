"""The report form and its review."""
