"""One package for each kind of risk model. See docs/risk-models.md."""
