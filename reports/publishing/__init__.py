"""The page that makes a yearly report, and the editions that are published from it."""
