"""How often a ship sinks over a pipeline, cable or bridge."""
