"""Bringing in registers from spreadsheets."""
