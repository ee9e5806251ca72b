"""The Formal Safety Assessment: from hazards to a ranked recommendation."""
