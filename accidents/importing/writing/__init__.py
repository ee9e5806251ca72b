"""From the accidents that a file states to the register: new, changed, unchanged or rejected."""
