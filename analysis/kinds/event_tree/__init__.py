"""Event trees: the ways in which an accident can end, and how often each does."""
