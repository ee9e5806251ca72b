"""The REST API for statistics and risk models."""
