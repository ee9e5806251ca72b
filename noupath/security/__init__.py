"""What guards every request: the content security policy, the limits and a discreet log."""
