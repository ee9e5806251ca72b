"""What the case file prints: situation reports, the list of the missing, and action taken."""
