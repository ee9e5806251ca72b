"""The pages on which reports and vessels are found and read."""
