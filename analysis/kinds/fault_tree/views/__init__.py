"""The fault tree's own pages."""
