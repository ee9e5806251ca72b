"""The pages under /analysis/."""
