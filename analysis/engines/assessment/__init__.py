"""From risk to decision: event trees, risk matrices and cost-benefit."""
