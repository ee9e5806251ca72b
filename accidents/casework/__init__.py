"""The case file: what the accident cell does from the first toll to the closed case."""
