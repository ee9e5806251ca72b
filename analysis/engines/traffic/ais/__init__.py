"""AIS records, streamed into tracks, gate crossings and traffic. Start at `counting`."""
