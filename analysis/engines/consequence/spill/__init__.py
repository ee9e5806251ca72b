"""Where spilt oil goes and what it costs. Start at `solving.solve`."""
