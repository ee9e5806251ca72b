"""Traffic counted from an AIS record."""
