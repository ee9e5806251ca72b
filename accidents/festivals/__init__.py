"""The dates of the two Eids, when the launches are fullest."""
