"""How often ships collide, from the traffic on legs and at crossings."""
