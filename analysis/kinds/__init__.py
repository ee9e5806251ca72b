"""One package for each kind of risk model. See docs/adding-a-model.md."""
