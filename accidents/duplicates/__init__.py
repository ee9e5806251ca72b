"""Finding and merging records of one accident."""
