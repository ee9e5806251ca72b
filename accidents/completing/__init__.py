"""Completing the records: filling one gap in many accidents at once. See docs/places.md."""
